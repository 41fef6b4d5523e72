package circuit

// Symmetric marks the gates that are symmetric by their form, whatever their value:
// Aᵀ·A, A·Aᵀ, M·(M·X)ᵀ for a symmetric X, and entrywise results of such. Half of each
// need not be computed. It returns nil for a scalar circuit.
func (c *Circuit) Symmetric() []bool {
	if c.IsScalar() {
		return nil
	}
	symmetric := make([]bool, c.Len())
	for r := range symmetric {
		switch g := c.Gate(Ref(r)); g.Op {
		case Add, Sub, Hadamard:
			symmetric[r] = symmetric[g.A] && symmetric[g.B]
		case Mul:
			left, right := c.Gate(g.A), c.Gate(g.B)
			symmetric[r] = left.Op == Transpose && left.A == g.B
			if right.Op == Transpose {
				inner := c.Gate(right.A)
				isSandwich := inner.Op == Mul && inner.A == g.A && symmetric[inner.B]
				symmetric[r] = symmetric[r] || right.A == g.A || isSandwich
			}
		case Const, Var, Div, Transpose, Reshape, Stack, Det, Sqrt, Adjugate:
		}
	}
	return symmetric
}
