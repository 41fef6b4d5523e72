package minimise

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/remedy"
	"github.com/acit/acit/reduce/internal/tensor"
	"github.com/acit/acit/reduce/mta"
)

// Minimise returns a minimal automaton equivalent to a, which has no parameters.
//
// It restricts a to its forward space and then divides by its backward space.
// Each space is found modulo primes, as a reduced echelon basis, whose entries
// are far smaller than the weights of trees. The rank modulo a prime shows that
// the space is no smaller, and an exact check that it is no larger.
func Minimise(ctx context.Context, a *mta.Automaton, o Options) (*mta.Automaton, error) {
	return minimiseBy(ctx, a, o, (*run).byEchelon)
}

func (r *run) byEchelon(ctx context.Context, a *mta.Automaton) (*mta.Automaton, error) {
	a, err := r.restrict(ctx, a)
	if err != nil {
		return nil, err
	}
	return r.divide(ctx, a)
}

func minimiseBy(ctx context.Context, a *mta.Automaton, o Options, method func(*run, context.Context, *mta.Automaton) (*mta.Automaton, error)) (*mta.Automaton, error) {
	if len(a.Parameters()) > 0 {
		err := fmt.Errorf("the minimal automaton depends on the values of %s: its weights would be quotients "+
			"that some values leave undefined, though `mta dim` finds their number", strings.Join(a.Parameters(), ", "))
		return nil, remedy.With(err, remedy.Values)
	}
	r, err := newRun(o)
	if err == nil {
		a, err = trim(a)
	}
	if err == nil {
		a, err = method(r, ctx, a)
	}
	if errors.Is(err, limit.ErrExceeded) {
		return nil, fmt.Errorf("the minimal automaton is out of reach: %w; `mta dim` finds its dimension without it", err)
	}
	return a, err
}

// restrict returns a on its forward space, with basis F: the automaton μ′ with
// μ′(σ)·F = F^{⊗k}·μ(σ). That such a μ′ exists is what is verified.
func (r *run) restrict(ctx context.Context, a *mta.Automaton) (*mta.Automaton, error) {
	whole := a.Integral()
	reduce := func(s *system) image { return s.imageOf(s.forward().Echelon) }
	return r.lift(ctx, whole, r.part(0, 0.5), reduce, func(l lifted) (*mta.Automaton, error) {
		x := r.newChange(ctx, a, l)
		if x.rank == a.States() {
			return a, nil
		}
		for i, s := range whole.Symbols() {
			image := x.apply(tensor.Of(s, a.States()), x.basisT, nil)
			μ := x.apply(image, nil, x.pivots)
			if !x.apply(μ, nil, x.basis).IsMultiple(image, l.denominator) {
				return nil, x.err
			}
			μ.AddTo(x.out.Symbol(s.Name, s.Arity), x.scale(a.Symbols()[i], s.Arity))
		}
		x.apply(tensor.Of(whole.Final(), a.States()), nil, x.basisT).AddTo(x.out.Final(), x.scale(a.Final(), 1))
		return x.build()
	})
}

// divide returns a, whose forward space is everything, seen through its backward
// space, with basis B: the automaton μ′ with B^{⊗k}·μ′(σ) = μ(σ)·B and B·γ′ = γ.
func (r *run) divide(ctx context.Context, a *mta.Automaton) (*mta.Automaton, error) {
	whole := a.Integral()
	reduce := func(s *system) image { return s.imageOf(s.backward(s.everything(), nil).Echelon) }
	return r.lift(ctx, whole, r.part(0.5, 1), reduce, func(l lifted) (*mta.Automaton, error) {
		x := r.newChange(ctx, a, l)
		if x.rank == a.States() {
			return a, nil
		}
		for i, s := range whole.Symbols() {
			image := x.apply(tensor.Of(s, a.States()), nil, x.basisT)
			μ := x.apply(image, x.pivots, nil)
			if !x.apply(μ, x.basis, nil).IsMultiple(image, x.power(s.Arity)) {
				return nil, x.err
			}
			μ.AddTo(x.out.Symbol(s.Name, s.Arity), x.scale(a.Symbols()[i], 1))
		}
		γ := tensor.Of(whole.Final(), a.States())
		reduced := x.apply(γ, nil, x.pivots)
		if !x.apply(reduced, nil, x.basis).IsMultiple(γ, l.denominator) {
			return nil, x.err
		}
		reduced.AddTo(x.out.Final(), x.scale(a.Final(), 0))
		return x.build()
	})
}

// everything returns the identity, if there are symbols whose children need it.
func (s *system) everything() field.Matrix {
	if len(s.branches) == 0 {
		return s.Zero(0, s.n)
	}
	return s.identity(s.n)
}

func (s *system) identity(n int) field.Matrix {
	m := s.Zero(n, n)
	for i := range n {
		s.Set(m, i, i, big.NewInt(1))
	}
	return m
}

// byPivot returns the rows of a basis in the order of their pivots, and its shape.
func byPivot(e *field.Echelon) (order, shape []int) {
	order = field.Range(0, e.Rank())
	slices.SortFunc(order, func(i, j int) int { return e.Pivots()[i] - e.Pivots()[j] })
	return order, append([]int{-e.Rank()}, slices.Sorted(slices.Values(e.Pivots()))...)
}

// imageOf lists a basis on its columns without a pivot.
func (s *system) imageOf(e *field.Echelon) image {
	order, shape := byPivot(e)
	return image{shape: shape, values: s.words(e.Rest().PickRows(order))}
}
