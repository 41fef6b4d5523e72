package prime

import (
	"math"
	"math/big"
	"testing"
)

// The proof needs 2^(b−2)/(b−1) primes of b bits. Rosser and Schoenfeld give more
// for large b; the small sizes are counted here. The factor 0.86 that holds for
// the others fails at 4 bits.
func TestThereAreEnoughPrimesOfEachSmallSize(t *testing.T) {
	for b := 3; b <= 16; b++ {
		count := 0.0
		for n := int64(1) << (b - 1); n < 1<<b; n++ {
			if big.NewInt(n).ProbablyPrime(0) {
				count++
			}
		}
		if share := count * float64(b-1) / math.Exp2(float64(b-1)); share < 0.5 || (share > 0.86) != (b != 4) {
			t.Errorf("%d bits: %v primes, a share of %v", b, count, share)
		}
	}
}

func TestDrawIsUniform(t *testing.T) {
	rng, seen := Source{Seed: 1}.Stream(0), map[int64]int{}
	for range 7000 {
		p, _ := Plan{Bits: 6}.Draw(t.Context(), rng)
		seen[p.Int64()]++
	}
	for _, p := range []int64{37, 41, 43, 47, 53, 59, 61} {
		if seen[p] < 900 || seen[p] > 1100 || len(seen) != 7 {
			t.Fatalf("drew %v", seen)
		}
	}
}

func TestMillerRabinExposesStrongPseudoprimes(t *testing.T) {
	for src, want := range map[string]bool{
		"3317044064679887385961981": false, "3215031751": false, "561": false, "170141183460469231731687303715884105727": true, "65537": true,
	} {
		if n, _ := new(big.Int).SetString(src, 10); millerRabin(Source{Seed: 1}.Stream(0), n, 20) != want {
			t.Errorf("%v is prime: %v", n, want)
		}
	}
}

func TestPlansReachTheirGoal(t *testing.T) {
	for _, g := range []Goal{{64, 4096}, {1, 16}, {300, 100}} {
		for size := 0.0; size < 4200; size = 1.1*size + 0.7 {
			p, ok := g.Plan(size, MatrixCost)
			if !ok {
				if size+4 < float64(g.MaxBits) {
					t.Errorf("%v: no plan for 2^%v", g, size)
				}
				continue
			}
			round := size + 2 - float64(p.Bits)
			if p.Bits > provenBits {
				round += math.Log2(1 + float64(p.Bits)*math.Exp2(-2*float64(p.Tests)-round))
			}
			if p.Bits > g.MaxBits || round*float64(p.Rounds) > p.ErrorLog2 || p.ErrorLog2 > -float64(g.ErrorBits) {
				t.Errorf("%v: %+v for 2^%v", g, p, size)
			}
		}
	}
}
