package family

import (
	"fmt"
	"math/big"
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

// circulation is the determinant of Hu, van Melkebeek and Morgan, on 2K + 1 values X_i. Its rows are
// (1, i, …, i^(K−1), X_i, i·X_i, …, i^K·X_i), so it vanishes if X_i·q(i) = p(i) for some p of degree
// below K and q of degree K.
func (m maker) circulation() (circuit.Ref, string) {
	K, n := m.N, 2*m.N+1
	// others returns the product of y − j over the j from 1 to n, but i.
	others := func(y circuit.Ref, i int) circuit.Ref {
		var factors []circuit.Ref
		for j := 1; j <= n; j++ {
			if j != i {
				factors = append(factors, m.Sub(y, m.Int(int64(j))))
			}
		}
		return fold(m.Mul, factors)
	}
	reason := fmt.Sprintf("at size %d, Shpilka and Volkovich's generator gives the values of a rational function of that degree", K)
	X := func(i int) circuit.Ref {
		var terms []circuit.Ref
		for j := 1; j <= K; j++ {
			terms = append(terms, m.Mul(m.Var("z"+strconv.Itoa(j)), others(m.Var("y"+strconv.Itoa(j)), i)))
		}
		return fold(m.Add, terms)
	}
	if m.Nonzero {
		reason = fmt.Sprintf("%d free values lie on no rational function of degree %d", n, K)
		X = func(i int) circuit.Ref { return m.Mul(m.Var("x"+strconv.Itoa(i)), others(m.Int(int64(i)), i)) }
	}
	var rows []circuit.Ref
	for i := 1; i <= n; i++ {
		powers := make([]circuit.Ref, K+1)
		for e := range powers {
			powers[e] = m.Const(new(big.Int).Exp(big.NewInt(int64(i)), big.NewInt(int64(e)), nil))
		}
		rows = append(rows, m.Beside(m.Beside(powers[:K]...), m.Mul(X(i), m.Beside(powers...))))
	}
	return m.Det(m.Stack(rows...)), reason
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
