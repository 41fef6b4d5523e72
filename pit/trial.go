package pit

import (
	"context"
	"errors"
	"math"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/prime"
	"github.com/acit/acit/pit/internal/machine"
)

// A Rate is how often single rounds with primes of one size miss that a circuit
// is nonzero.
type Rate struct {
	PrimeBits          int
	Trials, FalseZeros int
	// Bound is the proven bound on the chance of a false zero, at most 1.
	Bound float64
}

// Observed is the fraction of the trials that gave a false zero.
func (r Rate) Observed() float64 { return float64(r.FalseZeros) / float64(r.Trials) }

// Trial measures the rate of false zeros of a nonzero circuit, with that many
// rounds for each size of prime, from 3 to 64 bits. A round is a false zero if
// the numerator of every output vanishes. The rounds come from the seed, or from
// the seed that the key yields.
func Trial(ctx context.Context, c *circuit.Circuit, primeBits []int, trials int, o Options) ([]Rate, error) {
	for _, bits := range primeBits {
		if bits < 3 || bits > 64 {
			return nil, limit.Errorf("trials take primes of 3 to 64 bits, not %d", bits)
		}
	}
	if trials < 1 || trials > 1<<24 {
		return nil, limit.Errorf("the number of trials is from 1 to %d, not %d", 1<<24, trials)
	}
	progress := o.Progress
	o.Progress, o.Field = nil, ""
	c, err := lowered(ctx, c, o)
	if err != nil {
		return nil, err
	}
	result, err := Check(ctx, c, o)
	if err != nil {
		return nil, err
	}
	if result.Verdict != Nonzero {
		return nil, errors.New("trials need a nonzero circuit, and this one is " + result.Verdict.String())
	}
	k, err := compile(c)
	if err != nil {
		return nil, err
	}
	rates := make([]Rate, len(primeBits))
	known := map[uint64]bool{}
	for i, bits := range primeBits {
		r := &rates[i]
		r.PrimeBits, r.Bound = bits, min(1, math.Exp2(prime.RoundLog2(sizeLog2(result.Plan.Bounds), bits)))
		for r.Trials < trials {
			// A size's rounds do not depend on which other sizes are tried.
			jobs, err := k.drawJobs(ctx, prime.Plan{Bits: bits}, prime.Source{Seed: result.Seed}, bits<<24+r.Trials,
				min(256, trials-r.Trials))
			if err != nil {
				return nil, err
			}
			zeros, err := k.countZeros(ctx, jobs, known, o)
			if err != nil {
				return nil, err
			}
			r.FalseZeros += zeros
			r.Trials += len(jobs)
			if progress != nil {
				progress((float64(i) + float64(r.Trials)/float64(trials)) / float64(len(rates)))
			}
		}
	}
	return rates, nil
}

// countZeros counts the jobs on which every output vanishes. Without variables
// the prime alone decides, and small ones recur, so known remembers them.
func (k *compiled) countZeros(ctx context.Context, jobs []machine.Job, known map[uint64]bool, o Options) (zeros int, err error) {
	const small = 24
	var fresh []machine.Job
	for _, job := range jobs {
		if zero, ok := known[job.Modulus.Uint64()]; !ok {
			fresh = append(fresh, job)
		} else if zero {
			zeros++
		}
	}
	err = k.program.Run(ctx, fresh, o.config(), func(i int, v machine.Values) bool {
		_, _, found := k.firstNonzero(v)
		if !found {
			zeros++
		}
		if p := fresh[i].Modulus; len(k.Vars()) == 0 && p.BitLen() <= small {
			known[p.Uint64()] = !found
		}
		return true
	})
	return zeros, err
}
