package minimise

import (
	"cmp"
	"context"
	"math"
	"math/big"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/mag"
	"github.com/acit/acit/internal/par"
	"github.com/acit/acit/internal/prime"
	"github.com/acit/acit/reduce/internal/tensor"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// Options tune the algorithms. The zero value gives the defaults.
type Options struct {
	// ErrorBits asks for an error below 2^−ErrorBits. The default is 64.
	ErrorBits int
	// MaxPrimeBits is the largest prime to use. The default is 4096.
	MaxPrimeBits int
	// Seed fixes the random choices, on any machine. The error bound then holds
	// only for automata that were made without knowledge of it.
	Seed *uint64
	// Key replays the run that reported it. With neither, a fresh key is drawn.
	Key string
	// MaxMemory bounds the working memory in bytes. The default is 8 GiB.
	MaxMemory int64
	// Progress, if set, is told the fraction done, on any goroutine.
	Progress func(done float64)

	// primes, set by tests, take the place of the first primes drawn.
	primes []int64
	// handOver, set by tests, is the rank at which the dense phase starts, whatever the cost.
	handOver *int
}

// Confidence says how far an answer can be trusted.
type Confidence struct {
	// Proven is false if the error bound would need primes past the limit.
	Proven bool
	// Exact says that the answer is certain.
	Exact bool
	// ErrorLog2 bounds the chance of a wrong answer: −64 means 2^−64. For an
	// exact answer it is the bound that was asked for.
	ErrorLog2 float64
	// PrimeBits and Rounds are the size and the number of the planned primes.
	PrimeBits, Rounds int
	// Seed gives the same answer and witness again, but for the error.
	Seed uint64
	// Key replays the run exactly. It is 256 bits in hexadecimal, or empty if the
	// options gave a seed.
	Key string
}

// A run is one call's settings and its supply of primes.
type run struct {
	Options
	goal   prime.Goal
	source prime.Source
	round  int
	// liftPrimes and exactWork bound the way back to the rationals.
	liftPrimes, exactWork int
	// forward and backward are the bases that were last verified.
	forward, backward lifted
}

func newRun(o Options) (*run, error) {
	goal, err := prime.NewGoal(o.ErrorBits, o.MaxPrimeBits)
	if err != nil {
		return nil, err
	}
	source, err := prime.NewSource(o.Seed, o.Key)
	return &run{Options: o, goal: goal, source: source, liftPrimes: maxPrimes, exactWork: tensor.MaxWork}, err
}

const (
	// maxDenseStates is the size from which a dense round takes a noticeable time.
	maxDenseStates = 2048
	// sparseGain is how many times the work a plan may take so that its rounds can be sparse.
	sparseGain = 8
)

// plan returns rounds that, but for the error, include one in which a given
// nonzero minor of the Hankel matrix, of that order, does not vanish, and no
// random choice is unlucky. a has integer coefficients.
//
// The minor can be taken on trees of height below n and contexts of depth below
// n around such trees (Propositions 3.1 and 3.2). An entry is a product over
// its nodes, which bounds its height and its degree.
func (r *run) plan(a *mta.Automaton, order int) (prime.Plan, Confidence) {
	var perNode float64
	for _, s := range append([]mta.Symbol{a.Final()}, a.Symbols()...) {
		perNode = max(perNode, heightAndDegree(s))
	}
	n, k := float64(max(a.States(), 1)), float64(a.MaxArity())
	nodesLog2 := math.Log2(2*n + 1)
	if k > 1 {
		nodesLog2 = math.Log2(n*k+2) + n*math.Log2(k)
	}
	// The 4 covers the order! terms of the minor and the random combinations.
	sizeLog2 := math.Log2(float64(max(order, 1))) + nodesLog2 + math.Log2(perNode+4)
	cost := prime.MatrixCost
	if a.States() > maxDenseStates {
		cost = func(limbs, rounds int) float64 { // only one limb can stay sparse
			return prime.MatrixCost(limbs, rounds) * float64(min(limbs*limbs*limbs, sparseGain))
		}
	}
	plan, proven := r.goal.Plan(sizeLog2, cost)
	if !proven {
		plan = r.goal.Probe(2)
	}
	return plan, Confidence{
		Proven: proven, ErrorLog2: plan.ErrorLog2, PrimeBits: plan.Bits, Rounds: plan.Rounds,
		Seed: r.source.Seed, Key: r.source.Key,
	}
}

func (r *run) certain(c *Confidence) {
	c.Proven = true
	c.Exact = true
	c.ErrorLog2 = float64(-r.goal.ErrorBits)
}

// heightAndDegree bounds log₂ of the sum of the sizes of a symbol's
// coefficients, plus the degree of its weights.
func heightAndDegree(s mta.Symbol) float64 {
	var small float64
	sum := new(big.Int)
	size := new(big.Int)
	degree := 0
	for t := range s.Transitions() {
		if n, ok := t.Weight.Int64(); ok {
			small += math.Abs(float64(n))
			continue
		}
		for _, term := range t.Weight.Terms() {
			sum.Add(sum, size.Abs(term.Coefficient.Num()))
		}
		degree = max(degree, t.Weight.Degree())
	}
	return float64(mag.LogSum(mag.Log2(sum), mag.Bound(math.Log2(small+1)))) + float64(degree)
}

// rounds runs n rounds, each on a modulo its own prime and at its own point.
func rounds[T any](ctx context.Context, r *run, a *mta.Automaton, plan prime.Plan, n int, progress func(float64),
	round func(*system) T, each func(T) bool,
) error {
	// Each round checks what it really holds. They run side by side only if that would fit
	// even densely: two bases, the vectors waiting to be multiplied, and their products.
	bytes := field.Bytes(field.Limbs(plan.Bits), 3*a.States()+len(a.Symbols()), a.States())
	width := int(limit.Allowed(r.MaxMemory) / (2*bytes + 1))
	first := r.round
	r.round += n
	one := func(ctx context.Context, task par.Task) (result T, err error) {
		s, err := r.draw(ctx, a, plan, first+task.Index, task)
		if err != nil {
			return result, err
		}
		result = round(s)
		return result, cmp.Or(ctx.Err(), s.err) // either cuts the round short
	}
	return par.Waves(ctx, n, width, progress, one, each)
}

// draw chooses the prime of a round, and the values of a's parameters, from the round's own stream.
func (r *run) draw(ctx context.Context, a *mta.Automaton, plan prime.Plan, round int, task par.Task) (*system, error) {
	rng := r.source.Stream(round)
	p, err := plan.Draw(ctx, rng)
	if err != nil {
		return nil, err
	}
	if round < len(r.primes) {
		p = big.NewInt(r.primes[round])
	}
	if len(a.Parameters()) > 0 {
		point := map[string]weight.Weight{}
		for _, name := range a.Parameters() {
			point[name] = weight.FromRat(new(big.Rat).SetInt(prime.Below(rng, p)))
		}
		a, err = a.At(point)
		if err != nil {
			return nil, err
		}
	}
	return &system{
		Field: field.New(p, task.Team), ctx: ctx, rng: rng, progress: task.Progress,
		options: &r.Options, a: a, n: a.States(),
	}, nil
}
