// Package mag computes upper bounds on numbers that can pass 2^1024.
package mag

import (
	"fmt"
	"math"
	"math/big"
)

// A Bound is a number that is at least 0, in one word. Below 2^1000 it is that
// float; from there on it is minus its base-2 logarithm. Operations round up.
type Bound float64

const (
	large = 0x1p1000
	// up covers the rounding of a few float operations and of math.Log2.
	up = 1 + 0x1p-48
)

// Max returns the larger of a and b.
func Max(a, b Bound) Bound {
	if a < 0 || b < 0 {
		return min(a, b)
	}
	if a > b {
		return a
	}
	return b
}

// Add returns a + b. It is exact where the float sum is.
func Add(a, b Bound) Bound {
	sum := a + b
	if a < 0 || b < 0 || sum >= large {
		return addLarge(a, b)
	}
	if sum-a < b || sum-b < a {
		sum *= up
	}
	return sum
}

// Times returns n·a, by doubling.
func Times(a Bound, n int) (product Bound) {
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			product = Add(product, a)
		}
		a = Add(a, a)
	}
	return product
}

func addLarge(a, b Bound) Bound { return -LogSum(Bound(max(0, a.log2())), Bound(max(0, b.log2()))) }

func (b Bound) log2() float64 {
	if b < 0 {
		return float64(-b)
	}
	return math.Log2(float64(b)) * up
}

// excess[i] is log₂(1 + 2^(−i/8)), rounded up.
var excess = func() (table [64 * 8]Bound) {
	for i := range table {
		table[i] = Bound(math.Log1p(math.Exp2(float64(-i)/8)) / math.Ln2 * up)
	}
	return table
}()

// LogSum returns log₂(2^a + 2^b).
func LogSum(a, b Bound) Bound {
	if a < 0 || b < 0 {
		return Add(Max(a, b), 1)
	}
	if a < b {
		a, b = b, a
	}
	if gap := (a - b) * 8; gap < Bound(len(excess)) {
		a += excess[int(gap)]
	}
	return a * up
}

// Log2 returns log₂|x|, or 0 if x is 0.
func Log2(x *big.Int) Bound {
	n := x.BitLen()
	if n <= 1 {
		return 0
	}
	if n <= 52 {
		return Bound(math.Log2(math.Abs(float64(x.Int64()))) * up)
	}
	top := new(big.Int).Abs(x)
	lead := float64(top.Rsh(top, uint(n-52)).Int64() + 1)
	return Bound((math.Log2(lead) + float64(n-52)) * up)
}

// Float returns b as a big.Float.
func (b Bound) Float() *big.Float {
	if b >= 0 {
		return big.NewFloat(float64(b))
	}
	whole, fraction := math.Modf(float64(-b))
	x := big.NewFloat(math.Exp2(fraction) * up)
	return x.SetMantExp(x, int(whole))
}

// FloatLog2 returns log₂ x, rounded up, for x ≥ 1, and 0 for smaller x.
func FloatLog2(x *big.Float) float64 {
	mantissa := new(big.Float)
	exponent := x.MantExp(mantissa)
	if exponent <= 0 {
		return 0
	}
	m, _ := mantissa.Float64()
	return (float64(exponent-1) + math.Log2(2*m)) * up
}

// Text writes x ≥ 0, rounded up: as an integer, or if that is long, as a power of 2.
func Text(x *big.Float) string {
	if f, _ := x.Float64(); f < 1e15 {
		return fmt.Sprintf("%.0f", math.Ceil(f))
	}
	return fmt.Sprintf("2^%.1f", math.Ceil(10*FloatLog2(x))/10)
}
