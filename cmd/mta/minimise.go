package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/acit/acit/cmd/internal/cli"
	"github.com/acit/acit/cmd/internal/cli/automata"
	"github.com/acit/acit/internal/sniff"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/minimise"
	"github.com/acit/acit/reduce/mta/format"
)

var minimiseCommand = &cli.Command{
	Name: "minimise", Alias: "minimize", Args: "[FILE]", MaxArgs: 1,
	Summary: "write a minimal equivalent automaton",
	About: `
The result is JSON with exact weights, and is verified over the rationals before
it is written. The method "nc" is the paper's parallel one for word automata, and
does about n times the work.`,
	Examples: `
mta minimise a.json > small.json
mta minimise a.json | mta convert --to sage
mta minimise --at p=1/2 chain.json`,
	Setup: func(flags *pflag.FlagSet) cli.Action {
		source := automata.NewSource(flags)
		settings := &cli.Settings{}
		method := "echelon"
		cli.Choice(flags, &method, "method", []string{"echelon", "nc"}, "minimise by `METHOD`")
		settings.DeclareSeed(flags)
		settings.DeclareMemory(flags)
		return func(ctx context.Context, env *cli.Env, args []string) (cli.Status, error) {
			env.Makes(sniff.JSON)
			f, err := source.Read(env, args)
			if err != nil {
				return cli.Failed, err
			}
			find := minimise.Minimise
			if method == "nc" {
				find = minimise.NC
			}
			a, err := find(ctx, f.Automaton, options(settings, env.Progress("minimising")))
			if err != nil {
				return cli.Failed, text.InFile(cli.Name(cli.File(args)), err)
			}
			return cli.Yes, format.WriteJSON(env, a)
		}
	},
}
