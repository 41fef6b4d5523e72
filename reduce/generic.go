package reduce

import (
	"github.com/acit/acit/circuit"
)

// generic is saturation with no branch: a step whose coefficients are fresh variables
// leaves a space unless the space is closed. It is not in the paper; docs/paper.md
// proves it. All vectors are rows here, γ too.
type generic struct{}

// rankAtMost returns det(R·Uᵀ). The rows of U are d + 1 steps backward, which have rank
// min(d + 1, r) on the forward space, and those of R are d + 1 generic vectors of it.
func (generic) rankAtMost(c *compiler, d int) circuit.Ref {
	ranks := c.ranks()
	k := max(1, c.a.MaxArity())

	// v_i = Σ_σ x_σ·(w_1 ⊗ … ⊗ w_k)·μ(σ), with each w_j a generic combination of v_1..v_{i−1}.
	c.Stage("forward")
	V := c.newSequence(k)
	for i := 0; i < c.n && c.going(); i++ {
		w := V.next()
		v := circuit.None
		for _, Σ := range ranks {
			v = c.plus(v, Σ.forward(w))
		}
		V.add(v)
	}

	// u_i = Σ_σ Σ_j y_{σ,j}·(w_1 ⊗ … ⊗ I ⊗ … ⊗ w_k)·μ(σ)·φ, with I at child j, each w a
	// generic combination of all the v, and φ one of u_1..u_{i−1}.
	c.Stage("backward")
	U := c.newSequence(1)
	U.add(c.constant(1, c.n, cellsOf(c.a.Final(), c.n)))
	siblings := V.draws(d)
	for i := 0; i < d && c.going(); i++ {
		φ := U.next()[0]
		w := siblings()
		u := circuit.None
		for _, Σ := range ranks {
			u = c.plus(u, Σ.backward(w, φ))
		}
		U.add(u)
	}

	c.Stage("rank")
	R := V.combinations(d + 1)
	return c.Det(c.Mul(R, c.Transpose(U.matrix())))
}

func (generic) size(c *compiler, d int) (gates, entries float64) {
	const gatesPerAxis = 12 // in one step, with its share of the combinations
	n := float64(c.n)
	k := float64(c.a.MaxArity() + 1)
	gates = gatesPerAxis * (n*k*k + float64(d)*k*k*k)
	return gates, n * ((k+2)*n + (k+3)*float64(d))
}
