package reduce

import (
	"math"

	"github.com/acit/acit/circuit"
)

// gram is Proposition 3.9 with f(l) and b(l)·(γ⊗γ) read as the n×n matrices
//
//	F_l = Σ μ(t)ᵀ·μ(t)          over the trees t of height below l,
//	B_l = Σ μ(c)·γ·γᵀ·μ(c)ᵀ     over the contexts c of depth below l,
//
// so that the product automaton is never built.
type gram struct{}

// forward returns F = F_n, where F_{l+1} = Σ_σ μ(σ)ᵀ·F_l^{⊗k}·μ(σ).
func (c *compiler) forward(symbols []contraction) (F circuit.Ref) {
	c.Stage("forward")
	leaves := c.leaves()
	F1 := c.Mul(c.Transpose(leaves), leaves)
	F = F1
	for l := 1; l < c.n && c.going(); l++ {
		next := F1
		for _, σ := range symbols {
			next = σ.addForward(next, F)
		}
		F = next
	}
	return F
}

// backward returns B = B_steps, where B_{l+1} = γ·γᵀ + Σ_σ Σ_j S_{σ,j}(B_l). S_{σ,j}
// contracts two copies of μ(σ) through B_l on the target and through F on every
// child but the j-th. The paper takes its step at the other end of the context;
// both sum the powers of one matrix.
func (c *compiler) backward(symbols []contraction, F circuit.Ref, steps int) (B circuit.Ref) {
	c.Stage("backward")
	γ := c.final()
	B1 := c.Mul(γ, c.Transpose(γ))
	for _, σ := range symbols {
		σ.fixSiblings(F)
	}
	B = B1
	for l := 1; l < steps && c.going(); l++ {
		next := B1
		for _, σ := range symbols {
			next = σ.addBackward(next, B)
		}
		B = next
	}
	return B
}

func (gram) spaces(c *compiler) (F, B circuit.Ref) {
	symbols := c.contractions()
	F = c.forward(symbols)
	return F, c.backward(symbols, F, c.n)
}

// rankAtMost needs one coefficient only. F and B are positive semidefinite, so
// F·B is diagonalisable with eigenvalues ≥ 0, and its rank is at most d exactly
// when their elementary symmetric polynomial e_{d+1} is 0. B_{d+1} does as well as
// B: the contexts' span grows with each step until it stops for good.
func (gram) rankAtMost(c *compiler, d int) circuit.Ref {
	if d == 0 {
		// The series is zero exactly when γᵀ·F·γ, a sum of its squares, is.
		F := c.forward(c.contractions())
		c.Stage("rank")
		γ := c.final()
		return c.Mul(c.Mul(c.Transpose(γ), F), γ)
	}
	symbols := c.contractions()
	F := c.forward(symbols)
	B := c.backward(symbols, F, d+1)
	c.Stage("rank")
	return c.newton(c.traces(c.Mul(F, B), d+1))[d+1]
}

func (gram) size(c *compiler, d int) (gates, entries float64) {
	entries = float64(c.n) * float64(c.n) * (6 + math.Sqrt(float64(d)))
	for _, s := range c.a.Symbols() {
		entries += float64(s.Arity+2) * c.choose(s).largest
	}
	return c.gramGates(d), entries
}
