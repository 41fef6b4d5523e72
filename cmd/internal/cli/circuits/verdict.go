package circuits

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/cmd/internal/cli"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/pit"
)

// A Judge has the flags of a check.
type Judge struct {
	cli.Settings
	Field string
	JSON  bool
}

// NewJudge declares the flags of a check.
func NewJudge(flags *pflag.FlagSet) *Judge {
	j := &Judge{}
	flags.BoolVar(&j.JSON, "json", false, "report as one line of JSON")
	cli.Choice(flags, &j.Field, "field", pit.Fields(), "ask about the polynomial over a fixed `FIELD`")
	j.Declare(flags)
	return j
}

// Options returns the flags as options.
func (j *Judge) Options() pit.Options {
	return pit.Options{ErrorBits: j.ErrorBits, MaxPrimeBits: j.MaxPrimeBits, Field: j.Field, Seed: j.Seed, Key: j.Key, MaxMemory: j.MaxMemory}
}

// Decide checks a circuit and prints the verdict, after the label unless in JSON.
func (j *Judge) Decide(ctx context.Context, env *cli.Env, in Input, label string) (cli.Status, error) {
	o := j.Options()
	o.Progress = env.Progress("checking")
	result, err := pit.Check(ctx, in.Circuit, o)
	if err != nil {
		return cli.Failed, in.Blame(err)
	}
	v := verdict{in, result, j}
	if j.JSON {
		err = cli.PrintJSON(env, v.report())
	} else {
		env.Printf("%s\n  %s\n", text.Printable(label+v.headline()), v.grounds())
	}
	return [...]cli.Status{pit.Zero: cli.Yes, pit.Nonzero: cli.No, pit.Unproven: cli.Unknown}[result.Verdict], err
}

type verdict struct {
	Input
	pit.Result
	flags *Judge
}

// meaning is what the circuit says that the verdict shows. A zero over a named
// field shows nothing of the kind, since the reduction argues over the reals.
func (v verdict) meaning() string {
	switch {
	case v.Verdict == pit.Nonzero:
		return v.Meaning().Nonzero
	case v.Verdict == pit.Zero && v.flags.Field == "":
		return v.Meaning().Zero
	default:
		return ""
	}
}

func (v verdict) headline() string {
	words := v.meaning()
	switch {
	case v.Verdict == pit.Unproven && v.flags.Field != "":
		return "unproven: every value tried was zero, but the degree is too large for " + v.flags.Field + " to prove anything"
	case v.Verdict == pit.Unproven:
		return fmt.Sprintf("unproven: no nonzero value was found, and a proof needs primes of more than %d bits (--max-prime-bits)", v.flags.MaxPrimeBits)
	case v.Verdict == pit.Nonzero && words == "":
		return "nonzero: " + v.entry() + " is not identically zero"
	case v.Verdict == pit.Nonzero:
		return "nonzero: " + words
	case v.flags.Field != "":
		words = "the circuit vanishes over " + v.flags.Field + ", which says nothing about it over the rationals"
	case words == "":
		words = "the circuit is identically zero"
	}
	return fmt.Sprintf("zero: %s (%s)", words, cli.Assurance(v.Plan.Exact, v.flags.ErrorBits))
}

func (v verdict) grounds() string {
	if w := v.Witness; w != nil {
		at := ""
		if len(w.Point) > 0 {
			at = " at " + some(len(w.Point), ",", func(i int) string { return v.Vars()[i] + "=" + w.Point[i].String() })
		}
		return fmt.Sprintf("witness: %s is %v modulo %v%s; seed %d", v.entry(), w.Value, w.Prime, at, v.Seed)
	}
	grounds := Rounds(v.Plan)
	if vars := v.Vars(); len(vars) > 0 {
		grounds += "; variables " + some(len(vars), ", ", func(i int) string { return vars[i] })
	}
	return grounds + "; " + cli.Replay(v.Seed, v.Key)
}

// Rounds words a plan.
func Rounds(p pit.Plan) string {
	if p.Field != "" {
		return text.Plural(p.Rounds, "round") + " in the field of " + p.Field
	}
	return fmt.Sprintf("%s, each modulo a random prime of %d bits", text.Plural(p.Rounds, "round"), p.PrimeBits)
}

// some joins n items, or as many as people will read.
func some(n int, separator string, item func(i int) string) string {
	const most = 24
	items := make([]string, min(n, most))
	for i := range items {
		items[i] = item(i)
	}
	if n > most {
		return fmt.Sprintf("%s and %d more (see --json)", strings.Join(items, separator), n-most)
	}
	return strings.Join(items, separator)
}

// entry names the witness's place, counting from 1.
func (v verdict) entry() string {
	w, place := v.Witness, "the output"
	output := v.Outputs()[w.Output]
	if len(v.Outputs()) > 1 {
		place = fmt.Sprintf("output %d", w.Output+1)
		if output.Name != "" {
			place += " (" + output.Name + ")"
		}
	}
	if v.Shape(output.Gate) != (circuit.Shape{Rows: 1, Cols: 1}) {
		place = fmt.Sprintf("row %d, column %d of %s", w.Row+1, w.Col+1, place)
	}
	return place
}
