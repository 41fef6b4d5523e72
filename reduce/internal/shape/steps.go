// Package shape looks at which transitions an automaton has, and never at their weights.
// That tells which states matter, how many steps the recursions of Proposition 3.9 need,
// and which entries of F and B can be nonzero. docs/paper.md has the proofs.
package shape

import (
	"iter"
	"slices"

	"github.com/acit/acit/reduce/mta"
)

// Deterministic reports whether every tree's vector is a multiple of a unit vector, which is
// nonzero wherever the tree has a run. A weight with parameters vanishes at some of their
// values, so it spoils that.
func Deterministic(a *mta.Automaton) bool {
	for _, s := range a.Symbols() {
		count := 0
		for row, t := range s.Rows() {
			if row < count || len(t.Weight.Parameters()) > 0 {
				return false
			}
			count++
		}
	}
	return true
}

// Steps are heights that suffice: the trees of height below Forward span the forward space,
// and the contexts of depth below Backward span the backward space.
type Steps struct{ Forward, Backward int }

// StepsOf counts them for an automaton whose states are all useful.
func StepsOf(a *mta.Automaton) Steps {
	g := newGraph(a)
	steps := Steps{Forward: g.enough(g.above), Backward: g.enough(g.below)}
	if g.n > 0 && Deterministic(a) {
		steps.Forward = slices.Max(g.lowest()) + 1
	}
	return steps
}

// above yields the target of each edge that has q as a child, and below the children of each edge into q.
func (g *graph) above(q mta.State) iter.Seq[mta.State] {
	return func(yield func(mta.State) bool) {
		for _, i := range g.uses.of(q) {
			yield(g.edges[i].to)
		}
	}
}

func (g *graph) below(q mta.State) iter.Seq[mta.State] {
	return func(yield func(mta.State) bool) {
		for _, i := range g.into.of(q) {
			for _, child := range g.edges[i].from {
				yield(child)
			}
		}
	}
}

// enough returns h + 1 + m, where h is the longest path to a state that no cycle leads to, and m
// counts the other states. A longer path ends among those m, so the span grows at most m more times.
func (g *graph) enough(next func(mta.State) iter.Seq[mta.State]) int {
	waiting := make([]int, g.n)
	for q := range mta.State(g.n) {
		for to := range next(q) {
			waiting[to]++
		}
	}
	var layer []mta.State
	for q, count := range waiting {
		if count == 0 {
			layer = append(layer, mta.State(q))
		}
	}
	// Peel off the states with nothing left before them. Those that stay follow a cycle.
	layers := 0
	others := g.n
	for ; len(layer) > 0; layers++ {
		others -= len(layer)
		var freed []mta.State
		for _, q := range layer {
			for to := range next(q) {
				waiting[to]--
				if waiting[to] == 0 {
					freed = append(freed, to)
				}
			}
		}
		layer = freed
	}
	return layers + others
}
