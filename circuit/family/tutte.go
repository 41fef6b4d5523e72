package family

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/text"
)

// An edge has its smaller end first.
type edge struct{ u, v int }

// tutte plants a set of s vertices whose removal leaves more than s odd components. Each
// component is matched but for its root, and the set is matched to s of the roots. So one
// more edge, between the roots that are left, gives a perfect matching.
func (m maker) tutte() (circuit.Ref, string) {
	const extraEdges = 2 // for each vertex
	surplus := 2 - m.N%2
	s := m.rng.IntN((m.N-surplus)/4 + 1)
	label := m.rng.Perm(m.N)
	edges := map[edge]bool{}
	join := func(u, v int) { edges[edge{min(label[u], label[v]), max(label[u], label[v])}] = true }

	// Vertices 0 to s−1 are the set, and then come the roots.
	components := make([][]int, s+surplus)
	for i := range components {
		components[i] = []int{s + i}
		if i < s {
			join(i, s+i)
		}
	}
	for u := s + len(components); u < m.N; u += 2 {
		c := &components[m.rng.IntN(len(components))]
		join(u, u+1)
		join(u, (*c)[m.rng.IntN(len(*c))])
		*c = append(*c, u, u+1)
	}
	for range extraEdges * m.N {
		c := components[m.rng.IntN(len(components))]
		u, v := c[m.rng.IntN(len(c))], c[m.rng.IntN(len(c))]
		if s > 0 && m.rng.IntN(2) == 0 {
			u = m.rng.IntN(s)
		}
		if u != v {
			join(u, v)
		}
	}
	reason := fmt.Sprintf("the graph has no perfect matching: without %d of its vertices it has %s",
		s, text.Plural(len(components), "odd component"))
	if m.Nonzero {
		join(2*s, 2*s+surplus-1) // a loop, if the number of vertices is odd
		reason = "one more edge, across the obstacle, completes a planted perfect matching"
	}
	return m.Det(m.tutteMatrix(edges)), reason
}

// tutteMatrix has x_uv at (u, v), and −x_uv at (v, u). It is Uᵀ·diag(x)·V, with a row of U
// and V for each entry.
func (m maker) tutteMatrix(edges map[edge]bool) circuit.Ref {
	var x []circuit.Ref
	var UT, V []circuit.Entry
	put := func(i, j int, variable circuit.Ref, sign int64) {
		UT = append(UT, circuit.Entry{Row: i, Col: len(x), Value: big.NewInt(sign)})
		V = append(V, circuit.Entry{Row: len(x), Col: j, Value: big.NewInt(1)})
		x = append(x, variable)
	}
	for _, e := range slices.SortedFunc(maps.Keys(edges), func(e, f edge) int { return cmp.Or(e.u-f.u, e.v-f.v) }) {
		variable := m.Var(fmt.Sprintf("x%d_%d", e.u+1, e.v+1))
		put(e.u, e.v, variable, 1)
		if e.u != e.v {
			put(e.v, e.u, variable, -1)
		}
	}
	if len(x) == 0 {
		return m.Matrix(m.N, m.N, nil)
	}
	ones := make([]circuit.Entry, m.N)
	for j := range ones {
		ones[j] = circuit.Entry{Col: j, Value: big.NewInt(1)}
	}
	scaled := m.Hadamard(m.Mul(m.Stack(x...), m.Matrix(1, m.N, ones)), m.Matrix(len(x), m.N, V))
	return m.Mul(m.Matrix(m.N, len(x), UT), scaled)
}
