package minimise

import (
	"slices"

	"github.com/acit/acit/reduce/mta"
)

// useful marks the states that lie on some accepting run, going by the pattern
// of nonzero weights alone.
func useful(a *mta.Automaton) []bool {
	type edge struct {
		from    []mta.State
		to      mta.State
		missing int // children not yet reached
	}
	var edges []edge
	var work []mta.State
	uses, into := map[mta.State][]int{}, map[mta.State][]int{}
	for _, s := range a.Symbols() {
		for t := range s.Transitions() {
			for _, q := range t.From {
				uses[q] = append(uses[q], len(edges))
			}
			into[t.To] = append(into[t.To], len(edges))
			edges = append(edges, edge{t.From, t.To, s.Arity})
			if s.Arity == 0 {
				work = append(work, t.To)
			}
		}
	}
	// spread marks the states in work, and those that next adds to it.
	spread := func(next func(q mta.State)) []bool {
		marked := make([]bool, a.States())
		for len(work) > 0 {
			q := work[len(work)-1]
			work = work[:len(work)-1]
			if !marked[q] {
				marked[q] = true
				next(q)
			}
		}
		return marked
	}
	reached := spread(func(q mta.State) {
		for _, i := range uses[q] {
			edges[i].missing--
			if edges[i].missing == 0 {
				work = append(work, edges[i].to)
			}
		}
	})
	for t := range a.Final().Transitions() {
		if reached[t.To] {
			work = append(work, t.To)
		}
	}
	return spread(func(q mta.State) {
		for _, i := range into[q] {
			if edges[i].missing == 0 {
				work = append(work, edges[i].from...)
			}
		}
	})
}

// trim returns a without the states that no accepting run uses.
func trim(a *mta.Automaton) (*mta.Automaton, error) {
	keep := useful(a)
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
