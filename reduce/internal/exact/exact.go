// Package exact weighs many trees that share their parts. A vector is integers over one
// denominator, so that a step takes one gcd for each state, and none for each transition.
package exact

import (
	"math/big"

	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/reduce/mta"
)

// A Vector is μ(t) for some tree. It never changes once made.
type Vector struct {
	entries     []big.Int
	denominator *big.Int
}

// A Symbol is μ(σ), or γ, with its denominators cleared.
type Symbol struct {
	n           int
	transitions []transition
	denominator *big.Int
}

type transition struct {
	from   []mta.State
	to     mta.State
	weight *big.Int
}

// NewSymbol takes one without parameters, of an automaton with n states.
func NewSymbol(s mta.Symbol, n int) Symbol {
	out := Symbol{n: n, denominator: s.Denominator()}
	for t := range s.Transitions() {
		x := t.Weight.Rat()
		whole := new(big.Int).Quo(out.denominator, x.Denom())
		out.transitions = append(out.transitions, transition{t.From, t.To, whole.Mul(whole, x.Num())})
	}
	return out
}

// Apply returns (children[0] ⊗ … ⊗ children[k−1])·μ(σ), in lowest terms.
func (s Symbol) Apply(children ...Vector) (Vector, error) {
	v := Vector{make([]big.Int, s.n), new(big.Int).Set(s.denominator)}
	for _, child := range children {
		v.denominator.Mul(v.denominator, child.denominator)
	}
	var scratch [2]big.Int // so that no product is its own operand
	for _, t := range s.transitions {
		product := t.weight
		for j, q := range t.from {
			product = scratch[j%2].Mul(product, &children[j].entries[q])
		}
		v.entries[t.to].Add(&v.entries[t.to], product)
	}
	size := v.denominator.BitLen()
	gcd, remainder := new(big.Int).Set(v.denominator), &scratch[0]
	for q := range v.entries {
		size = max(size, v.entries[q].BitLen())
		if gcd.BitLen() > 1 && remainder.Rem(&v.entries[q], gcd).Sign() != 0 {
			gcd.GCD(nil, nil, gcd, remainder)
		}
	}
	for q := 0; q < s.n && gcd.BitLen() > 1; q++ {
		v.entries[q].Quo(&v.entries[q], gcd)
	}
	v.denominator.Quo(v.denominator, gcd)
	return v, limit.Check("bits in a weight", float64(size), limit.ExactBits)
}

// Weigh returns v·γ, where s is γ.
func (s Symbol) Weigh(v Vector) *big.Rat {
	var sum, product big.Int
	for _, t := range s.transitions {
		sum.Add(&sum, product.Mul(t.weight, &v.entries[t.to]))
	}
	return new(big.Rat).SetFrac(&sum, product.Mul(s.denominator, v.denominator))
}
