package reduce

import (
	"cmp"
	"fmt"
	"iter"
	"math/big"
	"slices"
	"sync"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// A cell is an entry of a matrix of weights.
type cell struct {
	row, col int
	weight   weight.Weight
}

// power returns n^k.
func power(n, k int) int {
	p := 1
	for range k {
		p *= n
	}
	return p
}

// cellsOf returns the entries of μ(s) in an automaton of n states.
func cellsOf(s mta.Symbol, n int) []cell {
	cells := make([]cell, 0, s.Len())
	for t := range s.Transitions() {
		row := 0
		for _, q := range t.From {
			row = row*n + int(q)
		}
		cells = append(cells, cell{row, int(t.To), t.Weight})
	}
	return cells
}

// leafSquares returns F_1 = Σ μ(σ)ᵀ·μ(σ) over the nullary symbols. A grammar has thousands,
// each with a few weights, and those are multiplied out here, as they are in A×A.
func (c *compiler) leafSquares() circuit.Ref {
	var rows []cell
	leaves := c.leaves()
	products := 0
	for i, s := range leaves {
		for t := range s.Transitions() {
			rows = append(rows, cell{i, int(t.To), t.Weight})
		}
		products += s.Len() * s.Len()
	}
	if products < len(leaves)*c.n {
		return c.constant(c.n, c.n, c.squares(leaves, func(p, q mta.State) (int, int, bool) { return int(p), int(q), true }))
	}
	M := c.constant(max(len(leaves), 1), c.n, rows)
	return c.Mul(c.Transpose(M), M)
}

// leaves returns the nullary symbols that have transitions.
func (c *compiler) leaves() []mta.Symbol {
	return slices.DeleteFunc(slices.Clone(c.a.Symbols()), func(s mta.Symbol) bool { return s.Arity > 0 || s.Len() == 0 })
}

// squares returns the entries of Σ μ(σ)ᵀ·μ(σ) over some nullary symbols, each where place puts it.
func (c *compiler) squares(symbols []mta.Symbol, place func(p, q mta.State) (row, col int, wanted bool)) (cells []cell) {
	at := map[[2]int]int{}
	for _, s := range symbols {
		for x := range s.Transitions() {
			for y := range s.Transitions() {
				row, col, wanted := place(x.To, y.To)
				if !wanted {
					continue
				}
				i, ok := at[[2]int{row, col}]
				if !ok {
					i = len(cells)
					at[[2]int{row, col}] = i
					cells = append(cells, cell{row: row, col: col})
				}
				cells[i].weight = cells[i].weight.Add(c.times(x.Weight, y.Weight))
			}
		}
	}
	return cells
}

// times returns the weight of a transition of A×A.
func (c *compiler) times(x, y weight.Weight) weight.Weight {
	w, err := x.TryMul(y)
	c.err = cmp.Or(c.err, err)
	return w
}

// ones returns the constant with a 1 in each of that many places.
func (c *compiler) ones(rows, cols, count int, place func(i int) (row, col int)) circuit.Ref {
	one := big.NewInt(1)
	entries := make([]circuit.Entry, count)
	for i := range entries {
		row, col := place(i)
		entries[i] = circuit.Entry{Row: row, Col: col, Value: one}
	}
	return c.Matrix(rows, cols, entries)
}

// linear returns the map x ↦ x·M on rows. It costs the entries of M, even if some have parameters.
// There are at most count of them.
func (c *compiler) linear(rows, cols, count int, cells iter.Seq[cell]) func(x circuit.Ref) circuit.Ref {
	numbers := make([]circuit.Entry, 0, count)
	var others, values []cell
	for e := range cells {
		if x := c.integer(e.weight); x != nil {
			numbers = append(numbers, circuit.Entry{Row: e.row, Col: e.col, Value: x})
		} else {
			values = append(values, cell{0, len(others), e.weight})
			others = append(others, e)
		}
	}
	M := c.Matrix(rows, cols, numbers)
	if len(others) == 0 {
		return func(x circuit.Ref) circuit.Ref { return c.Mul(x, M) }
	}
	pick := c.ones(rows, len(others), len(others), func(i int) (int, int) { return others[i].row, i })
	sum := c.ones(len(others), cols, len(others), func(i int) (int, int) { return i, others[i].col })
	weights := c.constant(1, len(others), values)
	return func(x circuit.Ref) circuit.Ref {
		return c.Add(c.Mul(x, M), c.Mul(c.Hadamard(c.Mul(x, pick), weights), sum))
	}
}

// final returns the column γ.
func (c *compiler) final() circuit.Ref {
	return c.constant(c.n, 1, transposed(cellsOf(c.a.Final(), c.n)))
}

func transposed(cells []cell) []cell {
	out := make([]cell, len(cells))
	for i, e := range cells {
		out[i] = cell{e.col, e.row, e.weight}
	}
	return out
}

// A transposable is a matrix and its transpose, each made a constant when it is
// first used: only a constant is multiplied as sparse.
type transposable struct{ M, T func() circuit.Ref }

func (c *compiler) pair(rows, cols int, cells []cell) transposable {
	return transposable{
		M: sync.OnceValue(func() circuit.Ref { return c.constant(rows, cols, cells) }),
		T: sync.OnceValue(func() circuit.Ref { return c.constant(cols, rows, transposed(cells)) }),
	}
}

// constant returns a matrix of weights with integer coefficients: a constant gate, plus the
// row of their monomials in the parameters times another.
func (c *compiler) constant(rows, cols int, cells []cell) circuit.Ref {
	numbers := make([]circuit.Entry, 0, len(cells))
	var coefficients []circuit.Entry
	var monomials [][]weight.Power
	monomialOf := map[string]int{}
	for _, e := range cells {
		if x := c.integer(e.weight); x != nil {
			numbers = append(numbers, circuit.Entry{Row: e.row, Col: e.col, Value: x})
			continue
		}
		for _, t := range e.weight.Terms() {
			if len(t.Powers) == 0 {
				numbers = append(numbers, circuit.Entry{Row: e.row, Col: e.col, Value: t.Coefficient.Num()})
				continue
			}
			key := fmt.Sprint(t.Powers)
			if _, ok := monomialOf[key]; !ok {
				monomialOf[key] = len(monomials)
				monomials = append(monomials, t.Powers)
			}
			coefficients = append(coefficients, circuit.Entry{Row: monomialOf[key], Col: e.row*cols + e.col, Value: t.Coefficient.Num()})
		}
	}
	M := c.Matrix(rows, cols, numbers)
	if len(monomials) == 0 {
		return M
	}
	return c.Add(M, c.Reshape(c.Mul(c.monomials(monomials), c.Matrix(len(monomials), rows*cols, coefficients)), rows, cols))
}

// integer returns w, or nil if it has parameters. Small ones share their memory.
func (c *compiler) integer(w weight.Weight) *big.Int {
	n, ok := w.Int64()
	switch {
	case ok && uint64(n) < uint64(len(c.naturals)):
		return c.naturals[n].SetInt64(n)
	case ok:
		return big.NewInt(n)
	case w.Rat() != nil:
		return w.Rat().Num()
	default:
		return nil
	}
}

// monomials returns them as a row. It joins halves by products, since version 1 of the
// format cannot put blocks side by side.
func (c *compiler) monomials(all [][]weight.Power) circuit.Ref {
	if len(all) == 1 {
		product := circuit.None
		for _, p := range all[0] {
			product = c.hadamard(product, c.Pow(c.Var(p.Parameter), big.NewInt(int64(p.Exponent))))
		}
		return product
	}
	placed := func(lo, hi int) circuit.Ref {
		return c.Mul(c.monomials(all[lo:hi]), c.selected(selection{rows: len(all), cols: hi - lo, run: 1, first: lo, transposed: true}))
	}
	return c.Add(placed(0, len(all)/2), placed(len(all)/2, len(all)))
}

// balancedSum returns term(lo) + … + term(hi−1), in logarithmic depth.
func balancedSum(b *circuit.Builder, lo, hi int, term func(i int) circuit.Ref) circuit.Ref {
	if hi-lo == 1 {
		return term(lo)
	}
	return b.Add(balancedSum(b, lo, (lo+hi)/2, term), balancedSum(b, (lo+hi)/2, hi, term))
}
