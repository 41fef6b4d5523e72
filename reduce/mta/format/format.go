// Package format reads and writes automata: our JSON, and the files of Walnut,
// Timbuk, Tiburon, NLTK, PRISM and Storm. docs/formats.md describes them.
package format

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/acit/acit/internal/remedy"
	"github.com/acit/acit/internal/sniff"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/mta"
)

// Options say how to read a file. The zero value suits most.
type Options struct {
	// From is one of the [Formats]. If it is empty, the content decides.
	From string
	// Count is the tape of a Walnut automaton to sum out, from 1, or 0 for
	// none. Other formats ignore it.
	Count int
	// Numeration is that of a file of Walnut's matrices, which does not name its own, such
	// as "lsd_2". It decides which end of a numeral is padded. Other formats ignore it.
	Numeration string
	// Labels are those of a Markov chain whose file has only its transitions.
	Labels *Labels
	// Observe lists the labels of a Markov chain that show in its letters, separated by commas.
	// If it is empty, all show but "init" and "deadlock".
	Observe string
	// Symbol picks the part of a nonterminal's name that shows in the trees of an NLTK grammar.
	Symbol *regexp.Regexp
	// Rationalise, if set, is the relative distance within which a decimal is replaced by a
	// much simpler fraction. That changes the question.
	Rationalise *big.Rat

	decimals    *decimals
	alsoCounted *[]int // behind a pointer, so that Options can be compared
}

// Counting returns o with one more tape to sum out.
func (o Options) Counting(tape int) Options {
	tapes := append(o.counted(), tape)
	o.Count = tapes[0]
	o.alsoCounted = new(tapes[1:])
	return o
}

// counted lists the tapes to sum out, from 1.
func (o Options) counted() (tapes []int) {
	if o.Count != 0 {
		tapes = append(tapes, o.Count)
	}
	if o.alsoCounted != nil {
		tapes = append(tapes, *o.alsoCounted...)
	}
	return tapes
}

// A File is an automaton with what its file says beside it.
type File struct {
	Automaton *mta.Automaton
	// Format is the one that was read, as Options.From names it.
	Format string
	// D is the number of states that the file asks about, or nil.
	D *int
	// Comment is the "comment" of a JSON file.
	Comment string
	// Warnings are things that were read as written but look unintended.
	Warnings []string
	// Tapes has the numeration of each tape of a Walnut automaton, such as
	// "msd_fib" or "{0, 1}", without those that were counted.
	Tapes []string
}

func (f *File) warnf(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

var readers = map[string]func(src string, o Options) (*File, error){
	sniff.JSON: readJSON, sniff.Walnut: readWalnut, sniff.WalnutAutomaton: readWalnutAutomaton,
	sniff.Timbuk: readTimbuk, sniff.Tiburon: readTiburon, sniff.NLTK: readNLTK,
	sniff.PRISM: readPRISM, sniff.Storm: readStorm, sniff.DRN: readDRN,
}

// Formats returns the names that Options.From takes.
func Formats() []string { return slices.Sorted(maps.Keys(readers)) }

// Read reads an automaton. Errors start with the line and column.
func Read(r io.Reader, o Options) (*File, error) {
	names := Formats()
	if _, ok := readers[o.From]; !ok && o.From != "" {
		return nil, fmt.Errorf("unknown format %s (the formats are %s)%s", text.Quote(o.From),
			strings.Join(names, ", "), text.Suggest(o.From, names))
	}
	src, err := text.ReadAll(r)
	if err != nil {
		return nil, err
	}
	kind := o.From
	if kind == "" {
		kind = sniff.Kind(src)
	}
	switch {
	case strings.TrimSpace(src) == "":
		err = errors.New("the file is empty")
	case kind == sniff.Circuit:
		err = errors.New(
			"this is a circuit, not an automaton: decide it with `pit check`, or turn it into an automaton with `acit2mta`",
		)
	case kind == sniff.Labels:
		err = errors.New("these are the labels of a Markov chain; give the file of its transitions, which ends in .tra")
	case kind == sniff.Unknown:
		err = fmt.Errorf("this is not an automaton in a known format (%s)", strings.Join(names, ", "))
		err = remedy.With(err, remedy.Format)
	default:
		o.decimals = &decimals{tolerance: o.Rationalise}
		f, err := readers[kind](src, o)
		if err != nil {
			return nil, err
		}
		f.Format = kind
		o.decimals.report(f)
		return f, nil
	}
	return nil, text.Wrap(1, 0, err)
}
