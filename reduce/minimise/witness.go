package minimise

import (
	"math/big"
	"slices"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/reduce/mta"
)

// shortestWord returns a shortest word of length below the bound whose weight
// is not zero, or nil. It needs no elimination: u_l = α·Π Σ_σ r_{σ,i}·μ(σ), with
// random r, mixes the words of length l so that they cannot cancel.
func (s *system) shortestWord(below int) mta.Tree {
	if len(s.leaves) == 0 {
		return nil
	}
	φ, u := s.Transposed(s.final), s.leafRows()
	var walk []field.Matrix
	for s.Product(u, φ).IsZero() {
		walk = append(walk, u)
		if len(walk) >= below || u.IsZero() || s.ctx.Err() != nil {
			return nil
		}
		images := s.Zero(len(s.letters), s.n)
		column := s.Transposed(u)
		for i, σ := range s.letters {
			s.Transpose(images.Slice(i, i+1), s.times(&σ.w, transposed, column))
		}
		u = s.Product(s.Random(s.rng, 1, images.Rows), images)
		s.progress(float64(len(walk)) / float64(below))
	}
	// u_l·φ ≠ 0, so u_{l−1}·μ(σ)·φ ≠ 0 for some last letter σ.
	word := make([]string, len(walk))
	for l, u := range slices.Backward(walk) {
		for _, σ := range s.letters {
			if next := s.times(&σ.w, plain, φ); !s.Product(u, next).IsZero() {
				word[l], φ = σ.name, next
				break
			}
		}
	}
	return mta.Word(word...)
}

// A forest is trees whose vectors are independent, lowest first.
type forest struct {
	*system
	span    *field.Echelon
	nodes   mta.Tree
	vectors field.Matrix // μ of each node, as rows
}

// lowestTree returns a lowest tree of height below the bound whose weight is
// not zero, or nil. It is Table 1 by heights, and finds each tuple of children
// that leads out of the span from a random one that does.
func (s *system) lowestTree(below int) mta.Tree {
	f := &forest{system: s, span: s.NewEchelon(s.n), vectors: s.Zero(0, s.n)}
	leaves := s.leafRows()
	for i, σ := range s.leaves {
		if f.add(mta.Node{Symbol: σ.name}, leaves.Slice(i, i+1)) {
			return f.nodes.Subtree(len(f.nodes) - 1)
		}
	}
	symbols := slices.Concat(s.letters, s.branches)
	for h, lower := 1, 0; h < below && lower < len(f.nodes); h++ {
		lower = len(f.nodes)
		trees := f.vectors.Slice(0, lower)
		u := s.combinations(trees, maxArity(symbols), 1)
		for _, σ := range symbols {
			for s.ctx.Err() == nil {
				φ, outside := f.separate(s.Transposed(s.apply(σ, u)))
				if !outside {
					break
				}
				if f.add(f.choose(σ, slices.Clone(u), φ, trees)) {
					return f.nodes.Subtree(len(f.nodes) - 1)
				}
				u = s.combinations(trees, len(u), 1)
			}
		}
	}
	return nil
}

// add takes a tree if its vector is new, and reports whether its weight is
// nonzero. A tree with a nonzero weight is new, since all before it weigh zero.
func (f *forest) add(node mta.Node, vector field.Matrix) bool {
	if len(f.span.Insert(vector)) == 0 {
		return false
	}
	f.nodes = append(f.nodes, node)
	f.vectors = f.vectors.Append(vector)
	return !f.Product(vector, f.Transposed(f.final)).IsZero()
}

// separate returns a column φ that is zero on the span and not on the row v, if
// v lies outside it.
func (f *forest) separate(v field.Matrix) (φ field.Matrix, outside bool) {
	j := f.span.Residual(v).Leading(0)
	if j < 0 {
		return φ, false
	}
	row := f.Zero(1, f.n)
	f.PlaceCols(row, f.Transposed(f.PickCols(f.span.Rest(), []int{j})), f.span.Pivots())
	f.Set(row, 0, f.span.Free()[j], big.NewInt(-1))
	return f.Transposed(row), true
}

// choose replaces the combinations u, on which σ is not zero under φ, by trees
// with the same property. σ is linear in each child, so one at a time will do.
func (f *forest) choose(σ *symbol, u []field.Matrix, φ, trees field.Matrix) (mta.Node, field.Matrix) {
	node := mta.Node{Symbol: σ.name}
	for j := range σ.children {
		i := f.Transposed(f.Product(trees, f.hole(σ, u, j, φ))).Leading(0)
		node.Children = append(node.Children, i)
		u[j] = f.Transposed(trees.Slice(i, i+1))
	}
	return node, f.Transposed(f.apply(σ, u))
}
