// Package circuits reads circuits and words their verdicts, for the commands.
package circuits

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/pflag"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/cmd/internal/cli"
	"github.com/acit/acit/internal/sniff"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/pit"
)

// A Source is where circuits come from: files, or the flag -e.
type Source struct{ expression *string }

// NewSource declares -e.
func NewSource(flags *pflag.FlagSet) *Source {
	s := &Source{}
	flags.FuncP("expression", "e", "take `EXPR`, or 'LEFT == RIGHT', in place of a file", func(typed string) error {
		if s.expression != nil {
			return errors.New("give one expression; several outputs go apart by commas")
		}
		s.expression = &typed
		return nil
	})
	return s
}

// An Input is a circuit and what messages call it.
type Input struct {
	*circuit.Circuit
	Name string
}

// Read returns the circuit of -e, or of the first file.
func (s *Source) Read(ctx context.Context, env *cli.Env, files []string) (in Input, err error) {
	if s.expression == nil {
		in.Name = cli.Name(cli.File(files))
		in.Circuit, err = cli.Read(env, cli.File(files), func(r io.Reader) (*circuit.Circuit, error) { return read(ctx, r) })
		return in, err
	}
	in.Name = "-e"
	if len(files) > 0 {
		return in, errors.New("give either -e or files, and quote an expression that has spaces")
	}
	in.Circuit, err = circuit.Parse(*s.expression)
	return in, in.Blame(err)
}

func read(ctx context.Context, r io.Reader) (*circuit.Circuit, error) {
	in, err := text.Open(r)
	if err != nil {
		return nil, err
	}
	head := in.Head()
	c, err := circuit.Read(ctx, in)
	if err != nil && sniff.IsAutomaton(head) {
		err = text.Errorf(1, 0, "this is an automaton, not a circuit: compile it with `mta2acit`, or ask `mta dim`")
	}
	return c, err
}

// Blame names the circuit in an error, and the line of a bad divisor.
func (in Input) Blame(err error) error {
	if e, ok := errors.AsType[*pit.DivisorError](err); ok && e.Line > 0 {
		err = text.Wrap(e.Line, 0, err)
	}
	return text.InFile(in.Name, err)
}

// CheckDivisors refuses a circuit that divides by zero, which would go unseen
// in its numerators alone.
func (in Input) CheckDivisors(ctx context.Context, env *cli.Env) error {
	if len(in.Divisors()) == 0 {
		return nil
	}
	result, err := pit.Check(ctx, in.Circuit, pit.Options{Progress: env.Progress("checking divisors")})
	if err == nil && result.Verdict == pit.Unproven {
		env.Notef("warning: %s: it is unproven that no divisor is identically zero", in.Name)
	}
	return in.Blame(err)
}
