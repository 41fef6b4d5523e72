package main

import (
	"bufio"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/acit/acit/internal/cli"
	"github.com/acit/acit/internal/cli/automata"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/mta"
)

var eval = &cli.Command{
	Name: "eval", Args: "FILE [TREE...]", MinArgs: 1, MaxArgs: -1,
	Summary: "print the weights of words or trees",
	About: `
A word is its letters apart by spaces, or run together if every letter is one
character; '' is the empty word. A tree is f(a, f(a, a)), or with shared parts
t = f(a, a); f(t, t). With none given, each line of standard input is one.`,
	Examples: `
mta eval a.json 101 '1 1 0' ''
mta eval tree.json 't = f(a, a); f(t, t)'`,
	Setup: func(flags *pflag.FlagSet) cli.Action {
		source := automata.NewSource(flags)
		asJSON := flags.Bool("json", false, "report each weight as one line of JSON")
		return func(ctx context.Context, env *cli.Env, args []string) (cli.Status, error) {
			f, err := source.Read(env, args)
			if err != nil {
				return cli.Failed, err
			}
			typed, trees, err := readTrees(env, f.Automaton, args[1:])
			if err != nil {
				return cli.Failed, err
			}
			automata.WarnMissing(env, args[0], f.Automaton.Lacks(trees...))
			out := bufio.NewWriter(env)
			for i, t := range trees {
				w, err := f.Automaton.Weight(ctx, t)
				if err == nil && *asJSON {
					err = cli.PrintJSON(out, weightReport{typed[i], w.String()})
				} else if err == nil {
					_, err = fmt.Fprintln(out, w)
				}
				if err != nil {
					return cli.Failed, text.InFile(text.Quote(typed[i]), err)
				}
			}
			return cli.Yes, out.Flush()
		}
	},
}

type weightReport struct {
	Input  string `json:"input"`
	Weight string `json:"weight"`
}

// readTrees parses the arguments, or if there are none, the lines of standard input.
func readTrees(env *cli.Env, a *mta.Automaton, args []string) (typed []string, trees []mta.Tree, err error) {
	if typed = args; len(args) == 0 {
		src, err := cli.Read(env, "-", text.ReadAll)
		if err != nil {
			return nil, nil, err
		}
		typed = slices.Collect(strings.Lines(src))
	}
	trees = make([]mta.Tree, len(typed))
	for i := range typed {
		typed[i] = strings.TrimSuffix(typed[i], "\n")
		if trees[i], err = a.Parse(typed[i]); err != nil && len(args) == 0 {
			return nil, nil, text.InFile(cli.Name("-"), text.Move(err, i+1, 0))
		} else if err != nil {
			return nil, nil, text.InFile(text.Quote(typed[i]), err)
		}
	}
	return typed, trees, nil
}
