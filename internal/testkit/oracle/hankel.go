package oracle

import "slices"

// tuples returns all lists of k trees.
func tuples(trees []*Tree, k int) [][]*Tree {
	if k == 0 {
		return [][]*Tree{nil}
	}
	var all [][]*Tree
	for _, rest := range tuples(trees, k-1) {
		for _, t := range trees {
			all = append(all, append(slices.Clip(rest), t))
		}
	}
	return all
}

// above returns each symbol over each tuple of the trees.
func (a Automaton) above(trees []*Tree) (all []*Tree) {
	for i, s := range a.Symbols {
		for _, children := range tuples(trees, s.Arity) {
			all = append(all, &Tree{i, children})
		}
	}
	return all
}

// deeper returns the hole, and each context with a symbol put in its hole, over a
// new hole and some of the trees.
func (a Automaton) deeper(contexts, trees []*Tree) []*Tree {
	all := []*Tree{nil}
	for _, c := range contexts {
		for i, s := range a.Symbols {
			for j := range s.Arity {
				for _, siblings := range tuples(trees, s.Arity-1) {
					all = append(all, c.plug(&Tree{i, slices.Insert(slices.Clone(siblings), j, nil)}))
				}
			}
		}
	}
	return all
}

// Trees returns all the trees of height below h.
func (a Automaton) Trees(h int) (trees []*Tree) {
	for range h {
		trees = a.above(trees)
	}
	return trees
}

// independent keeps each tree whose vector is independent of those kept before it.
func (a Automaton) independent(trees []*Tree, vector func(*Tree) Vector) (kept []*Tree) {
	var basis Matrix
	for i := 0; i < len(trees) && len(kept) < a.N; i++ {
		next := append(slices.Clone(basis), vector(trees[i]))
		if next.Rank() == len(next) {
			basis = next
			kept = append(kept, trees[i])
		}
	}
	return kept
}

// higher takes trees whose vectors span those of all trees below some height, and
// returns such trees for the next height.
func (a Automaton) higher(trees []*Tree) []*Tree {
	return a.independent(append(trees, a.above(trees)...), func(t *Tree) Vector { return a.mu(t, nil) })
}

// Dimensions returns the rank of a Hankel block whose trees and contexts span the
// forward and the backward space, and the dimensions of those.
func (a Automaton) Dimensions() (minimal, forward, backward int) {
	var trees, contexts []*Tree
	for range a.N {
		trees = a.higher(trees)
	}
	for range a.N {
		contexts = a.independent(append(contexts, a.deeper(contexts, trees)...), a.covector)
	}
	hankel := make(Matrix, len(trees))
	for i, t := range trees {
		for _, c := range contexts {
			hankel[i] = append(hankel[i], a.Weight(c.plug(t)))
		}
	}
	return hankel.Rank(), len(trees), len(contexts)
}

// Dimension returns the minimal dimension.
func (a Automaton) Dimension() int {
	minimal, _, _ := a.Dimensions()
	return minimal
}

// FB returns the product of the sums in Proposition 3.9, term by term: over all
// trees of height below n, and all contexts of depth below n around such trees.
func (a Automaton) FB() Matrix {
	trees := a.Trees(a.N)
	contexts := []*Tree(nil)
	for range a.N {
		contexts = a.deeper(contexts, trees)
	}
	gram := func(trees []*Tree, vector func(*Tree) Vector) Matrix {
		var rows, columns Matrix
		for _, t := range trees {
			rows = append(rows, vector(t))
		}
		for q := range a.N {
			columns = append(columns, rows.column(q))
		}
		return columns.times(rows, a.N)
	}
	return gram(trees, func(t *Tree) Vector { return a.mu(t, nil) }).times(gram(contexts, a.covector), a.N)
}
