// Package oracle is what the tests compare with: automata as dense matrices of
// big.Rat, by the paper's definitions and with none of the product's algorithms.
package oracle

import (
	"math/big"
	"slices"
)

// A Vector is a row of rationals.
type Vector []*big.Rat

// A Matrix is its rows.
type Matrix []Vector

// A Symbol has a matrix of n^Arity rows. In a word automaton the first symbol is
// α, and has no name.
type Symbol struct {
	Name  string
	Arity int
	Mu    Matrix
}

// An Automaton is (n, Σ, μ, γ).
type Automaton struct {
	N       int
	Symbols []Symbol
	Final   Vector
}

// A Tree is a symbol, by index, over its children. In a context, nil is the hole.
type Tree struct {
	Symbol   int
	Children []*Tree
}

// plug returns the context c with t in its hole.
func (c *Tree) plug(t *Tree) *Tree {
	if c == nil {
		return t
	}
	out := &Tree{Symbol: c.Symbol}
	for _, child := range c.Children {
		out.Children = append(out.Children, child.plug(t))
	}
	return out
}

func dot(u, v Vector) *big.Rat {
	sum := new(big.Rat)
	for i := range u {
		if u[i].Sign()*v[i].Sign() != 0 {
			sum.Add(sum, new(big.Rat).Mul(u[i], v[i]))
		}
	}
	return sum
}

func (m Matrix) column(j int) (v Vector) {
	for _, row := range m {
		v = append(v, row[j])
	}
	return v
}

// times returns m·other, which has that many columns.
func (m Matrix) times(other Matrix, cols int) Matrix {
	out := make(Matrix, len(m))
	for j := range cols {
		column := other.column(j)
		for i, row := range m {
			out[i] = append(out[i], dot(row, column))
		}
	}
	return out
}

// mu returns μ(t), where a hole has the given vector.
func (a Automaton) mu(t *Tree, hole Vector) Vector {
	if t == nil {
		return hole
	}
	kronecker := map[int]*big.Rat{0: big.NewRat(1, 1)} // its nonzero entries
	for _, child := range t.Children {
		next := map[int]*big.Rat{}
		for q, y := range a.mu(child, hole) {
			for row, x := range kronecker {
				if y.Sign() != 0 {
					next[row*a.N+q] = new(big.Rat).Mul(x, y)
				}
			}
		}
		kronecker = next
	}
	var factors Vector
	var rows Matrix
	for row, x := range kronecker {
		factors = append(factors, x)
		rows = append(rows, a.Symbols[t.Symbol].Mu[row])
	}
	return Matrix{factors}.times(rows, a.N)[0]
}

// Weight returns μ(t)·γ.
func (a Automaton) Weight(t *Tree) *big.Rat { return dot(a.mu(t, nil), a.Final) }

// covector returns μ(c)·γ.
func (a Automaton) covector(c *Tree) (v Vector) {
	for q := range a.N {
		unit := slices.Repeat(Vector{new(big.Rat)}, a.N)
		unit[q] = big.NewRat(1, 1)
		v = append(v, dot(a.mu(c, unit), a.Final))
	}
	return v
}

// Rank is by Gaussian elimination.
func (m Matrix) Rank() (rank int) {
	m = slices.Clone(m)
	for i, row := range m {
		j := slices.IndexFunc(row, func(x *big.Rat) bool { return x.Sign() != 0 })
		if j < 0 {
			continue
		}
		rank++
		for k := i + 1; k < len(m); k++ {
			factor := new(big.Rat).Quo(m[k][j], row[j])
			next := make(Vector, len(row))
			for l := range row {
				next[l] = new(big.Rat).Mul(factor, row[l])
				next[l].Sub(m[k][l], next[l])
			}
			m[k] = next
		}
	}
	return rank
}
