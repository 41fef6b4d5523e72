package machine

import (
	"context"
	"math/big"

	"github.com/acit/acit/internal/limit"
)

// RunExact evaluates the program in the rationals, or, at a point of integers,
// modulo any modulus that is not nil.
func (p *Program) RunExact(ctx context.Context, point []*big.Rat, modulus *big.Int, maxMemory int64) ([][]*big.Rat, error) {
	return runRing(ctx, p, &rationals{modulus: modulus, maxMemory: maxMemory}, point, maxMemory)
}

// rationals is the ring of numbers that are never changed once made. It stops
// computing at the first one that is too large.
type rationals struct {
	modulus   *big.Int
	maxMemory int64
	liveBits  int64
	failed    error
}

func size(x *big.Rat) int {
	switch {
	case x == nil:
		return 0
	case x.IsInt():
		return x.Num().BitLen()
	default:
		return x.Num().BitLen() + x.Denom().BitLen()
	}
}

func (r *rationals) err() error { return r.failed }

func (r *rationals) of(x *big.Int) *big.Rat { return r.reduced(new(big.Rat).SetInt(x)) }

func (r *rationals) reduced(x *big.Rat) *big.Rat {
	if r.modulus != nil {
		x.Num().Mod(x.Num(), r.modulus)
	}
	return x
}

func (r *rationals) set(dst **big.Rat, x *big.Rat) {
	r.liveBits += int64(size(x) - size(*dst))
	if *dst = x; r.failed == nil {
		r.failed = limit.CheckMemory("the exact value", float64(r.liveBits/8), r.maxMemory)
	}
}

// An operation on rationals, with its faster form for integers.
type operation struct {
	integer  func(z, x, y *big.Int) *big.Int
	rational func(z, x, y *big.Rat) *big.Rat
}

var (
	plus  = operation{(*big.Int).Add, (*big.Rat).Add}
	minus = operation{(*big.Int).Sub, (*big.Rat).Sub}
	times = operation{(*big.Int).Mul, (*big.Rat).Mul}
)

func (r *rationals) apply(op operation, x, y *big.Rat) *big.Rat {
	z := new(big.Rat)
	switch {
	case r.failed != nil:
	case x.IsInt() && y.IsInt():
		op.integer(z.Num(), x.Num(), y.Num())
	default:
		op.rational(z, x, y)
	}
	// Reducing a fraction is quadratic, so fractions stop sooner.
	if n := size(r.reduced(z)); n > limit.ExactBits || !z.IsInt() && n > limit.ExactBits/8 {
		r.failed = limit.Errorf("an exact value grows past the limit of %d bits (%d for a fraction); evaluate modulo a prime with --mod",
			limit.ExactBits, limit.ExactBits/8)
	}
	return z
}

func (r *rationals) each(op operation, dst, a, b []*big.Rat) {
	for i := range dst {
		r.set(&dst[i], r.apply(op, a[i], b[i]))
	}
}

func (r *rationals) add(dst, a, b []*big.Rat) { r.each(plus, dst, a, b) }
func (r *rationals) sub(dst, a, b []*big.Rat) { r.each(minus, dst, a, b) }
func (r *rationals) mul(dst, a, b []*big.Rat) { r.each(times, dst, a, b) }

func (r *rationals) scale(dst, a []*big.Rat, k **big.Rat) {
	for i := range dst {
		r.set(&dst[i], r.apply(times, a[i], *k))
	}
}

func (r *rationals) dot(a, b []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for i := range a {
		sum = r.apply(plus, sum, r.apply(times, a[i], b[i]))
	}
	return sum
}
