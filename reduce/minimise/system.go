package minimise

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/reduce/mta"
)

// A system is an automaton modulo a prime. Its symbols act on many vectors at
// once, as the columns of a matrix. Once its context is done, its methods return
// early with results that mean nothing.
type system struct {
	*field.Field
	ctx      context.Context
	rng      *rand.Rand
	progress func(done float64)

	n                         int
	leaves, letters, branches []*symbol // of arity 0, 1, and more
	final                     field.Matrix
}

// A symbol is W, the nonzero rows of μ(σ), and the children that each stands
// for. For a letter, W is all of μ(σ).
type symbol struct {
	name     string
	children [][]int // by child, then by row
	w        operator
	holes    []operator // row to j-th child
}

// An operator is an integer matrix, prepared for a product from either side
// when it is first used so.
type operator struct {
	rows, cols int
	entries    []field.Entry
	prepared   [2]struct {
		sparse *field.Sparse
		dense  field.Matrix
	}
}

// smallInts saves an allocation for most weights.
var smallInts = func() (table [256]big.Int) {
	for i := range table {
		table[i].SetInt64(int64(i - 128))
	}
	return table
}()

func integer(t mta.Transition) *big.Int {
	n, ok := t.Weight.Int64()
	switch {
	case !ok:
		return t.Weight.Rat().Num()
	case -128 <= n && n < 128:
		return &smallInts[n+128]
	default:
		return big.NewInt(n)
	}
}

// newSystem reduces an automaton with integer weights.
func newSystem(ctx context.Context, a *mta.Automaton, f *field.Field, rng *rand.Rand, progress func(float64)) *system {
	s := &system{Field: f, ctx: ctx, rng: rng, progress: progress, n: a.States(), final: f.Zero(1, a.States())}
	for t := range a.Final().Transitions() {
		f.Set(s.final, 0, int(t.To), integer(t))
	}
	for _, σ := range a.Symbols() {
		if group := [...]*[]*symbol{&s.leaves, &s.letters, &s.branches}[min(σ.Arity, 2)]; σ.Len() > 0 {
			*group = append(*group, newSymbol(σ, s.n))
		}
	}
	return s
}

func newSymbol(σ mta.Symbol, n int) *symbol {
	out := &symbol{name: σ.Name, children: make([][]int, σ.Arity), w: operator{cols: n, entries: make([]field.Entry, 0, σ.Len())}}
	for row, t := range σ.Rows() {
		if σ.Arity == 1 {
			row = int(t.From[0])
			out.w.rows = n
		} else if row == out.w.rows {
			out.w.rows++
			for j, q := range t.From {
				out.children[j] = append(out.children[j], int(q))
			}
		}
		out.w.entries = append(out.w.entries, field.Entry{Row: row, Col: int(t.To), Value: integer(t)})
	}
	if σ.Arity == 1 {
		out.children[0] = field.Range(0, n)
	}
	one := big.NewInt(1)
	for _, states := range out.children {
		hole := operator{rows: len(states), cols: n}
		for row, q := range states {
			hole.entries = append(hole.entries, field.Entry{Row: row, Col: q, Value: one})
		}
		out.holes = append(out.holes, hole)
	}
	return out
}

// A side says whether an operator M or its transpose multiplies.
type side int

const (
	plain side = iota
	transposed
)

// times returns M·x or Mᵀ·x.
func (s *system) times(m *operator, how side, x field.Matrix) field.Matrix {
	p := &m.prepared[how]
	if p.sparse == nil {
		rows, cols, entries := m.rows, m.cols, m.entries
		if how == transposed {
			rows, cols, entries = cols, rows, slices.Clone(entries)
			for i, e := range entries {
				entries[i].Row = e.Col
				entries[i].Col = e.Row
			}
		}
		p.sparse = field.NewSparse(rows, cols, entries)
		if !p.sparse.Pays() {
			p.dense = s.Constant(s.Zero(rows, cols), entries)
		}
	}
	if !p.sparse.Pays() {
		return s.Product(p.dense, x)
	}
	out := s.Zero(p.sparse.Rows, x.Cols)
	s.MulSparse(out, p.sparse, x, true)
	return out
}

// onRows multiplies each row of product by the weights that the vectors u give
// to that row's children, but for child skip.
func (s *system) onRows(product field.Matrix, σ *symbol, u []field.Matrix, skip int) field.Matrix {
	for j, states := range σ.children {
		if j != skip {
			factor := u[j].PickRows(states)
			s.Hadamard(factor, factor, product)
			product = factor
		}
	}
	return product
}

// apply returns (u_1 ⊗ … ⊗ u_k)·μ(σ) for each column, for k ≥ 1.
func (s *system) apply(σ *symbol, u []field.Matrix) field.Matrix {
	return s.times(&σ.w, transposed, s.onRows(u[0].PickRows(σ.children[0]), σ, u, 0))
}

// hole returns (u_1 ⊗ … ⊗ I ⊗ … ⊗ u_k)·μ(σ)·φ for each column, with I at child j.
func (s *system) hole(σ *symbol, u []field.Matrix, j int, φ field.Matrix) field.Matrix {
	return s.times(&σ.holes[j], transposed, s.onRows(s.times(&σ.w, plain, φ), σ, u, j))
}

// leafRows returns μ(σ) for each leaf, as rows.
func (s *system) leafRows() field.Matrix {
	rows := s.Zero(len(s.leaves), s.n)
	for i, σ := range s.leaves {
		s.Load(rows.Slice(i, i+1), σ.w.entries)
	}
	return rows
}

// scaled returns x with each column times a random number of its own.
func (s *system) scaled(x field.Matrix) field.Matrix {
	out := s.Random(s.rng, 1, x.Cols).PickRows(make([]int, x.Rows))
	s.Hadamard(out, out, x)
	return out
}

// combinations returns k matrices, each with that many random combinations of
// the rows as its columns.
func (s *system) combinations(rows field.Matrix, k, count int) []field.Matrix {
	u := make([]field.Matrix, k)
	for j := range u {
		u[j] = s.Transposed(s.Product(s.Random(s.rng, count, rows.Rows), rows))
	}
	return u
}

func maxArity(symbols []*symbol) (k int) {
	for _, σ := range symbols {
		k = max(k, len(σ.children))
	}
	return k
}
