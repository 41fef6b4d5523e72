package machine

import (
	"context"
	"math/big"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/par"
	"github.com/acit/acit/internal/prime"
)

// A Job is a run at one point, modulo one odd number. For a determinant it must be prime.
type Job struct {
	Modulus *big.Int
	Point   []*big.Int
}

// Config bounds and reports a run.
type Config struct {
	MaxMemory int64
	// Progress, if set, is told the fraction done.
	Progress func(done float64)
}

// Bytes is the memory of one run modulo a number of that many limbs.
func (p *Program) Bytes(limbs int) float64 {
	if p.c.IsScalar() {
		return float64(p.registers) * field.Bytes(limbs, 1, 1)
	}
	bytes := field.Bytes(limbs, p.scratch.Rows, p.scratch.Cols)
	largest := 0
	for register, s := range p.shapes {
		if min(s.Rows, s.Cols) >= field.Width {
			largest = max(largest, s.Rows*s.Cols)
		}
		if _, isTop := p.tops[int32(register)]; !isTop && !p.passing[register] {
			bytes += field.Bytes(limbs, s.Rows, s.Cols)
		}
	}
	return bytes + p.passingBytes(limbs) + field.ResidueBytes(limbs, largest)
}

// Cost prices rounds with different primes, for a prime.Plan.
func (p *Program) Cost(limbs, rounds int) float64 {
	if p.c.IsScalar() && limbs == 1 {
		return float64((rounds+field.Width-1)/field.Width) / 4
	}
	return prime.MatrixCost(limbs, rounds)
}

// Run does the jobs, whose moduli have equally many limbs, on all cores. It
// passes their values to each, in order, until that returns false. The values
// last only until each returns.
func (p *Program) Run(ctx context.Context, jobs []Job, cfg Config, each func(job int, v Values) bool) error {
	if len(jobs) == 0 {
		return nil
	}
	if p.needsPrime && !jobs[0].Modulus.ProbablyPrime(0) {
		p = p.plain()
	}
	bytes := p.Bytes(field.Limbs(jobs[0].Modulus.BitLen()))
	if err := limit.CheckMemory("evaluating the circuit", bytes, cfg.MaxMemory); err != nil {
		return err
	}
	groups := p.group(jobs)
	workers := make([]worker, 2*par.Cores())
	job := 0
	width := int(min(limit.Allowed(cfg.MaxMemory)/bytes, float64(len(workers))))
	return par.Waves(ctx, len(groups), width, cfg.Progress,
		func(ctx context.Context, task par.Task) ([]Values, error) {
			w := &workers[task.Slot]
			w.Program, w.task = p, task
			return w.run(ctx, groups[task.Index])
		},
		func(group []Values) bool {
			for _, values := range group {
				job++
				if !each(job-1, values) {
					return false
				}
			}
			return true
		})
}

// group puts together the jobs that can share a vector: eight on a scalar
// circuit, if the moduli are of one limb or equal.
func (p *Program) group(jobs []Job) (groups [][]Job) {
	for len(jobs) > 0 {
		n, m := 1, jobs[0].Modulus
		for p.c.IsScalar() && n < min(field.Width, len(jobs)) && (m.BitLen() <= field.LimbBits || m.Cmp(jobs[n].Modulus) == 0) {
			n++
		}
		groups = append(groups, jobs[:n])
		jobs = jobs[n:]
	}
	return groups
}
