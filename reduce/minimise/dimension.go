package minimise

import (
	"context"
	"errors"
	"math"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/prime"
	"github.com/acit/acit/reduce/internal/shape"
	"github.com/acit/acit/reduce/internal/tensor"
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
	// SpacesProven says that Confidence covers Forward and Backward too.
	SpacesProven bool
	Confidence
}

// Dimension finds the minimal dimension of a, by §4.1 modulo random primes. Where
// the first prime's bases can be verified over the rationals, the answer is exact.
func Dimension(ctx context.Context, a *mta.Automaton, o Options) (Dimensions, error) {
	a, err := shape.Trim(a)
	if err != nil {
		return Dimensions{}, err
	}
	return dimensions(ctx, a.Integral(), false, o)
}

// Spaces is Dimension with the forward and backward dimensions too. It proves
// whatever Dimension does, and can take several times as long.
func Spaces(ctx context.Context, a *mta.Automaton, o Options) (Dimensions, error) {
	all, err := dimensions(ctx, a.Integral(), true, o)
	all.SpacesProven = all.Proven
	if err != nil || all.Proven {
		return all, err
	}
	// Trimming, or an exact check, can prove what three ranks of the whole cannot.
	o.Key = all.Key
	d, err := Dimension(ctx, a, o)
	d.Forward = max(all.Forward, d.Minimal)
	d.Backward = max(all.Backward, d.Minimal)
	return d, err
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
	// The backward space of a tree automaton is not the one that divide finds.
	if !spaces || a.States() > maxDenseStates && a.MaxArity() < 2 {
		exact, err := r.certify(a, plan, &best.Confidence, func(quick *run) error {
			minimal, err := quick.byEchelon(ctx, a)
			if err != nil {
				return err
			}
			best.Minimal = minimal.States()
			if !spaces {
				return nil
			}
			best.Forward = quick.forward.ranks[0]
			if best.Forward < a.States() {
				_, err = quick.divide(ctx, a)
			}
			best.Backward = quick.backward.ranks[0]
			return err
		})
		if exact || err != nil {
			return best, err
		}
		best = Dimensions{Confidence: confidence}
	}
	round := func(s *system) (d Dimensions) {
		F := s.forward()
		d.Minimal = s.backward(F, true).rank()
		if spaces {
			d.Forward = F.rank()
			d.Backward = d.Minimal
		}
		if spaces && d.Forward < s.n {
			d.Backward = s.backward(F, false).rank()
		}
		return d
	}
	record := func(d Dimensions) bool {
		best.Minimal = max(best.Minimal, d.Minimal)
		best.Forward = max(best.Forward, d.Forward)
		best.Backward = max(best.Backward, d.Backward)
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

// certify tries exact work on a, if that costs less than the planned rounds: if one prime
// gives each basis, as it does for most real automata, and they are quick to verify.
func (r *run) certify(a *mta.Automaton, plan prime.Plan, c *Confidence, work func(quick *run) error) (bool, error) {
	const (
		slowdown  = 64      // of an exact product against one in the kernels
		leastWork = 1 << 16 // which takes no time
	)
	if len(a.Parameters()) > 0 || r.goal.MaxBits < field.LimbBits {
		return false, nil
	}
	rounds := prime.MatrixCost(field.Limbs(plan.Bits), plan.Rounds) * math.Pow(float64(a.States()), 3)
	quick := *r
	quick.liftPrimes = 1
	quick.exactWork = int(min(leastWork+rounds/slowdown, tensor.MaxWork))
	err := work(&quick)
	r.round = quick.round
	if errors.Is(err, limit.ErrExceeded) {
		return false, nil
	}
	if err == nil {
		c.PrimeBits = field.LimbBits
		c.Rounds = 1
		r.certain(c)
	}
	return err == nil, err
}

// part returns the progress function for a stretch of the whole.
func (r *run) part(from, to float64) func(float64) {
	if r.Progress == nil {
		return nil
	}
	return func(done float64) { r.Progress(from + done*(to-from)) }
}
