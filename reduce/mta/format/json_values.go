package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/acit/acit/internal/text"
)

// A jsonValue is a place in a JSON text that is known to be well formed. Keys
// come in any order, so objects are first taken apart and then read.
type jsonValue struct {
	*cursor
	dec  *jsontext.Decoder
	base int // the offset at which dec starts
}

// A jsonText has its bytes too, since a decoder reads a bytes.Buffer in place, and would copy
// from a string all that it passes over.
type jsonText struct {
	*cursor
	bytes []byte
}

func newJSONText(src string) jsonText {
	src = plainJSON(src)
	return jsonText{&cursor{src: src, comment: lineComment("")}, []byte(src)}
}

func (c jsonText) jsonAt(offset int) jsonValue {
	dec := jsontext.NewDecoder(bytes.NewBuffer(c.bytes[offset:]), jsontext.AllowDuplicateNames(true))
	return jsonValue{c.cursor, dec, offset}
}

// plainJSON replaces pasted minus signs and no-break spaces outside strings.
func plainJSON(src string) string {
	if strings.IndexByte(src, 0xe2) < 0 && strings.IndexByte(src, 0xc2) < 0 { // their first bytes
		return src
	}
	inString, escaped := false, false
	return strings.Map(func(r rune) rune {
		switch {
		case escaped:
			escaped = false
		case r == '"':
			inString = !inString
		case inString:
			escaped = r == '\\'
		case text.IsMinus(r):
			return '-'
		case r == '\u00a0':
			return ' '
		}
		return r
	}, src)
}

// checkJSON fails unless the text is one JSON value without repeated keys.
func (c jsonText) checkJSON() {
	dec := jsontext.NewDecoder(bytes.NewBuffer(c.bytes))
	_, err := dec.ReadValue()
	c.at = int(dec.InputOffset())
	e, ok := errors.AsType[*jsontext.SyntacticError](err)
	switch {
	case err == nil && c.rest() != "":
		c.expected("the end of the file")
	case errors.Is(err, io.ErrUnexpectedEOF):
		c.failf(len(c.src), "the JSON ends too soon; is the file cut off?")
	case !ok:
		c.fail(0, err)
	case errors.Is(err, jsontext.ErrDuplicateName):
		c.failf(int(e.ByteOffset), "the key %s is repeated", text.Quote(e.JSONPointer.LastToken()))
	case strings.HasPrefix(c.src[e.ByteOffset:], "/"):
		c.failf(int(e.ByteOffset), `JSON has no "/" here: quote a fraction, as in "2/3", and put remarks under "comment"`)
	default:
		c.failf(int(e.ByteOffset), "not valid JSON: %w", e.Err)
	}
}

// offset is where the next value starts.
func (v jsonValue) offset() int {
	at := v.base + int(v.dec.InputOffset())
	for at < len(v.src) && strings.IndexByte(" \t\r\n,:", v.src[at]) >= 0 {
		at++
	}
	return at
}

// kind is the first character of the next value, with '0' for any number.
func (v jsonValue) kind() jsontext.Kind { return v.dec.PeekKind() }

func (v jsonValue) wrong(what string) {
	at := v.offset()
	v.failf(at, "expected %s, found %s", what, text.Quote(strings.Join(strings.Fields(v.raw()), " ")))
}

// raw takes the next value as written.
func (v jsonValue) raw() string {
	at := v.offset()
	value, err := v.dec.ReadValue()
	v.fail(at, err)
	return v.src[at : at+len(value)]
}

// token takes a bracket, or a string, whose content it returns.
func (v jsonValue) token() string {
	t, err := v.dec.ReadToken()
	v.fail(v.base, err)
	if t.Kind() != '"' {
		return ""
	}
	return t.String()
}

func (v jsonValue) text(what string) string {
	if v.kind() != '"' {
		v.wrong(what)
		return ""
	}
	return v.token()
}

// natural takes a whole number. One too large for an int is an error.
func (v jsonValue) natural(what string) int {
	at := v.offset()
	if v.kind() != '0' {
		v.wrong(what)
		return 0
	}
	raw := v.raw()
	if n, err := strconv.Atoi(raw); err == nil && n >= 0 {
		return n
	}
	x, err := text.ParseRat(raw)
	switch {
	case err != nil:
		v.fail(at, err)
	case !x.IsInt() || x.Sign() < 0:
		v.failf(at, "expected %s, found %s", what, text.Quote(raw))
	case x.Num().Cmp(big.NewInt(1<<53)) > 0:
		v.failf(at, "%s is too large for %s", text.Quote(raw), what)
	default:
		return int(x.Num().Int64())
	}
	return 0
}

// list takes a list, calling item to take each value, and returns its length.
func (v jsonValue) list(what string, item func(i int)) (n int) {
	if v.kind() != '[' {
		v.wrong(what)
		return 0
	}
	for v.token(); v.err == nil && v.kind() != ']'; n++ {
		item(n)
	}
	v.token()
	return n
}

// object takes an object, calling member to take the value of each key. Unless
// known is nil, no other keys may occur.
func (v jsonValue) object(what string, known []string, member func(key string, at int)) {
	if v.kind() != '{' {
		v.wrong(what)
		return
	}
	for v.token(); v.err == nil && v.kind() != '}'; {
		at := v.offset()
		key := v.token()
		if known != nil && !slices.Contains(known, key) {
			hint := text.Suggest(key, known)
			if hint == "" {
				hint = fmt.Sprintf("; the keys here are %s", strings.Join(known, ", "))
			}
			v.failf(at, "unknown key %s%s", text.Quote(key), hint)
			return
		}
		member(key, at)
	}
	v.token()
}

// members takes an object, and returns where the value of each key starts.
func (v jsonValue) members(what string, known ...string) map[string]int {
	offsets := map[string]int{}
	v.object(what, known, func(key string, _ int) {
		offsets[key] = v.offset()
		v.raw()
	})
	return offsets
}
