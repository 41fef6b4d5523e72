package pit

import (
	"context"
	"slices"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/internal/machine"
	"github.com/acit/acit/internal/prime"
)

// maxRetries bounds the extra rounds in search of a witness that keeps every
// divisor nonzero.
const maxRetries = 64

// Check decides whether every entry of every output of c is the zero
// polynomial. If a divisor is, the error is a [*DivisorError].
func Check(ctx context.Context, c *circuit.Circuit, o Options) (Result, error) {
	k, err := newChecker(c, o)
	if err != nil {
		return Result{}, err
	}
	// One cheap round first, since a nonzero value is a certain answer.
	if k.plan.PrimeBits > field.LimbBits && o.Field == "" {
		err = k.runRandom(ctx, k.goal.Probe(1), 1)
	}
	if err == nil {
		err = k.run(ctx, k.plan.Rounds)
	}
	if err != nil {
		return Result{}, err
	}
	bad := slices.Index(k.divisorsOK, false)
	if bad >= 0 && k.plan.Proven {
		return Result{}, &DivisorError{Line: k.Divisors()[bad].Line, Identically: true}
	}
	if bad < 0 && k.nonzero {
		err = k.run(ctx, maxRetries)
	}
	result := Result{Seed: k.seed, Plan: k.plan, Witness: k.witness}
	switch {
	case k.witness != nil:
		result.Verdict = Nonzero
	case k.plan.Proven && !k.nonzero:
		result.Verdict = Zero
	}
	return result, err
}

// A checker is one check under way.
type checker struct {
	*compiled
	options Options
	goal    prime.Goal
	plan    Plan
	primes  prime.Plan     // the plan, if its primes are random
	fixed   *machine.Fixed // or its field

	seed       uint64
	round      int
	witness    *Witness
	nonzero    bool   // some output has been seen to be
	divisorsOK []bool // likewise, for each divisor
}

func newChecker(c *circuit.Circuit, o Options) (*checker, error) {
	k := &checker{options: o, seed: prime.Seed(o.Seed)}
	var err error
	if k.goal, err = prime.NewGoal(o.ErrorBits, o.MaxPrimeBits); err != nil {
		return nil, err
	}
	if k.plan.Bounds, err = c.Bounds(); err != nil {
		return nil, err
	}
	if k.compiled, err = compile(c); err != nil {
		return nil, err
	}
	k.divisorsOK = make([]bool, len(k.Divisors()))
	return k, k.choosePlan()
}

// run makes rounds of the planned kind until one gives a witness.
func (k *checker) run(ctx context.Context, rounds int) error {
	switch {
	case k.witness != nil:
		return nil
	case k.fixed != nil:
		return k.runFixed(ctx, rounds)
	default:
		return k.runRandom(ctx, k.primes, rounds)
	}
}

func (k *checker) runRandom(ctx context.Context, primes prime.Plan, rounds int) error {
	jobs, err := k.drawJobs(ctx, primes, k.seed, k.round, rounds)
	if err != nil {
		return err
	}
	k.round += rounds
	return k.program.Run(ctx, jobs, k.options.config(), func(i int, v machine.Values) bool {
		k.observe(jobs[i], v)
		return k.witness == nil
	})
}

func (k *checker) runFixed(ctx context.Context, rounds int) error {
	for end := k.round + rounds; k.round < end && k.witness == nil; k.round++ {
		p := k.fixed.Modulus()
		point := prime.Point(prime.Stream(k.seed, k.round), p, len(k.Vars()))
		v, err := k.fixed.Run(ctx, k.program, point, k.options.MaxMemory)
		if err != nil {
			return err
		}
		k.observe(machine.Job{Modulus: p, Point: point}, v)
	}
	return nil
}

// drawJobs draws the prime and the point of n rounds.
func (k *compiled) drawJobs(ctx context.Context, primes prime.Plan, seed uint64, first, n int) ([]machine.Job, error) {
	jobs := make([]machine.Job, n)
	for i := range jobs {
		rng := prime.Stream(seed, first+i)
		p, err := primes.Draw(ctx, rng)
		if err != nil {
			return nil, err
		}
		jobs[i] = machine.Job{Modulus: p, Point: prime.Point(rng, p, len(k.Vars()))}
	}
	return jobs, nil
}

// observe notes what a round shows. Numerators are polynomials, so their values
// count even in a round where a divisor happens to vanish.
func (k *checker) observe(job machine.Job, v machine.Values) {
	for i := range k.divisorsOK {
		k.divisorsOK[i] = k.divisorsOK[i] || v[k.divisor(i)][0].Sign() != 0
	}
	output, entry, found := k.firstNonzero(v)
	k.nonzero = k.nonzero || found
	if found && k.undefined(v, job.Modulus) == nil {
		cols := k.Shape(k.Outputs()[output].Gate).Cols
		k.witness = &Witness{job.Modulus, job.Point, output, entry / cols, entry % cols, k.quotient(v, output, entry, job.Modulus)}
	}
}
