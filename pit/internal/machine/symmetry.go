package machine

import "github.com/acit/acit/circuit"

// symmetricGates marks the gates that are symmetric by their form, whatever their
// value: Aᵀ·A, A·Aᵀ, M·(M·X)ᵀ for a symmetric X, and entrywise results of such.
// It returns nil for a scalar circuit.
func symmetricGates(c *circuit.Circuit) []bool {
	if c.IsScalar() {
		return nil
	}
	symmetric := make([]bool, c.Len())
	for r := range symmetric {
		switch g := c.Gate(circuit.Ref(r)); g.Op {
		case circuit.Add, circuit.Sub, circuit.Hadamard:
			symmetric[r] = symmetric[g.A] && symmetric[g.B]
		case circuit.Mul:
			left, right := c.Gate(g.A), c.Gate(g.B)
			symmetric[r] = left.Op == circuit.Transpose && left.A == g.B
			if right.Op == circuit.Transpose {
				inner := c.Gate(right.A)
				symmetric[r] = symmetric[r] || right.A == g.A || inner.Op == circuit.Mul && inner.A == g.A && symmetric[inner.B]
			}
		}
	}
	return symmetric
}
