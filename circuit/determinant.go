package circuit

import (
	"slices"

	"github.com/acit/acit/internal/limit"
)

// maxExpanded bounds the order of a matrix whose determinant or inverse is written out
// in products, which take n⁴ steps.
const maxExpanded = 1 << 11

// characteristic returns t with t[k] = (−1)^(k−1)·e_k for k from 1 to n, where e_k is the
// sum of the principal minors of A of order k. It has no division, and holds in every
// characteristic. This is Bird's form of Mahajan and Vinay's sum over closed walks:
//
//	X_1 = A,   X_{k+1} = μ(X_k)·A,   t[k] = trace(X_k),
//
// where μ keeps what is above the diagonal, and puts on it minus the sum of the
// diagonal further down.
func (b *Builder) characteristic(A Ref) []Ref {
	n := b.Shape(A).Rows
	b.fail(limit.Check("rows for a determinant or an inverse without division", float64(n), maxExpanded))
	if b.err != nil {
		return slices.Repeat([]Ref{None}, n+1)
	}
	I := b.Identity(n)
	above := b.ones(n, n, func(yield func(i, j int) bool) {
		for j := range n {
			for i := range j {
				yield(i, j)
			}
		}
	})
	row := b.ones(1, n, func(yield func(i, j int) bool) {
		for j := range n {
			yield(0, j)
		}
	})
	column := b.Transpose(row)

	t := make([]Ref, n+1)
	X := A
	for k := 1; k <= n; k++ {
		diagonal := b.Mul(b.Hadamard(I, X), column)
		t[k] = b.Mul(row, diagonal)
		if k < n {
			further := b.Hadamard(I, b.Mul(b.Mul(above, diagonal), row))
			X = b.Mul(b.Sub(b.Hadamard(above, X), further), A)
		}
	}
	return t
}

// Characteristic returns the coefficients c of the characteristic polynomial of the n×n
// matrix x: det(λ·I − x) = c[0]·λⁿ + … + c[n]. It uses no division.
func (b *Builder) Characteristic(x Ref) []Ref {
	b.order(x, "characteristic polynomial")
	c := b.characteristic(x)
	c[0] = b.Int(1)
	for k := 1; k < len(c); k++ {
		c[k] = b.Neg(c[k])
	}
	return c
}

// inverse is by the Cayley–Hamilton theorem: B_1 = I and B_{k+1} = A·B_k − t[k]·I
// end in A·B_n = t[n]·I, and t[n] is the determinant, up to its sign.
func (b *Builder) inverse(A Ref) Ref {
	n := b.Shape(A).Rows
	t := b.characteristic(A)
	I := b.Identity(n)
	B := I
	for k := 1; k < n; k++ {
		B = b.Sub(b.Mul(A, B), b.Mul(t[k], I))
	}
	return b.Div(B, t[n])
}

// WithoutDeterminants returns c with sums and products in place of each Det gate, for
// rings in which elimination cannot divide.
func (c *Circuit) WithoutDeterminants() (*Circuit, error) {
	if !c.Has(Det) {
		return c, nil
	}
	k := newCopier(NewBuilder(), c)
	k.all(func(r Ref) Ref {
		g := c.Gate(r)
		if g.Op != Det {
			return k.gate(r)
		}
		n := c.Shape(g.A).Rows
		last := k.characteristic(k.of[g.A])[n]
		if n%2 == 0 {
			return k.Neg(last)
		}
		return last
	})
	return k.finish()
}
