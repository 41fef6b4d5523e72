package main

import (
	"context"
	"io"
	"maps"
	"slices"

	"github.com/spf13/pflag"

	"github.com/acit/acit/cmd/internal/cli"
	"github.com/acit/acit/cmd/internal/cli/automata"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/format"
)

var foreign = map[string]func(io.Writer, *mta.Automaton) error{
	"dot": format.WriteDot, "maple": format.WriteWalnut, "walnut": format.WriteWalnut, "sage": format.WriteSage,
}

var convert = &cli.Command{
	Name: "convert", Args: "[FILE]", MaxArgs: 1,
	Summary: "write an automaton in another format",
	About: `
"dot" is a picture for Graphviz. "maple" and "sage" are for word automata, and
define v, a matrix for each letter, and w, with no padding loop. "walnut" is
another name for "maple".`,
	Examples: `
mta convert --to json grammar.rtg
mta convert --to dot a.json | dot -Tsvg > a.svg
mta convert --to sage a.json > a.sage`,
	Setup: func(flags *pflag.FlagSet) cli.Action {
		to := "json"
		cli.Choice(flags, &to, "to", append([]string{to}, slices.Sorted(maps.Keys(foreign))...), "the `FORMAT` to write")
		source := automata.NewSource(flags)
		return func(_ context.Context, env *cli.Env, args []string) (cli.Status, error) {
			env.Makes(to)
			f, err := source.Read(env, args)
			if err != nil {
				return cli.Failed, err
			}
			if write, ok := foreign[to]; ok {
				return cli.Yes, write(env, f.Automaton)
			}
			return cli.Yes, f.WriteJSON(env)
		}
	},
}
