package reduce

import (
	"slices"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/reduce/mta"
)

// A rank is all the symbols of one arity, as one tensor with an axis for the symbol. A step
// then costs what the transitions cost, and nothing of size n^k is made.
type rank struct {
	*chain
	symbols, arity int
	hole           int // the child that a step backward leads to
}

// newRank makes the tensor whose result lies along that child, or along the target for −1. Its
// vectors are the symbol's and then the children's, with the target's in place of the hole's.
func (c *compiler) newRank(symbols []mta.Symbol, hole int) rank {
	k := symbols[0].Arity
	t := newTensor(0, append([]int{c.n, len(symbols)}, slices.Repeat([]int{c.n}, k)...)...)
	index := make([]int32, k+2)
	for i, s := range symbols {
		for e := range s.Transitions() {
			index[0] = int32(e.To)
			index[1] = int32(i)
			for j, q := range e.From {
				index[2+j] = int32(q)
			}
			if hole >= 0 {
				index[0], index[2+hole] = index[2+hole], index[0]
			}
			t.add(e.Weight, index...)
		}
	}
	return rank{c.newChain(t, t.order(len(t.dims))), len(symbols), k, hole}
}

// byArity groups the symbols that have transitions.
func (c *compiler) byArity() [][]mta.Symbol {
	groups := make([][]mta.Symbol, c.a.MaxArity()+1)
	for _, s := range c.a.Symbols() {
		if s.Len() > 0 {
			groups[s.Arity] = append(groups[s.Arity], s)
		}
	}
	return slices.DeleteFunc(groups, func(group []mta.Symbol) bool { return group == nil })
}

func (c *compiler) forwardRanks() (all []rank) {
	for _, symbols := range c.byArity() {
		all = append(all, c.newRank(symbols, -1))
	}
	return all
}

func (c *compiler) backwardRanks() (all []rank) {
	for _, symbols := range c.byArity() {
		for hole := range symbols[0].Arity {
			all = append(all, c.newRank(symbols, hole))
		}
	}
	return all
}

// forward returns Σ_σ x_σ·(w_1 ⊗ … ⊗ w_k)·μ(σ). Before the first step there are no w.
func (Σ rank) forward(w []circuit.Ref) circuit.Ref {
	if len(w) < Σ.arity {
		return circuit.None
	}
	return Σ.apply(append([]circuit.Ref{Σ.coefficients(1, Σ.symbols)}, w[:Σ.arity]...)...)
}

// backward returns Σ_σ y_σ·(w_1 ⊗ … ⊗ I ⊗ … ⊗ w_k)·μ(σ)·φ as a row, with I at the hole. The holes
// can share their siblings, since each has its own y.
func (Σ rank) backward(w []circuit.Ref, φ circuit.Ref) circuit.Ref {
	vectors := slices.Concat([]circuit.Ref{Σ.coefficients(1, Σ.symbols)}, w[:Σ.hole], []circuit.Ref{φ}, w[Σ.hole:Σ.arity-1])
	return Σ.apply(vectors...)
}

// plus is the sum, where None is zero.
func (c *compiler) plus(x, y circuit.Ref) circuit.Ref {
	if x == circuit.None || y == circuit.None {
		return max(x, y)
	}
	return c.Add(x, y)
}
