package reduce

import (
	"math"
	"math/big"

	"github.com/acit/acit/circuit"
)

// traces returns p with p[i] = trace(M^i) for i from 1 to m. Baby steps M^b and
// giant steps M^(a·s) take about 2√m products, since the trace of a product is
// the sum of an entrywise one.
func (c *compiler) traces(M circuit.Ref, m int) []circuit.Ref {
	s := int(math.Ceil(math.Sqrt(float64(m))))
	baby := c.powers(M)
	ones := make([]circuit.Entry, c.n)
	for j := range ones {
		ones[j] = circuit.Entry{Col: j, Value: big.NewInt(1)}
	}
	row := c.Matrix(1, c.n, ones)
	column := c.Transpose(row)

	p := make([]circuit.Ref, m+1)
	giantT := c.Identity(c.n)
	var giant func(int) circuit.Ref
	for i := 1; i <= m; i++ {
		a, b := (i-1)/s, (i-1)%s+1
		if a == 1 && b == 1 {
			giant = c.powers(c.Transpose(baby(s)))
		}
		if a > 0 {
			giantT = giant(a)
		}
		p[i] = c.Mul(c.Mul(row, c.Hadamard(giantT, baby(b))), column)
	}
	return p
}

// powers returns the function i ↦ M^i, for i ≥ 1. Each power is one product of
// two halves, which keeps the depth logarithmic.
func (c *compiler) powers(M circuit.Ref) func(i int) circuit.Ref {
	known := map[int]circuit.Ref{1: M}
	var power func(i int) circuit.Ref
	power = func(i int) circuit.Ref {
		if _, ok := known[i]; !ok {
			known[i] = c.Mul(power(i/2), power(i-i/2))
		}
		return known[i]
	}
	return power
}

// newton returns E with E[k] = k!·e_k, where e_k is the elementary symmetric
// polynomial of the eigenvalues whose power sums are p. In that form Newton's
// identities need no division:
//
//	E_k = Σ_{i=1..k} (−1)^(i−1) · (k−1)!/(k−i)! · E_{k−i} · p_i.
//
// Horner's rule saves writing out the factorials.
func (c *compiler) newton(p []circuit.Ref) []circuit.Ref {
	E := make([]circuit.Ref, len(p))
	numbers := make([]circuit.Ref, len(p))
	for k := 1; k < len(p) && c.going(); k++ {
		t := p[k]
		if k > 1 {
			numbers[k-1] = c.Int(int64(k - 1))
		}
		for j := 1; j < k; j++ {
			t = c.Sub(c.Mul(E[j], p[k-j]), c.Mul(numbers[j], t))
		}
		E[k] = t
	}
	return E
}

// newtonGates counts those of newton for d + 1 power sums: three for each term.
func newtonGates(d int) float64 { return 3 * float64(d) * float64(d) / 2 }
