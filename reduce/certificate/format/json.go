// Package format reads and writes certificates as JSON, and writes them as theorems for Lean 4.
// docs/certificates.md describes both.
package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/acit/acit/internal/sniff"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/certificate"
	"github.com/acit/acit/reduce/mta"
	automata "github.com/acit/acit/reduce/mta/format"
)

// version is that of the format.
const version = 1

type file struct {
	Version   int               `json:"certificate"`
	Claim     certificate.Claim `json:"claim"`
	Dimension *int              `json:"dimension,omitzero"`
	Prime     int64             `json:"prime,omitzero"`
	Trees     []node            `json:"trees,omitempty"`
	Contexts  []step            `json:"contexts,omitempty"`
	Minimal   jsontext.Value    `json:"minimal,omitzero"`
	Common    jsontext.Value    `json:"common,omitzero"`
	Left      []entry           `json:"left,omitempty"`
	Right     []entry           `json:"right,omitempty"`
}

type node struct {
	Symbol   string `json:"symbol"`
	Children []int  `json:"children,omitempty"`
}

type step struct {
	Parent   int    `json:"parent"`
	Symbol   string `json:"symbol"`
	Hole     int    `json:"hole,omitzero"`
	Siblings []int  `json:"siblings,omitempty"`
}

type entry struct {
	Row    int    `json:"row"`
	Column int    `json:"column"`
	Value  string `json:"value"`
}

// WriteJSON writes c on one line.
func WriteJSON(to io.Writer, c *certificate.Certificate) error {
	f := file{Version: version, Claim: c.Claim, Prime: c.Prime, Left: written(c.Left), Right: written(c.Right)}
	for _, n := range c.Trees {
		f.Trees = append(f.Trees, node(n))
	}
	for _, s := range c.Contexts {
		f.Contexts = append(f.Contexts, step(s))
	}
	var minimal, common bytes.Buffer
	if c.Minimal != nil {
		f.Dimension = new(c.Minimal.States())
		_ = automata.WriteJSON(&minimal, c.Minimal) // a buffer takes everything
		f.Minimal = minimal.Bytes()
	}
	if c.Common != nil {
		_ = automata.WriteJSON(&common, c.Common)
		f.Common = common.Bytes()
	}
	if err := json.MarshalWrite(to, f, jsontext.AllowInvalidUTF8(true)); err != nil {
		return err
	}
	_, err := io.WriteString(to, "\n")
	return err
}

func written(entries []certificate.Entry) (out []entry) {
	for _, e := range entries {
		out = append(out, entry{e.Row, e.Col, e.Value.RatString()})
	}
	return out
}

// ReadJSON reads a certificate. It does not check what that says.
func ReadJSON(r io.Reader) (*certificate.Certificate, error) {
	src, err := text.ReadAll(r)
	if err != nil {
		return nil, err
	}
	var head struct {
		Version *int `json:"certificate"`
	}
	err = json.UnmarshalRead(strings.NewReader(src), &head)
	switch {
	case err == nil && head.Version == nil:
		return nil, errors.New(`this is not a certificate: it lacks the key "certificate"`)
	case err == nil && *head.Version != version:
		return nil, fmt.Errorf("this program reads version %d of certificates, and no other", version)
	}
	var f file
	errWhole := json.UnmarshalRead(strings.NewReader(src), &f, json.RejectUnknownMembers(true))
	if err := cmp.Or(err, errWhole); err != nil {
		return nil, placed(src, err)
	}

	c := &certificate.Certificate{Claim: f.Claim, Prime: f.Prime}
	for _, n := range f.Trees {
		c.Trees = append(c.Trees, mta.Node(n))
	}
	for _, s := range f.Contexts {
		c.Contexts = append(c.Contexts, certificate.Context(s))
	}
	var errs [4]error
	c.Minimal, errs[0] = automaton("minimal", f.Minimal)
	c.Common, errs[1] = automaton("common", f.Common)
	c.Left, errs[2] = entries("left", f.Left)
	c.Right, errs[3] = entries("right", f.Right)
	if err := cmp.Or(errs[:]...); err != nil {
		return nil, err
	}
	switch c.Claim {
	case certificate.Equivalent, certificate.Different:
	case certificate.Dimension:
		if c.Minimal == nil || f.Dimension == nil || *f.Dimension != c.Minimal.States() {
			return nil, errors.New(`"dimension" must be the number of states of "minimal"`)
		}
	default:
		return nil, fmt.Errorf(`the claim %s is none of "dimension", "equivalent" and "different"`, text.Quote(string(c.Claim)))
	}
	return c, nil
}

// placed words an error of the JSON library, with its line and column.
func placed(src string, err error) error {
	if e, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return text.At(src, 1, min(int(e.ByteOffset), len(src)), fmt.Errorf("this is not a certificate, which is JSON: %w", e.Err))
	}
	if e, ok := errors.AsType[*json.SemanticError](err); ok {
		cause := fmt.Errorf("this is not a certificate: it cannot have this at %s", text.Quote(string(e.JSONPointer)))
		return text.At(src, 1, min(int(e.ByteOffset), len(src)), cause)
	}
	return err
}

func automaton(key string, value jsontext.Value) (*mta.Automaton, error) {
	if value == nil {
		return nil, nil
	}
	f, err := automata.Read(bytes.NewReader(value), automata.Options{From: sniff.JSON})
	if err != nil {
		return nil, fmt.Errorf("in %q: %w", key, text.Cause(err))
	}
	return f.Automaton, nil
}

func entries(key string, list []entry) (out []certificate.Entry, err error) {
	for i, e := range list {
		value, err := text.ParseRat(e.Value)
		if err != nil {
			return nil, fmt.Errorf("in entry %d of %q: %w", i, key, err)
		}
		out = append(out, certificate.Entry{Row: e.Row, Col: e.Column, Value: value})
	}
	return out, nil
}
