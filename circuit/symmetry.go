package circuit

import "slices"

// Symmetric marks the gates that are symmetric by their form, whatever their value:
// symmetric constants, a row spread over a matrix by a constant that treats (i, j) as (j, i),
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
		case Const:
			s := c.Shape(Ref(r))
			flip := func(e Entry) Entry { return Entry{Row: e.Col, Col: e.Row} }
			symmetric[r] = s != scalar && s.Rows == s.Cols && isInvariant(c.Entries(Ref(r)), flip)
		case Reshape:
			s, row := c.Shape(Ref(r)), c.Gate(g.A)
			flip := func(e Entry) Entry { return Entry{Row: e.Row, Col: e.Col%s.Rows*s.Rows + e.Col/s.Rows} }
			isSpread := s.Rows == s.Cols && row.Op == Mul && c.Shape(g.A).Rows == 1 && c.Gate(row.B).Op == Const
			symmetric[r] = isSpread && isInvariant(c.Entries(row.B), flip)
		case Var, Div, Transpose, Stack, Det, Sqrt, Adjugate:
		}
	}
	return symmetric
}

// isInvariant reports whether each entry has an equal one at the place that flip gives.
func isInvariant(entries []Entry, flip func(Entry) Entry) bool {
	return !slices.ContainsFunc(entries, func(e Entry) bool {
		i, found := slices.BinarySearchFunc(entries, flip(e), byPlace)
		return !found || entries[i].Value.Cmp(e.Value) != 0
	})
}
