package shape

import (
	"slices"

	"github.com/acit/acit/reduce/mta"
)

// Useful marks the states that lie on some accepting run.
func Useful(a *mta.Automaton) []bool {
	g := newGraph(a)
	height := g.lowest()
	isUnreached := func(q mta.State) bool { return height[q] < 0 }
	var work []mta.State
	for t := range a.Final().Transitions() {
		if !isUnreached(t.To) {
			work = append(work, t.To)
		}
	}
	useful := make([]bool, g.n)
	for len(work) > 0 {
		q := work[len(work)-1]
		work = work[:len(work)-1]
		if useful[q] {
			continue
		}
		useful[q] = true
		for _, i := range g.into.of(q) {
			if from := g.edges[i].from; !slices.ContainsFunc(from, isUnreached) {
				work = append(work, from...)
			}
		}
	}
	return useful
}

// Trim returns a without the states that no accepting run uses.
func Trim(a *mta.Automaton) (*mta.Automaton, error) {
	keep := Useful(a)
	if !slices.Contains(keep, false) {
		return a, nil
	}
	index := make([]mta.State, len(keep))
	n := 0
	for q := range keep {
		index[q] = -1
		if keep[q] {
			index[q] = mta.State(n)
			n++
		}
	}
	b := mta.NewBuilder(n, a.Parameters()...)
	var from []mta.State
	restrict := func(table *mta.Table, s mta.Symbol) {
		for t := range s.Transitions() {
			from = from[:0]
			for _, q := range t.From {
				from = append(from, index[q])
			}
			if keep[t.To] && !slices.Contains(from, -1) {
				table.Add(from, index[t.To], t.Weight)
			}
		}
	}
	for _, s := range a.Symbols() {
		restrict(b.Symbol(s.Name, s.Arity), s)
	}
	restrict(b.Final(), a.Final())
	return b.Build()
}
