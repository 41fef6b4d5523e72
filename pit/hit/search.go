package hit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/pit"
)

const (
	// maxSize ends a search, whose sizes are tried one by one.
	maxSize = 1 << 12
	// maxGuarantee is the largest that every JSON reader keeps exactly.
	maxGuarantee = 1 << 53
	// maxDegreeWork bounds the passes that find the degree in each variable.
	maxDegreeWork = 1 << 20
)

// A Result is the outcome of a search.
type Result struct {
	// Size is the least at which the generator was seen to hit, or 0 if the circuit was not
	// seen to be nonzero.
	Size int
	// Check is that of the composed circuit at Size, or else that of the circuit itself.
	Check pit.Result
	// Proven says that each smaller size misses, but for the error of the options.
	Proven bool
}

// Least finds the least size at which g hits c. A larger size can miss again, so it tries all.
func Least(ctx context.Context, c *circuit.Circuit, g Generator, o pit.Options) (Result, error) {
	progress := o.Progress
	o.Progress = nil
	own, err := pit.Check(ctx, c, o)
	if err != nil || own.Verdict != pit.Nonzero {
		return Result{Check: own}, err
	}
	o.Key = own.Key
	sure, err := Guarantee(c, g)
	if err != nil {
		return Result{}, err
	}
	r := Result{Proven: true}
	for r.Size = 1; r.Size <= maxSize; r.Size++ {
		composed, err := Compose(c, g, r.Size)
		if err == nil {
			r.Check, err = pit.Check(ctx, composed, o)
		}
		if err != nil {
			return Result{}, fmt.Errorf("at size %d: %w", r.Size, err)
		}
		if r.Check.Verdict == pit.Nonzero {
			return r, nil
		}
		r.Proven = r.Proven && r.Check.Verdict == pit.Zero
		if progress != nil {
			progress(float64(r.Size) / float64(min(cmp.Or(sure, maxSize), maxSize)))
		}
	}
	return Result{}, limit.Errorf("no size up to the limit of %d hits", maxSize)
}

// Guarantee returns a size at which g is sure to hit c, if that is nonzero, going by bounds on
// its degrees and its terms. It returns 0 if they give none below 2^53.
func Guarantee(c *circuit.Circuit, g Generator) (int64, error) {
	c, err := c.Numerators()
	if err != nil {
		return 0, err
	}
	bounds, err := c.Bounds()
	if err != nil {
		return 0, err
	}
	n := float64(len(c.Vars()))
	degree, _ := bounds.Degree.Float64()
	height, _ := bounds.Height.Float64()
	var size float64
	switch g {
	case Kronecker: // individual degrees below K
		size, err = individualDegree(c, degree)
		size++
	case KlivansSpielman: // s terms, with K > (s − 1)(n − 1)
		// Each term adds at least 1 to the sum of the coefficients' sizes.
		terms := min(math.Floor(math.Exp2(height)), monomials(n, degree), maxGuarantee)
		size = (terms-1)*(n-1) + 1
	case ShpilkaVolkovich: // a term in at most K variables
		size = min(n, degree)
	case GurjarKorwarSaxena: // width K, in the order of the variables
		size = min(math.Floor(math.Exp2(height)), monomials(n, degree), measuredWidth(c))
	default:
		return 0, fmt.Errorf("unknown generator %s", text.Quote(string(g)))
	}
	if size >= maxGuarantee {
		return 0, err
	}
	return int64(max(size, 1)), err
}

// measuredWidth is infinite unless c is one small polynomial. Unlike the other bounds, it is
// too low with a chance of 2^−64.
func measuredWidth(c *circuit.Circuit) float64 {
	const mostWidth, mostWork = 32, 1 << 22
	plan, err := pit.PlanCheck(c, pit.Options{})
	if err != nil || plan.Work*float64(len(c.Vars())) > mostWork {
		return math.Inf(1)
	}
	w, err := pit.Width(context.Background(), c, nil, mostWidth, pit.Options{})
	if err != nil || !w.Plan.Proven {
		return math.Inf(1)
	}
	return float64(w.Width)
}

// monomials counts those in n variables up to that degree, or passes maxGuarantee.
func monomials(n, degree float64) float64 {
	count := 1.0
	for i := 1.0; i <= min(n, degree) && count < maxGuarantee; i++ {
		count = math.Ceil(count * (max(n, degree) + i) / i)
	}
	return count
}

// individualDegree bounds the degree in any one variable, by putting 1 for the others.
func individualDegree(c *circuit.Circuit, total float64) (float64, error) {
	n := len(c.Vars())
	if n*(n+c.Len()) > maxDegreeWork {
		return total, nil
	}
	most := 0.0
	for i := range n {
		b := circuit.NewBuilder()
		values := slices.Repeat([]circuit.Ref{b.Int(1)}, n)
		values[i] = b.Var("t")
		alone, err := b.Build(values...)
		if err == nil {
			alone, err = circuit.Compose(c, alone)
		}
		if err != nil {
			return 0, err
		}
		bounds, err := alone.Bounds()
		if err != nil {
			return 0, err
		}
		degree, _ := bounds.Degree.Float64()
		most = max(most, degree)
	}
	return most, nil
}
