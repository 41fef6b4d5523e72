package oracle

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// CheckBasis tests that a comes from old by a change of basis with the rows L and the
// columns R, which are given as rows too: L·R = I, γ′ = L·γ, μ′(σ) = L^{⊗k}·μ(σ)·R, and
// μ′(t) = μ(t)·R on the low trees.
func (a Automaton) CheckBasis(old Automaton, L, R Matrix) error {
	timesR := func(v Vector) (out Vector) {
		for _, column := range R {
			out = append(out, dot(v, column))
		}
		return out
	}
	for i, row := range L {
		unit := slices.Repeat(Vector{new(big.Rat)}, a.N)
		unit[i] = big.NewRat(1, 1)
		if !timesR(row).Equal(unit) || dot(row, old.Final).Cmp(a.Final[i]) != 0 {
			return fmt.Errorf("row %d of L does not fit R or γ", i)
		}
	}
	for σ, s := range old.Symbols {
		kronecker := Matrix{{big.NewRat(1, 1)}}
		for range s.Arity {
			kronecker = kronecker.kronecker(L)
		}
		for i, row := range kronecker.times(s.Mu, old.N) {
			if !timesR(row).Equal(a.Symbols[σ].Mu[i]) {
				return fmt.Errorf("row %d of %s is wrong", i, s.Name)
			}
		}
	}
	for _, t := range old.Trees(2) {
		if !timesR(old.mu(t, nil)).Equal(a.mu(t, nil)) {
			return errors.New("a tree's new vector is not its old one times R")
		}
	}
	return nil
}

func (m Matrix) kronecker(other Matrix) (out Matrix) {
	for _, u := range m {
		for _, v := range other {
			var row Vector
			for _, x := range u {
				for _, y := range v {
					row = append(row, new(big.Rat).Mul(x, y))
				}
			}
			out = append(out, row)
		}
	}
	return out
}
