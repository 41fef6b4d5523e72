package circuits

import (
	"github.com/acit/acit/cmd/internal/cli"
	"github.com/acit/acit/pit"
)

// report is a verdict in JSON. Its keys are promised.
type report struct {
	File    string `json:"file"`
	Verdict string `json:"verdict"`
	Meaning string `json:"meaning,omitzero"`
	cli.Bound
	Field     string   `json:"field,omitzero"`
	Witness   *witness `json:"witness,omitzero"`
	Variables []string `json:"variables"`
	Seed      uint64   `json:"seed"`
	Key       string   `json:"key,omitzero"`
}

// witness counts outputs, rows and columns from 1, as pit eval prints them.
type witness struct {
	Prime  string            `json:"prime"`
	Point  map[string]string `json:"point"`
	Value  string            `json:"value"`
	Output int               `json:"output"`
	Name   string            `json:"output_name,omitzero"`
	Row    int               `json:"row"`
	Col    int               `json:"column"`
}

func (v verdict) report() report {
	r := report{File: v.Name, Verdict: v.Verdict.String(), Meaning: v.meaning(), Field: v.flags.Field, Variables: v.Vars()}
	r.Seed = v.Seed
	r.Key = v.Key
	if v.Verdict == pit.Zero {
		r.Bound = Bound(v.Plan)
		r.Field = v.Plan.Field
	}
	if w := v.Witness; w != nil {
		r.Witness = &witness{w.Prime.String(), map[string]string{}, w.Value.String(), w.Output + 1, v.Outputs()[w.Output].Name, w.Row + 1, w.Col + 1}
		for i, name := range v.Vars() {
			r.Witness.Point[name] = w.Point[i].String()
		}
	}
	return r
}

// Bound returns what a plan proves.
func Bound(p pit.Plan) cli.Bound { return cli.NewBound(p.ErrorLog2, p.Exact, p.PrimeBits, p.Rounds) }
