package field

import "slices"

// A Gather multiplies rows by an integer matrix on their right, entry by entry. It
// serves where the rows are too few to fill a vector once they are transposed.
type Gather struct {
	// passes each add at most weightBudget to any column, and are then reduced.
	passes [][]gatherTerm
	// picks says that each column is a copy of one entry, and needs no reduction.
	picks bool
}

type gatherTerm struct{ from, to, weight int32 }

// Gather returns the product with the transpose of s, or nil if s has large weights.
func (s *Sparse) Gather() *Gather {
	if s.large != nil {
		return nil
	}
	g := &Gather{passes: make([][]gatherTerm, 1), picks: true}
	for to := range s.Rows {
		terms := s.small[s.start[to]:s.start[to+1]]
		g.picks = g.picks && len(terms) == 1 && terms[0].weight == 1
		pass := 0
		var size int64
		for _, t := range terms {
			weight := max(t.weight, -t.weight)
			if size+weight > weightBudget {
				pass++
				size = 0
			}
			size += weight
			if pass == len(g.passes) {
				g.passes = append(g.passes, nil)
			}
			g.passes[pass] = append(g.passes[pass], gatherTerm{int32(t.row), int32(to), int32(t.weight)})
		}
	}
	return g
}

// MulGather sets dst to x times the matrix of g. They must not overlap.
func (f *Field) MulGather(dst, x Matrix, g *Gather) {
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	w.row = slices.Grow(w.row[:0], dst.pitch())[:dst.pitch()]
	for i := range x.Rows {
		var base []uint64
		for _, terms := range g.passes {
			sums := w.row
			if g.picks {
				sums = dst.row(i)
			}
			clear(sums)
			for l := range f.limbs {
				to, from := sums[l*dst.stride:], x.row(i)[l*x.stride:]
				for _, t := range terms {
					to[t.to] += uint64(t.weight) * from[t.from]
				}
			}
			if !g.picks {
				f.sumRow(dst.row(i), base, sums, plus)
				base = dst.row(i)
			}
		}
	}
}
