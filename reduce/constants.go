package reduce

import (
	"fmt"
	"math/big"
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

// leaves returns the matrix with a row μ(σ) for each nullary symbol.
func (c *compiler) leaves() circuit.Ref {
	var cells []cell
	rows := 0
	for _, s := range c.a.Symbols() {
		if s.Arity == 0 && s.Len() > 0 {
			for t := range s.Transitions() {
				cells = append(cells, cell{rows, int(t.To), t.Weight})
			}
			rows++
		}
	}
	return c.constant(max(rows, 1), c.n, cells)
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

// constant returns a matrix of weights with integer coefficients: a constant
// gate, plus another times each monomial in the parameters.
func (c *compiler) constant(rows, cols int, cells []cell) circuit.Ref {
	var numbers []circuit.Entry
	var monomials [][]weight.Power
	coefficients := map[string][]circuit.Entry{}
	for _, e := range cells {
		if n, ok := e.weight.Int64(); ok {
			numbers = append(numbers, circuit.Entry{Row: e.row, Col: e.col, Value: big.NewInt(n)})
			continue
		}
		for _, t := range e.weight.Terms() {
			if len(t.Powers) == 0 {
				numbers = append(numbers, circuit.Entry{Row: e.row, Col: e.col, Value: t.Coefficient.Num()})
				continue
			}
			key := fmt.Sprint(t.Powers)
			if coefficients[key] == nil {
				monomials = append(monomials, t.Powers)
			}
			coefficients[key] = append(coefficients[key], circuit.Entry{Col: e.row*cols + e.col, Value: t.Coefficient.Num()})
		}
	}
	M := c.Matrix(rows, cols, numbers)
	if len(monomials) == 0 {
		return M
	}
	return c.Add(M, c.Reshape(balancedSum(c.Builder, 0, len(monomials), func(i int) circuit.Ref {
		product := circuit.None
		for _, p := range monomials[i] {
			product = c.hadamard(product, c.Pow(c.Var(p.Parameter), big.NewInt(int64(p.Exponent))))
		}
		return c.Mul(product, c.Matrix(1, rows*cols, coefficients[fmt.Sprint(monomials[i])]))
	}), rows, cols))
}

// balancedSum returns term(lo) + … + term(hi−1), in logarithmic depth.
func balancedSum(b *circuit.Builder, lo, hi int, term func(i int) circuit.Ref) circuit.Ref {
	if hi-lo == 1 {
		return term(lo)
	}
	return b.Add(balancedSum(b, lo, (lo+hi)/2, term), balancedSum(b, (lo+hi)/2, hi, term))
}
