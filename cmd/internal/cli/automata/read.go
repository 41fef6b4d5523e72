// Package automata reads automata for the commands.
package automata

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"

	"github.com/spf13/pflag"

	"github.com/acit/acit/cmd/internal/cli"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/format"
	"github.com/acit/acit/reduce/mta/weight"
)

// A Source has the flags that say how to read automata.
type Source struct {
	options format.Options
	tapes   []int
	at      map[string]*big.Rat
}

// NewSource declares --from, --count, --tapes and --at.
func NewSource(flags *pflag.FlagSet) *Source {
	s := &Source{}
	cli.Choice(flags, &s.options.From, "from", format.Formats(), "read as `FORMAT`, whatever the content looks like")
	cli.Natural(flags, &s.options.Count, "count", "", 1, "count the values of `TAPE`, from 1, of a Walnut automaton (.txt)")
	flags.IntSliceVar(&s.tapes, "tapes", nil, "put the tapes that are left in this `ORDER`, such as 2,1")
	s.at = cli.At(flags, "give parameters `VALUES`, as in p=1/2,q=3")
	return s
}

// Read reads the first file, or standard input.
func (s *Source) Read(env *cli.Env, files []string) (*format.File, error) {
	all, err := s.readAll(env, cli.File(files))
	if err != nil {
		return nil, err
	}
	return all[0], nil
}

// ReadPair reads two automata, and warns of symbols that only one has.
func (s *Source) ReadPair(env *cli.Env, first, second string) (a, b *mta.Automaton, err error) {
	all, err := s.readAll(env, first, second)
	if err != nil {
		return nil, nil, err
	}
	a = all[0].Automaton
	b = all[1].Automaton
	if a.IsWord() == b.IsWord() {
		warnMissing(env, first, a.Missing(b))
		warnMissing(env, second, b.Missing(a))
	}
	return a, b, nil
}

func (s *Source) readAll(env *cli.Env, files ...string) (all []*format.File, err error) {
	var parameters []string
	for _, file := range files {
		f, err := cli.Read(env, file, func(r io.Reader) (*format.File, error) { return format.Read(r, s.options) })
		if err != nil {
			return nil, err
		}
		env.Warn(file, f.Warnings...)
		if s.tapes != nil && f.Tapes != nil {
			if err := f.ReorderTapes(s.tapes); err != nil {
				return nil, fmt.Errorf("%s: --tapes: %w", cli.Name(file), err)
			}
		}
		parameters = append(parameters, f.Automaton.Parameters()...)
		f.Automaton, err = s.substitute(f.Automaton)
		if err != nil {
			return nil, text.InFile(cli.Name(file), err)
		}
		all = append(all, f)
	}
	hasTapes := slices.ContainsFunc(all, func(f *format.File) bool { return f.Tapes != nil })
	if s.tapes != nil && !hasTapes {
		return nil, errors.New("--tapes has nothing to reorder: only a Walnut automaton (.txt) has tapes")
	}
	if s.options.Count > 0 && !hasTapes {
		env.Notef("warning: --count does nothing here: only a Walnut automaton (.txt) has tapes")
	}
	for _, name := range slices.Sorted(maps.Keys(s.at)) {
		if !slices.Contains(parameters, name) {
			return nil, fmt.Errorf("--at: there is no parameter %s%s", text.Quote(name), text.Suggest(name, parameters))
		}
	}
	return all, nil
}

func (s *Source) substitute(a *mta.Automaton) (*mta.Automaton, error) {
	values := map[string]weight.Weight{}
	for _, name := range a.Parameters() {
		if x := s.at[name]; x != nil {
			values[name] = weight.FromRat(x)
		}
	}
	if len(values) == 0 {
		return a, nil
	}
	return a.At(values)
}
