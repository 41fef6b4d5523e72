// Package weight has the exact weights of automata: rationals, and polynomials
// over the rationals in named parameters.
package weight

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/acit/acit/internal/limit"
)

// A Weight is a value that never changes. The zero Weight is 0. Integers of one
// word, the usual case, need no allocation.
type Weight struct {
	small int64
	terms *[]Term // of any other weight: sorted, distinct and nonzero
}

// Int returns the weight n.
func Int(n int64) Weight {
	if n == math.MinInt64 {
		return FromRat(new(big.Rat).SetInt64(n))
	}
	return Weight{small: n}
}

// FromRat returns the weight x.
func FromRat(x *big.Rat) Weight { return constant(new(big.Rat).Set(x)) }

// constant takes x over.
func constant(x *big.Rat) Weight {
	if x.IsInt() && x.Num().BitLen() < 64 {
		return Weight{small: x.Num().Int64()}
	}
	return Weight{terms: &[]Term{{Coefficient: x}}}
}

// IsZero reports whether w is 0.
func (w Weight) IsZero() bool { return w == Weight{} }

// Int64 returns w if it is an integer of size below 2^63.
func (w Weight) Int64() (n int64, ok bool) { return w.small, w.terms == nil }

// Rat returns w, or nil if it has parameters. The result must not be changed.
func (w Weight) Rat() *big.Rat {
	if w.terms == nil {
		return new(big.Rat).SetInt64(w.small)
	}
	if first := (*w.terms)[0]; len(first.Powers) == 0 && len(*w.terms) == 1 {
		return first.Coefficient
	}
	return nil
}

// Equal reports whether w and v are the same weight.
func (w Weight) Equal(v Weight) bool {
	if w.terms == nil || v.terms == nil {
		return w == v // each weight has one form
	}
	return slices.EqualFunc(*w.terms, *v.terms, func(s, t Term) bool {
		x, y := s.Coefficient, t.Coefficient
		sameDenominator := x.IsInt() && y.IsInt() || x.Denom().Cmp(y.Denom()) == 0
		return sameDenominator && x.Num().Cmp(y.Num()) == 0 && slices.Equal(s.Powers, t.Powers)
	})
}

// Neg returns −w.
func (w Weight) Neg() Weight { return w.Mul(Int(-1)) }

// Add returns w + v.
func (w Weight) Add(v Weight) Weight {
	if sum := w.small + v.small; w.terms == nil && v.terms == nil && (sum > w.small) == (v.small > 0) {
		return Int(sum)
	}
	return fromSorted(merge(w.Terms(), v.Terms()))
}

// Mul returns w·v.
func (w Weight) Mul(v Weight) Weight {
	if w.terms == nil && v.terms == nil && math.Abs(float64(w.small)*float64(v.small)) < 1<<62 {
		return Weight{small: w.small * v.small}
	}
	if v == Int(1) {
		return w
	}
	if x, y := w.Rat(), v.Rat(); x != nil && y != nil {
		return constant(new(big.Rat).Mul(x, y))
	}
	return fromSorted(multiply(w.Terms(), v.Terms()))
}

// TryMul is Mul, but refuses a product that is too large to work with.
func (w Weight) TryMul(v Weight) (Weight, error) {
	if w.terms != nil || v.terms != nil {
		a := w.Terms()
		b := v.Terms()
		pairs := float64(len(a)) * float64(len(b))
		if err := limit.Check("terms in a product of polynomials", pairs, limit.Terms); err != nil {
			return Weight{}, err
		}
		if w.Degree()+v.Degree() > limit.Degree {
			return Weight{}, limit.Errorf("the degree is past the limit of %d", limit.Degree)
		}
		if size := bits(a) + bits(b); size > limit.ExactBits || size*len(a)*len(b) > 16*limit.ExactBits {
			return Weight{}, limit.Errorf("the weight is too large to write: it passes the limit of %d bits", limit.ExactBits)
		}
	}
	return w.Mul(v), nil
}

// bits is the size of the largest coefficient. A denominator counts for more,
// since reducing a fraction is quadratic.
func bits(terms []Term) (most int) {
	for _, t := range terms {
		most = max(most, t.Coefficient.Num().BitLen()+16*(t.Coefficient.Denom().BitLen()-1))
	}
	return most
}

// String returns w as Parse reads it.
func (w Weight) String() string {
	if w.terms == nil {
		return strconv.FormatInt(w.small, 10)
	}
	return spell(*w.terms)
}
