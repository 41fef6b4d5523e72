package pit_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/pit"
	"github.com/acit/acit/pit/internal/machine"
)

func parse(src string) *circuit.Circuit { return oracle.Must(circuit.Parse(src)) }

// expect checks a verdict, and that it has its proof or its witness.
func expect(t *testing.T, c *circuit.Circuit, o pit.Options, want pit.Verdict) pit.Result {
	t.Helper()
	if o.Seed == nil {
		o.Seed = new(uint64(1))
	}
	r, err := pit.Check(t.Context(), c, o)
	if err != nil || r.Verdict != want {
		t.Fatalf("got %v, %v; want %v", r.Verdict, err, want)
	}
	if want == pit.Zero && (!r.Plan.Proven || r.Plan.ErrorLog2 > -float64(max(64, o.ErrorBits))) {
		t.Fatalf("zero with the plan %+v", r.Plan)
	}
	if w := r.Witness; want == pit.Nonzero {
		point := make(pit.Point, len(w.Point))
		for i, x := range w.Point {
			point[i] = new(big.Rat).SetInt(x)
		}
		v := oracle.Must(pit.Eval(t.Context(), c, w.Prime, []pit.Point{point}, o))[0]
		if v.Undefined != nil || w.Value.Sign() == 0 || v.Outputs[w.Output][w.Row][w.Col].Num().Cmp(w.Value) != 0 {
			t.Fatalf("the witness %+v does not reproduce", w)
		}
	}
	return r
}

func TestVerdictsAgreeWithExactValues(t *testing.T) {
	oracle.Each(t, 300, func(t *testing.T, rng *rand.Rand) {
		c := oracle.RandomCircuit(rng, 6, oracle.Gates{Matrices: rng.IntN(2) == 0, Division: true})
		o := pit.Options{MaxPrimeBits: []int{0, 52, 40}[rng.IntN(3)]}
		switch v := oracle.Evaluate(c, oracle.Vector{big.NewRat(1009, 13), big.NewRat(-7919, 17), big.NewRat(104729, 19)}); {
		case v == nil:
			if _, err := pit.Check(t.Context(), c, o); !errors.As(err, new(*pit.DivisorError)) {
				t.Fatalf("divides by zero, and the error is %v", err)
			}
		case v.IsZero():
			expect(t, c, o, pit.Zero)
		default:
			expect(t, c, o, pit.Nonzero)
		}
	})
}

func TestNoFixedPrimeIsTrusted(t *testing.T) {
	product := big.NewInt(1)
	for _, f := range machine.Fields {
		p := f.Modulus()
		product.Mul(product, p)
		for _, src := range []string{"%v", "%v*x", "x^%v - x", "x/%v"} {
			expect(t, parse(fmt.Sprintf(src, p)), pit.Options{}, pit.Nonzero)
		}
		expect(t, parse(fmt.Sprintf("x/%v*%[1]v - x", p)), pit.Options{}, pit.Zero)
		expect(t, parse(fmt.Sprintf("%v*x", p)), pit.Options{Field: f.Name}, pit.Zero)
		expect(t, parse(fmt.Sprintf("x^%v - x", p)), pit.Options{Field: f.Name}, pit.Unproven)
	}
	expect(t, parse(product.String()), pit.Options{}, pit.Nonzero)
}

// A circuit that is a multiple of the primes of one run fools that run's seed alone.
func TestPrimesDependOnTheSeed(t *testing.T) {
	o := pit.Options{MaxPrimeBits: 52}
	p := expect(t, parse("1"), o, pit.Nonzero).Witness.Prime
	for seed := range uint64(5) {
		o.Seed = &seed
		if w := expect(t, parse(p.String()), o, pit.Nonzero).Witness; w.Prime.Cmp(p) == 0 {
			t.Fatalf("%v is nonzero modulo itself", p)
		}
	}
}

func TestHeightPastTheRangeOfFloats(t *testing.T) {
	tower := "3^(2^1030) - 9^(2^1029)"
	r := expect(t, parse(tower), pit.Options{}, pit.Zero)
	if bits := r.Plan.Bounds.Height.MantExp(nil); bits < 1031 || r.Plan.PrimeBits < 1033 {
		t.Fatalf("H has %d bits, and the primes %d", bits, r.Plan.PrimeBits)
	}
	expect(t, parse(tower+" + 1"), pit.Options{}, pit.Nonzero)
	expect(t, parse(tower), pit.Options{MaxPrimeBits: 1024}, pit.Unproven)
	expect(t, parse("3^(2^5000) - 9^(2^4999)"), pit.Options{}, pit.Unproven)
	expect(t, parse("3^(2^5000) - 9^(2^5000)"), pit.Options{}, pit.Nonzero)
	expect(t, parse("(x + 1)^(2^70) - (1 + x)^(2^70)"), pit.Options{ErrorBits: 200}, pit.Zero)
}

func TestEveryDivisorIsTested(t *testing.T) {
	for src, line := range map[string]int{
		"output(1/(1/(x - x)))": 1, "a = 1\nunused = a/(x*y - y*x)\noutput(0)": 2, "a = x/y\n\noutput(0*(a - x/y)^-2)": 3,
	} {
		_, err := pit.Check(t.Context(), oracle.Must(circuit.Read(t.Context(), strings.NewReader(src))), pit.Options{})
		if e, ok := errors.AsType[*pit.DivisorError](err); !ok || e.Line != line || !e.Identically {
			t.Errorf("%q: got %v, want a zero divisor on line %d", src, err, line)
		}
	}
}

// With 16-bit primes, one in 25 divides this denominator.
func TestAPrimeThatDividesADenominatorChangesNothing(t *testing.T) {
	denominator := big.NewInt(1)
	for n := int64(1 << 15); n < 1<<15+1300; n++ {
		if big.NewInt(n).ProbablyPrime(0) {
			denominator.Mul(denominator, big.NewInt(n))
		}
	}
	for seed := range uint64(100) {
		o := pit.Options{MaxPrimeBits: 16, Seed: &seed}
		expect(t, parse(fmt.Sprintf("x/%v", denominator)), o, pit.Nonzero)
		expect(t, parse(fmt.Sprintf("x/%v - x/%[1]v", denominator)), o, pit.Zero)
	}
}

func TestASeedReplaysOnAnyNumberOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	c := parse("[1 2; 3 4]*x^(2^80) - [1 2; 3 5]*y*3^1000")
	first := expect(t, c, pit.Options{}, pit.Nonzero)
	for _, threads := range []int{1, 5} {
		if runtime.GOMAXPROCS(threads); !reflect.DeepEqual(expect(t, c, pit.Options{}, pit.Nonzero), first) {
			t.Errorf("another result on %d threads", threads)
		}
	}
	// The same on every CPU, and with -tags purego.
	if got, want := fmt.Sprint(first.Witness.Prime, first.Witness.Value), "4292242213431829 2266610473190753"; got != want {
		t.Errorf("the witness is %s, want %s", got, want)
	}
}

func TestObservedRatesStayBelowTheBound(t *testing.T) {
	rates := oracle.Must(pit.Trial(t.Context(), parse("11*x*(x - 1)"), []int{4, 5, 10}, 4000, pit.Options{Seed: new(uint64(1))}))
	// The primes of 4 bits are 11 and 13, and those of 5 bits are 17, 19, 23, 29 and 31.
	for i, exact := range []float64{(1 + 2.0/13) / 2, (2.0/17 + 2.0/19 + 2.0/23 + 2.0/29 + 2.0/31) / 5, 2.0 / 740} {
		if r := rates[i]; r.Observed() > r.Bound || r.Observed() < exact-0.02 || r.Observed() > exact+0.02 {
			t.Errorf("%+v: observed %v, and the true rate is about %v", r, r.Observed(), exact)
		}
	}
	if _, err := pit.Trial(t.Context(), parse("x - x"), []int{4}, 1, pit.Options{}); err == nil {
		t.Error("a zero circuit has no false zeros")
	}
}
