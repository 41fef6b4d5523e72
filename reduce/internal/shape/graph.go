package shape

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

// An edge is a transition without its symbol and its weight.
type edge struct {
	from []mta.State
	to   mta.State
}

// A graph has the edges of an automaton, by their children and by their targets.
type graph struct {
	n          int
	edges      []edge
	uses, into index
}

func newGraph(a *mta.Automaton) *graph {
	total := 0
	for _, s := range a.Symbols() {
		total += s.Len()
	}
	g := &graph{n: a.States(), edges: make([]edge, 0, total)}
	for _, s := range a.Symbols() {
		for t := range s.Transitions() {
			g.edges = append(g.edges, edge{t.From, t.To})
		}
	}
	g.uses = newIndex(g.n, func(yield func(mta.State, int32) bool) {
		for i, e := range g.edges {
			for _, q := range e.from {
				yield(q, int32(i))
			}
		}
	})
	g.into = newIndex(g.n, func(yield func(mta.State, int32) bool) {
		for i, e := range g.edges {
			yield(e.to, int32(i))
		}
	})
	return g
}

// lowest returns the height of the lowest tree that reaches each state, or −1.
func (g *graph) lowest() []int {
	height := slices.Repeat([]int{-1}, g.n)
	missing := make([]int32, len(g.edges)) // children not yet reached
	var queue []mta.State
	reach := func(q mta.State, h int) {
		if height[q] < 0 {
			height[q] = h
			queue = append(queue, q)
		}
	}
	for i, e := range g.edges {
		missing[i] = int32(len(e.from))
		if missing[i] == 0 {
			reach(e.to, 0)
		}
	}
	// States leave the queue by ascending height, so an edge's last child is its highest.
	for next := 0; next < len(queue); next++ { //nolint:intrange // the queue grows
		q := queue[next]
		for _, i := range g.uses.of(q) {
			missing[i]--
			if missing[i] == 0 {
				reach(g.edges[i].to, height[q]+1)
			}
		}
	}
	return height
}
