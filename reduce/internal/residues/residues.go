// Package residues finds small fractions from their images modulo some primes.
package residues

import (
	"context"
	"math/big"
	"slices"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/reduce/mta/weight"
)

// margin is how many bits a fraction must leave unused to be believed.
const margin = 12

// An Image is some rationals modulo a prime of one limb.
type Image struct {
	Prime  uint64
	Values []uint64
}

// A reconstruction turns residues into fractions. The entries of an echelon
// basis share their denominators, so each is first tried over those seen so far.
type reconstruction struct {
	images      []Image
	modulus     *big.Int
	basis       []*big.Int // 1 modulo one prime and 0 modulo the others
	denominator *big.Int
}

// Fractions returns small fractions with these images, if there are any, and a common
// denominator. They are a guess, which the caller must verify.
func Fractions(ctx context.Context, images []Image) (values []weight.Weight, denominator weight.Weight, ok bool) {
	r := reconstruction{images: images, modulus: big.NewInt(1), denominator: big.NewInt(1)}
	for _, m := range images {
		r.modulus.Mul(r.modulus, new(big.Int).SetUint64(m.Prime))
	}
	for _, m := range images {
		p := new(big.Int).SetUint64(m.Prime)
		others := new(big.Int).Quo(r.modulus, p)
		r.basis = append(r.basis, others.Mul(others, new(big.Int).ModInverse(others, p)))
	}
	values = make([]weight.Weight, len(images[0].Values))
	earlier := map[uint64]int{} // by its first residue, since few fractions make up most bases
	for i := range values {
		if n, ok := r.smallInteger(i); ok {
			values[i] = weight.Int(n)
			continue
		}
		j, seen := earlier[images[0].Values[i]]
		if seen && !slices.ContainsFunc(images, func(m Image) bool { return m.Values[i] != m.Values[j] }) {
			values[i] = values[j]
			continue
		}
		x := r.fraction(i)
		if x == nil || ctx.Err() != nil {
			return nil, denominator, false
		}
		values[i] = weight.FromRat(x)
		earlier[images[0].Values[i]] = i
	}
	return values, weight.FromRat(new(big.Rat).SetInt(r.denominator)), true
}

// smallInteger settles most entries without a big.Int.
func (r *reconstruction) smallInteger(i int) (int64, bool) {
	n, p := int64(r.images[0].Values[i]), int64(r.images[0].Prime)
	if n > p/2 {
		n -= p
	}
	return n, max(n, -n) < 1<<(field.LimbBits/2) && !slices.ContainsFunc(r.images[1:], func(m Image) bool {
		return (n-int64(m.Values[i]))%int64(m.Prime) != 0
	})
}

func (r *reconstruction) fraction(i int) *big.Rat {
	x, t := new(big.Int), new(big.Int)
	for k, m := range r.images {
		x.Add(x, t.Mul(t.SetUint64(m.Values[i]), r.basis[k]))
	}
	room := r.modulus.BitLen() - margin
	if t.Mod(t.Mul(x, r.denominator), r.modulus).BitLen() >= r.modulus.BitLen()-1 {
		t.Sub(t, r.modulus)
	}
	if t.BitLen()+r.denominator.BitLen() <= room {
		return new(big.Rat).SetFrac(t, r.denominator)
	}
	// Euclid's algorithm keeps remainder ≡ cofactor·x, and passes every small
	// fraction that x can be.
	previous := new(big.Int).Set(r.modulus)
	remainder := x.Mod(x, r.modulus)
	before := big.NewInt(0)
	cofactor := big.NewInt(1)
	q := new(big.Int)
	for remainder.BitLen()+cofactor.BitLen() > room-r.doubt() {
		if remainder.Sign() == 0 || cofactor.BitLen() > room {
			return nil
		}
		q.QuoRem(previous, remainder, previous)
		previous, remainder = remainder, previous
		before, cofactor = cofactor, before.Sub(before, t.Mul(q, cofactor))
	}
	f := new(big.Rat).SetFrac(remainder, cofactor)
	r.denominator.Mul(r.denominator, t.Quo(f.Denom(), q.GCD(nil, nil, r.denominator, f.Denom())))
	return f
}

// doubt is the further margin for Euclid's algorithm, each of whose steps is a
// chance to meet a small fraction by accident.
func (r *reconstruction) doubt() int { return big.NewInt(int64(r.modulus.BitLen())).BitLen() }
