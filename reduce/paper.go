package reduce

import (
	"math"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/reduce/mta"
)

// paper is the reduction as printed: Proposition 3.9 on the product automaton,
// then Lemma 5.3. It is the reference for gram.
type paper struct{}

// A squared is the product automaton A×A as gates.
type squared struct {
	μ []circuit.Ref // the sum of μ′(σ) over the symbols of arity k, or None
	γ circuit.Ref   // γ⊗γ
}

func (c *compiler) square() squared {
	product, err := mta.Product(c.ctx, c.a, c.a)
	N := c.n * c.n
	out := squared{make([]circuit.Ref, c.a.MaxArity()+2), circuit.None}
	for k := range out.μ {
		out.μ[k] = circuit.None
	}
	c.err = err
	if err != nil {
		return out
	}
	out.μ[0] = c.Matrix(1, N, nil)
	for k := range out.μ {
		var terms []circuit.Ref
		for _, s := range product.Symbols() {
			if s.Arity == k && s.Len() > 0 {
				terms = append(terms, c.constant(power(N, k), N, cellsOf(s, N)))
			}
		}
		if len(terms) > 0 {
			out.μ[k] = balancedSum(c.Builder, 0, len(terms), func(i int) circuit.Ref { return terms[i] })
		}
	}
	out.γ = c.constant(N, 1, transposed(cellsOf(product.Final(), N)))
	return out
}

// plug returns (f ⊗ … ⊗ I ⊗ … ⊗ f)·μ, with the identity in place of child hole,
// or f^{⊗k}·μ if hole is −1. It takes the factors one axis at a time.
func (c *compiler) plug(f, μ circuit.Ref, k, hole int) circuit.Ref {
	N, T := c.n*c.n, μ
	for j := range k {
		s := c.Shape(T)
		T = c.Reshape(T, N, s.Rows*s.Cols/N)
		if j == hole {
			T = c.Transpose(T)
		} else {
			T = c.Mul(f, T)
		}
	}
	if hole < 0 {
		return T
	}
	return c.Transpose(c.Reshape(T, N, N))
}

func (paper) spaces(c *compiler) (F, B circuit.Ref) {
	product := c.square()
	c.Stage("forward")
	f := product.μ[0]
	for l := 1; l < c.n && c.going(); l++ {
		next := product.μ[0]
		for k, μ := range product.μ {
			if k > 0 && μ != circuit.None {
				next = c.Add(next, c.plug(f, μ, k, -1))
			}
		}
		f = next
	}
	F = c.Reshape(f, c.n, c.n)

	// By the mixed-product property, (f ⊗ … ⊗ b(l) ⊗ … ⊗ f)·μ′ = b(l)·plug(f, μ′).
	c.Stage("backward")
	I := c.Identity(c.n * c.n)
	S := c.Matrix(c.n*c.n, c.n*c.n, nil)
	for k, μ := range product.μ {
		for j := 0; j < k && μ != circuit.None; j++ {
			S = c.Add(S, c.plug(f, μ, k, j))
		}
	}
	b := I
	for l := 1; l < c.n && c.going(); l++ {
		b = c.Add(I, c.Mul(b, S))
	}
	return F, c.Reshape(c.Mul(b, product.γ), c.n, c.n)
}

// rankAtMost joins the n−d lowest coefficients of the characteristic polynomial
// of MᵀM, which are ±e_{d+1}, …, ±e_n, by a sum of squares.
func (p paper) rankAtMost(c *compiler, d int) circuit.Ref {
	F, B := p.spaces(c)
	c.Stage("rank")
	M := c.Mul(F, B)
	E := c.newton(c.traces(c.Mul(c.Transpose(M), M), c.n))
	return balancedSum(c.Builder, d+1, c.n+1, func(k int) circuit.Ref { return c.Mul(E[k], E[k]) })
}

// entries counts μ′ as a matrix, and at 120 bytes a transition as a list.
func (paper) size(c *compiler, d int) (gates, entries float64) {
	N := float64(c.n) * float64(c.n)
	entries = 4 * N * N
	for _, s := range c.a.Symbols() {
		if s.Len() > 0 {
			entries += 3*math.Pow(N, float64(s.Arity+1)) + 15*float64(s.Len())*float64(s.Len())
		}
	}
	return newtonGates(d) + c.stepGates(2*c.n), entries
}
