package minimise

import (
	"context"
	"math/big"
	"slices"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/reduce/internal/tensor"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// A change is an echelon basis over the rationals, times the common denominator
// Δ of its entries, with the automaton that is being built on it.
type change struct {
	ctx           context.Context
	rank          int
	denominator   weight.Weight
	basis, basisT *tensor.Matrix
	pivots        *tensor.Matrix // selects them
	out           *mta.Builder
	budget        tensor.Budget
	err           error
}

func (r *run) newChange(ctx context.Context, a *mta.Automaton, l lifted) *change {
	entryBytes := float64(160 + 16*a.MaxArity()) // in the tensors and the automaton together
	n := a.States()
	pivots := l.shape[1:]
	m := len(pivots)
	x := &change{
		ctx: ctx, rank: m, denominator: l.denominator, out: mta.NewBuilder(m),
		basis: tensor.NewMatrix(m, n), basisT: tensor.NewMatrix(n, m), pivots: tensor.NewMatrix(n, m),
		budget: tensor.Budget{Entries: int(min(limit.Transitions, limit.Allowed(r.MaxMemory)/entryBytes)), Work: r.exactWork},
	}
	free := slices.DeleteFunc(field.Range(0, n), func(q int) bool {
		_, found := slices.BinarySearch(pivots, q)
		return found
	})
	set := func(i, q int, w weight.Weight) {
		x.basis.Set(i, q, w)
		x.basisT.Set(q, i, w)
	}
	for i, pivot := range pivots {
		x.pivots.Set(pivot, i, weight.Int(1))
		set(i, pivot, l.denominator)
		for j, q := range free {
			if w := l.values[i*len(free)+j]; !w.IsZero() {
				set(i, q, w.Mul(l.denominator))
			}
		}
	}
	return x
}

// apply is Tensor.Map. After an error it returns an empty tensor.
func (x *change) apply(t tensor.Tensor, children, target *tensor.Matrix) (out tensor.Tensor) {
	if x.err == nil {
		out, x.err = t.Map(x.ctx, children, target, x.budget)
	}
	return out
}

// power returns Δ^k.
func (x *change) power(k int) weight.Weight {
	w := weight.Int(1)
	for range k {
		w = w.Mul(x.denominator)
	}
	return w
}

// scale undoes k factors Δ, and the clearing of the symbol's own denominators.
func (x *change) scale(s mta.Symbol, k int) weight.Weight {
	return inverse(new(big.Int).Mul(s.Denominator(), x.power(k).Rat().Num()))
}

func inverse(n *big.Int) weight.Weight { return weight.FromRat(new(big.Rat).SetFrac(big.NewInt(1), n)) }

func (x *change) build() (*mta.Automaton, error) {
	if x.err != nil {
		return nil, x.err
	}
	return x.out.Build()
}
