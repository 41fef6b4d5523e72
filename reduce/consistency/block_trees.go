package consistency

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/acit/acit/reduce/internal/hankel"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// An application is a symbol over trees of the block, by their places in it.
type application struct {
	symbol int
	states []mta.State
	node   int // in the sample, or −1
}

// treeBlock is wordBlock for trees. The block's trees are the states, so a tree's vector says
// how its weights in all contexts combine from theirs.
func (s *Sample) treeBlock(ctx context.Context, n int) (a *mta.Automaton, rank int, err error) {
	var all []application
	table := s.treeTable()
	table.Next = func(block []application) []application {
		if len(block) == 0 {
			all = nil // the search starts again
		}
		next := s.applications(block)
		all = append(all, next...)
		return next
	}
	b, err := hankel.Find(ctx, table, n)
	rank = len(b.Pivots)
	if err != nil || !b.Closed {
		return nil, rank, err
	}
	X, err := b.Solve(ctx, all)
	if err != nil {
		return nil, rank, err
	}
	out, tables := s.builder(rank)
	for q, tree := range b.Columns {
		row, ok := s.rowOf[tree.node]
		if !ok {
			return nil, rank, nil
		}
		out.Final().Add(nil, mta.State(q), weight.FromRat(s.rows[row].weight))
		for j, u := range all {
			tables[u.symbol].Add(u.states, mta.State(q), X[q][j])
		}
	}
	a, err = out.Build()
	return a, rank, err
}

// treeTable has the contexts in which the most trees are known.
func (s *Sample) treeTable() hankel.Table[application] {
	entries := s.hankel()
	known := map[int]int{}
	byNode := map[int][]entry{}
	for _, e := range entries {
		known[e.col]++
		byNode[e.row] = append(byNode[e.row], e)
	}
	contexts := slices.SortedFunc(maps.Keys(known), func(c, d int) int { return cmp.Or(known[d]-known[c], c-d) })
	contexts = contexts[:min(len(contexts), maxBlockPrefixes)]
	place := map[int]int{}
	for i, c := range contexts {
		place[c] = i
	}
	column := func(u application) []*big.Rat {
		weights := make([]*big.Rat, len(contexts))
		for _, e := range byNode[u.node] {
			if i, ok := place[e.col]; ok {
				weights[i] = e.value
			}
		}
		return weights
	}
	return hankel.Table[application]{Rows: len(contexts), Column: column}
}

// applications returns those that use the last tree of the block, or the leaves if it has none.
func (s *Sample) applications(block []application) (next []application) {
	n := len(block)
	for i, σ := range s.symbols {
		tuples := math.Pow(float64(n), float64(σ.Arity))
		if tuples > float64(len(s.nodes)) {
			return []application{{node: -1}} // the sample cannot hold them all
		}
		for tuple := range int(tuples) {
			states := digits(tuple, n, σ.Arity)
			if n > 0 && !slices.Contains(states, mta.State(n-1)) {
				continue
			}
			children := make([]int, σ.Arity)
			for j, q := range states {
				children[j] = block[q].node
			}
			node, ok := s.nodeIndex[nodeKey(i, children)]
			if !ok {
				node = -1
			}
			next = append(next, application{i, states, node})
		}
	}
	return next
}
