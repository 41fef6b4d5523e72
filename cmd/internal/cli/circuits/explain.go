package circuits

import (
	"context"
	"fmt"
	"strings"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/pit"
	"github.com/acit/acit/pit/expand"
)

// What counts as a difference that is quick to find and to read.
const (
	fewTerms, fewCharacters  = 8, 400
	littleWork, fewVariables = 1 << 17, 256
	littleHeight             = 1 << 12
)

// explain looks for the difference and for a small example, where those cost little.
func (v *verdict) explain(ctx context.Context) (err error) {
	plan, err := pit.PlanCheck(v.Question(), pit.Options{})
	if err != nil || plan.Work > littleWork || len(v.Typed.Vars()) > fewVariables {
		return ctx.Err()
	}
	height, _ := plan.Bounds.Height.Float64()
	if len(v.Typed.Vars()) > 0 && height < littleHeight {
		v.difference = v.findDifference(ctx)
	}
	switch {
	case v.flags.Field != "":
	case v.Order == 0:
		v.example, err = pit.SmallWitness(ctx, v.Typed, v.Witness.Output)
	case v.Typed.Shape(v.Typed.Outputs()[v.Witness.Output].Gate) == circuit.Shape{Rows: 1, Cols: 1}:
		const largest = 3
		for order := 2; order <= min(v.Order, largest) && v.example == nil && err == nil; order++ {
			var small *circuit.Circuit
			v.exampleOrder = order
			small, err = v.Typed.OnMatrices(ctx, order, nil)
			if err == nil {
				v.example, err = pit.SmallWitness(ctx, small, v.Witness.Output)
			}
		}
	}
	return err
}

// findDifference returns "" if there is none that is short. The verdict does not rest on it.
func (v *verdict) findDifference(ctx context.Context) string {
	o := expand.Options{Options: v.flags.Options(), MaxTerms: fewTerms, Noncommutative: v.Order > 0}
	r, err := expand.Expand(ctx, v.Typed, o)
	if err != nil || r.Check.Verdict != pit.Zero || len(r.Text(v.Witness.Output)) > fewCharacters {
		return ""
	}
	return r.Text(v.Witness.Output)
}

// examplePoint words the point of the example. Variables that do not commute show as matrices.
func (v verdict) examplePoint() string {
	e := v.example
	var at []string
	if v.exampleOrder == 0 {
		for i, x := range e.Point {
			at = append(at, e.Vars[i]+"="+x.RatString())
		}
		return strings.Join(at, ",")
	}
	rest := e.Point
	for _, name := range v.Typed.Vars() {
		rows := make([]string, v.exampleOrder)
		for i := range v.exampleOrder * v.exampleOrder {
			rows[i/v.exampleOrder] += " " + rest[i].RatString()
		}
		rest = rest[v.exampleOrder*v.exampleOrder:]
		at = append(at, fmt.Sprintf("%s=[%s]", name, strings.Join(rows, ";")[1:]))
	}
	return strings.Join(at, ", ")
}

func (v verdict) exampleLine() string {
	e := v.example
	sides := "the left side is %s, and the right side is %s"
	if v.flags.Compares {
		sides = "the first gives %s, and the second gives %s"
	}
	line := fmt.Sprintf(sides, e.Left.RatString(), e.Right.RatString())
	if v.exampleOrder > 0 {
		line += fmt.Sprintf(", in row %d, column %d", e.Row+1, e.Col+1)
	}
	if len(e.Point) > 0 {
		line = "at " + v.examplePoint() + " " + line
	}
	if e.Modulus > 0 {
		line = fmt.Sprintf("modulo %d, %s", e.Modulus, line)
	}
	return line
}
