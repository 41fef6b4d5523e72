package reduce

import (
	"math/big"
	"math/bits"

	"github.com/acit/acit/circuit"
)

// nc is the construction of §4.2 for word automata. Each stage is O(log n)
// matrix products deep, and a flat product is O(log n) deep.
type nc struct{ paper }

// geometric returns I + S + … + S^(m−1), by doubling along the bits of m.
func (c *compiler) geometric(S circuit.Ref, m int) circuit.Ref {
	sum := c.Identity(c.Shape(S).Rows)
	power := S // power is S to the number of terms
	for i := bits.Len(uint(m)) - 2; i >= 0; i-- {
		sum = c.Add(sum, c.Mul(sum, power))
		power = c.Mul(power, power)
		if m>>i&1 == 1 {
			sum = c.Add(sum, power)
			power = c.Mul(power, S)
		}
	}
	return sum
}

// spaces uses b(n) = Σ_{l<n} (Σ_σ μ(σ)⊗μ(σ))^l and f(n) = (α⊗α)·b(n).
func (nc) spaces(c *compiler) (F, B circuit.Ref) {
	product := c.square()
	c.Stage("forward")
	b := c.Identity(c.n * c.n)
	if S := product.μ[1]; S != circuit.None {
		b = c.geometric(S, c.n)
	}
	F = c.Reshape(c.Mul(product.μ[0], b), c.n, c.n)
	c.Stage("backward")
	return F, c.Reshape(c.Mul(b, product.γ), c.n, c.n)
}

// rankAtMost solves Newton's identities as Csanky does. They say E = u + L·E for
// the first unit vector u and a strictly lower triangular L, so E = Σ L^i·u.
func (x nc) rankAtMost(c *compiler, d int) circuit.Ref {
	F, B := x.spaces(c)
	c.Stage("rank")
	m := d + 2
	p := c.traces(c.Mul(F, B), d+1)
	L := c.Reshape(balancedSum(c.Builder, 1, m, func(i int) circuit.Ref {
		var diagonal []circuit.Entry // (−1)^(i−1)·(k−1)!/(k−i)! in row k, column k−i
		for k := i; k < m; k++ {
			factor := new(big.Int).MulRange(int64(k-i+1), int64(k-1))
			if i%2 == 0 {
				factor.Neg(factor)
			}
			diagonal = append(diagonal, circuit.Entry{Col: k*m + k - i, Value: factor})
		}
		return c.Mul(p[i], c.Matrix(1, m*m, diagonal))
	}), m, m)
	one := big.NewInt(1)
	E := c.Matrix(m, 1, []circuit.Entry{{Value: one}})
	for terms := 1; terms < m; terms *= 2 {
		E = c.Add(E, c.Mul(L, E))
		L = c.Mul(L, L)
	}
	return c.Mul(c.Matrix(1, m, []circuit.Entry{{Col: d + 1, Value: one}}), E)
}
