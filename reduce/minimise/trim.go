package minimise

import (
	"iter"
	"slices"

	"github.com/acit/acit/reduce/mta"
)

// An index lists some numbers for each state, in two arrays.
type index struct{ start, items []int32 }

func newIndex(n int, pairs iter.Seq2[mta.State, int32]) index {
	x := index{start: make([]int32, n+2)}
	for q := range pairs {
		x.start[q+2]++
	}
	for q := range n {
		x.start[q+2] += x.start[q+1]
	}
	x.items = make([]int32, x.start[n+1])
	for q, item := range pairs {
		x.items[x.start[q+1]] = item
		x.start[q+1]++
	}
	return x
}

func (x index) of(q mta.State) []int32 { return x.items[x.start[q]:x.start[q+1]] }

// useful marks the states that lie on some accepting run, going by the pattern
// of nonzero weights alone.
func useful(a *mta.Automaton) []bool {
	type edge struct {
		from    []mta.State
		to      mta.State
		missing int32 // children not yet reached
	}
	total := 0
	for _, s := range a.Symbols() {
		total += s.Len()
	}
	edges := make([]edge, 0, total)
	var work []mta.State
	for _, s := range a.Symbols() {
		for t := range s.Transitions() {
			edges = append(edges, edge{t.From, t.To, int32(s.Arity)})
			if s.Arity == 0 {
				work = append(work, t.To)
			}
		}
	}
	uses := newIndex(a.States(), func(yield func(mta.State, int32) bool) {
		for i, e := range edges {
			for _, q := range e.from {
				yield(q, int32(i))
			}
		}
	})
	into := newIndex(a.States(), func(yield func(mta.State, int32) bool) {
		for i, e := range edges {
			yield(e.to, int32(i))
		}
	})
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
		for _, i := range uses.of(q) {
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
		for _, i := range into.of(q) {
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
