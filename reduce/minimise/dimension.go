package minimise

import (
	"context"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/reduce/mta"
)

// Dimensions are ranks over the rationals. Each is certainly at least what is
// given here; Confidence is about its being no more. With parameters they are
// the ranks at almost every value, and no value gives more.
type Dimensions struct {
	// Minimal is the number of states of a minimal equivalent automaton.
	Minimal int
	// Forward and Backward are the dimensions of the spaces of §3.1. Only
	// [Spaces] sets them.
	Forward, Backward int
	Confidence
}

// Dimension finds the minimal dimension of a, by §4.1 modulo random primes.
func Dimension(ctx context.Context, a *mta.Automaton, o Options) (Dimensions, error) {
	a, err := trim(a)
	if err != nil {
		return Dimensions{}, err
	}
	return dimensions(ctx, a.Integral(), false, o)
}

// Spaces is Dimension with the forward and backward dimensions too, which take
// half as long again.
func Spaces(ctx context.Context, a *mta.Automaton, o Options) (Dimensions, error) {
	return dimensions(ctx, a.Integral(), true, o)
}

func dimensions(ctx context.Context, a *mta.Automaton, spaces bool, o Options) (Dimensions, error) {
	r, err := newRun(o)
	if err != nil {
		return Dimensions{}, err
	}
	order := a.States()
	if spaces {
		order *= 3 // three minors must survive
	}
	plan, confidence := r.plan(a, order)
	best := Dimensions{Confidence: confidence}
	round := func(s *system) (d Dimensions, _ error) {
		F := s.forward()
		if spaces {
			d.Forward, d.Backward = F.Rank(), s.backward(F.vectors, nil).Rank()
		}
		d.Minimal = s.backward(F.vectors, F.Echelon).Rank()
		return d, nil
	}
	record := func(d Dimensions) bool {
		best.Minimal, best.Forward, best.Backward = max(best.Minimal, d.Minimal), max(best.Forward, d.Forward), max(best.Backward, d.Backward)
		if best.Minimal == a.States() {
			r.certain(&best.Confidence)
		}
		return !best.Exact
	}
	// One cheap round first, since a full rank is a certain answer.
	rest := plan.Rounds
	if plan.Bits <= field.LimbBits {
		rest--
	}
	share := 1 / float64(rest+1)
	if err := rounds(ctx, r, a, r.goal.Probe(1), 1, r.part(0, share), round, record); err != nil || best.Exact {
		return best, err
	}
	err = rounds(ctx, r, a, plan, rest, r.part(share, 1), round, record)
	return best, err
}

// part returns the progress function for a stretch of the whole.
func (r *run) part(from, to float64) func(float64) {
	if r.Progress == nil {
		return nil
	}
	return func(done float64) { r.Progress(from + done*(to-from)) }
}
