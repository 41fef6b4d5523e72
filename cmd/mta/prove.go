package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/acit/acit/cmd/internal/cli"
	"github.com/acit/acit/cmd/internal/cli/automata"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/certificate"
	"github.com/acit/acit/reduce/certificate/format"
	"github.com/acit/acit/reduce/certificate/prove"
	"github.com/acit/acit/reduce/mta"
)

var proveCommand = &cli.Command{
	Name: "prove", Args: "[A [B]]", MaxArgs: 2,
	Summary: "write a proof of the dimension, or of (in)equivalence",
	About: `
With one automaton, the certificate proves its dimension. With two, it proves
that they are equivalent or, with exit status 1, that they differ.

"mta verify" checks the JSON form. The Lean form is one file for Lean 4 without
Mathlib, and ends in the claim as a theorem.`,
	Examples: `
mta prove a.json > proof.json && mta verify proof.json a.json
mta prove --to lean a.json b.json > Proof.lean`,
	Setup: func(flags *pflag.FlagSet) cli.Action {
		to := "json"
		cli.Choice(flags, &to, "to", []string{"json", "lean"}, "the `FORMAT` to write")
		source := automata.NewSource(flags)
		settings := &cli.Settings{}
		settings.DeclareSeed(flags)
		return func(ctx context.Context, env *cli.Env, files []string) (cli.Status, error) {
			a, b, err := oneOrTwo(env, source, files)
			if err != nil {
				return cli.Failed, err
			}
			var c *certificate.Certificate
			if o := options(settings, env.Progress("proving")); b == nil {
				c, err = prove.Dimension(ctx, a, o)
			} else {
				c, err = prove.Comparison(ctx, a, b, o)
			}
			switch {
			case err != nil:
				return cli.Failed, err
			case to == "json":
				err = format.WriteJSON(env, c)
			default:
				if !format.LeanIsPractical(c, a, b) {
					env.Notef("warning: this proof is probably too large for Lean; `mta verify` checks the JSON form")
				}
				err = format.WriteLean(ctx, env, c, a, b)
			}
			env.Notef("the certificate says that %s", claim(c, a, files))
			if c.Claim == certificate.Different {
				return cli.No, err
			}
			return cli.Yes, err
		}
	},
}

var verify = &cli.Command{
	Name: "verify", Args: "CERTIFICATE A [B]", MinArgs: 2, MaxArgs: 3,
	Summary: `check a certificate from "mta prove"`,
	About: `
It prints the claim, and exits with 0 if the certificate proves that claim about
these automata. If not, it names the first equation that fails, and exits with
1. It draws no random numbers. Read the automata with the same flags, such as
--count, as when the certificate was made.`,
	Examples: `
mta prove a.json | mta verify - a.json
mta prove a.json b.json | mta verify - a.json b.json`,
	Setup: func(flags *pflag.FlagSet) cli.Action {
		source := automata.NewSource(flags)
		return func(ctx context.Context, env *cli.Env, files []string) (cli.Status, error) {
			c, err := cli.Read(env, files[0], format.ReadJSON)
			if err != nil {
				return cli.Failed, err
			}
			a, b, err := oneOrTwo(env, source, files[1:])
			if err != nil {
				return cli.Failed, err
			}
			env.Progress("verifying")
			switch err := c.Verify(ctx, a, b); {
			case errors.Is(err, certificate.ErrNotProven):
				env.Printf("not proven: %s\n  %s\n", claim(c, a, files[1:]), text.Printable(err.Error()))
				return cli.No, nil
			case err != nil:
				return cli.Failed, text.InFile(cli.Name(files[0]), err)
			}
			env.Printf("proven: %s\n", claim(c, a, files[1:]))
			return cli.Yes, nil
		}
	},
}

// oneOrTwo reads automata. With one file or none, b is nil.
func oneOrTwo(env *cli.Env, source *automata.Source, files []string) (a, b *mta.Automaton, err error) {
	if len(files) == 2 {
		pair, err := source.ReadPair(env, files[0], files[1])
		return pair.A, pair.B, err
	}
	f, err := source.Read(env, files)
	if err != nil {
		return nil, nil, err
	}
	return f.Automaton, nil, nil
}

func claim(c *certificate.Certificate, a *mta.Automaton, files []string) string {
	name := func(file string) string { return text.Printable(cli.Name(file)) }
	if c.Claim == certificate.Dimension {
		return fmt.Sprintf("%s has dimension %d: an equivalent automaton needs that many states, and no more",
			name(cli.File(files)), c.Minimal.States())
	}
	input := "tree"
	if a.IsWord() {
		input = "word"
	}
	if c.Claim == certificate.Equivalent {
		return fmt.Sprintf("%s and %s give every %s the same weight", name(files[0]), name(files[1]), input)
	}
	return fmt.Sprintf("%s and %s give some %s different weights", name(files[0]), name(files[1]), input)
}
