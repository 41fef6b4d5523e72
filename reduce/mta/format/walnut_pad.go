package format

import (
	"fmt"
	"maps"

	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// A step is an entry in a row of a letter's matrix.
type step struct {
	to     mta.State
	weight weight.Weight
}

// pad returns v·Mⁿ for the n×n matrix with these rows: Walnut's way to let a
// numeral have any number of leading zeros. It warns if v is still changing.
func pad(v map[mta.State]weight.Weight, rows [][]step, name string, f *File) (map[mta.State]weight.Weight, error) {
	for steps := 0; ; steps++ {
		next := map[mta.State]weight.Weight{}
		for q, x := range v {
			for _, s := range rows[q] {
				w, err := x.TryMul(s.weight)
				if err != nil {
					return nil, fmt.Errorf("padding v by %s: %w", name, err)
				}
				next[s.to] = next[s.to].Add(w)
			}
		}
		maps.DeleteFunc(next, func(_ mta.State, w weight.Weight) bool { return w.IsZero() })
		if maps.EqualFunc(v, next, weight.Weight.Equal) {
			return v, nil
		}
		if steps == len(rows) {
			f.Warnings = append(f.Warnings, fmt.Sprintf("v still changes after %d multiplications by %s, so the count may be infinite", steps, name))
			return v, nil
		}
		v = next
	}
}

func setInitial(b *mta.Builder, v map[mta.State]weight.Weight) {
	table := b.Initial()
	for q, w := range v {
		table.Add(nil, q, w)
	}
}
