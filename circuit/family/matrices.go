package family

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"github.com/acit/acit/circuit"
)

func (m maker) vandermonde() (circuit.Ref, string) {
	x := m.variables()
	reason := "the Vandermonde determinant is the product of the differences"
	column := m.Stack(x...)
	powers := []circuit.Ref{m.Stack(slices.Repeat([]circuit.Ref{m.Int(1)}, m.N)...)}
	for j := 1; j < m.N; j++ {
		powers = append(powers, m.Hadamard(powers[j-1], column))
	}
	factors := []circuit.Ref{m.Int(1)}
	for j := range x {
		for i := range j {
			factors = append(factors, m.Sub(x[j], x[i]))
		}
	}
	if m.Nonzero {
		// The two sides are then of different degrees.
		i := m.rng.IntN(m.N)
		factors[m.rng.IntN(len(factors))] = m.Mul(x[i], x[i])
		reason = "a square stands for one factor of the Vandermonde determinant, so the degrees differ"
	}
	return m.Sub(m.Det(m.Beside(powers...)), fold(m.Mul, factors)), reason
}

func (m maker) cayleyHamilton() (circuit.Ref, string) {
	X := m.Vars("X", m.N, m.N)
	c := m.Characteristic(X)
	reason := "a generic matrix satisfies its characteristic polynomial"
	if m.Nonzero {
		k := 1 + m.rng.IntN(m.N)
		c[k] = m.Int(0)
		reason = fmt.Sprintf("the characteristic polynomial lacks its term of degree %d, which is not zero on a generic matrix",
			m.N-k)
	}
	I := m.Identity(m.N)
	value := I
	for _, coefficient := range c[1:] {
		value = m.Add(m.Mul(value, X), m.Mul(coefficient, I))
	}
	return value, reason
}

// amitsurLevitzki expands the standard polynomial by its first factor. Each subset of the
// matrices is made once, so it takes 2^k·k products and not k!.
func (m maker) amitsurLevitzki() (circuit.Ref, string) {
	k := 2 * m.N
	reason := fmt.Sprintf("the standard polynomial of degree %d vanishes on matrices of order %d", k, m.N)
	if m.Nonzero {
		k--
		reason = fmt.Sprintf("no polynomial of degree %d vanishes on all matrices of order %d", k, m.N)
	}
	standard := make([]circuit.Ref, 1<<k) // of each subset
	for i := range k {
		standard[1<<i] = m.Vars("X"+strconv.Itoa(i+1), m.N, m.N)
	}
	for set := uint(1); set < 1<<k; set++ {
		for place, rest := 0, set; rest != 0 && bits.OnesCount(set) > 1; place++ {
			first := rest & -rest
			rest -= first
			term := m.Mul(standard[first], standard[set-first])
			switch {
			case place == 0:
				standard[set] = term
			case place%2 == 1:
				standard[set] = m.Sub(standard[set], term)
			default:
				standard[set] = m.Add(standard[set], term)
			}
		}
	}
	return standard[1<<k-1], reason
}
