package minimise

import (
	"context"
	"math"
	"slices"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/prime"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

const (
	// maxPrimes bounds a numerator and a denominator together, at about 2^16 bits.
	maxPrimes = 1280
	// maxLiftWork bounds n³ times the number of primes, at about a minute, though
	// leastPrimes are always allowed.
	maxLiftWork = 1 << 41
	leastPrimes = 8
	// margin is how many bits a fraction must leave unused to be believed.
	margin = 12
)

// An image is some rationals modulo one prime.
type image struct {
	prime uint64
	// shape is minus a rank and then the pivots. An unlucky prime loses rank or
	// finds a pivot late, so the least shape is the true one.
	shape  []int
	values []uint64
}

// lifted is the rationals that some images stand for, as far as they show.
type lifted struct {
	shape       []int
	values      []weight.Weight
	denominator weight.Weight // a common one
}

// lift finds the rationals whose images under primes reduce computes, and
// returns what verify makes of them. It takes more primes for as long as verify
// returns nil, so a fraction accepted too early costs time and nothing else.
func (r *run) lift(ctx context.Context, a *mta.Automaton, progress func(float64),
	reduce func(*system) image, verify func(lifted) (*mta.Automaton, error),
) (*mta.Automaton, error) {
	most := int(min(float64(r.liftPrimes), max(leastPrimes, maxLiftWork/math.Pow(float64(a.States()), 3))))
	var images []image
	keep := func(next image) bool {
		switch {
		case len(images) == 0 || slices.Compare(next.shape, images[0].shape) < 0:
			images = []image{next}
		case slices.Equal(next.shape, images[0].shape) && !slices.ContainsFunc(images, func(m image) bool { return m.prime == next.prime }):
			images = append(images, next)
		}
		return true
	}
	for drawn, batch := 0, 1; drawn < most; drawn, batch = drawn+batch, min(max(2, drawn+batch)/2*2, most-drawn-batch) {
		if len(images) > 0 {
			if err := limit.CheckMemory("the residues", 8*float64(len(images)+batch)*float64(len(images[0].values)), r.MaxMemory); err != nil {
				return nil, err
			}
		}
		err := rounds(ctx, r, a, prime.Plan{Bits: field.LimbBits}, batch, progress, func(s *system) (image, error) {
			m := reduce(s)
			m.prime = s.Prime().Uint64()
			return m, nil
		}, keep)
		if err != nil {
			return nil, err
		}
		if guess, ok := reconstruct(ctx, images); ok {
			if result, err := verify(guess); result != nil || err != nil {
				return result, err
			}
		}
	}
	return nil, limit.Errorf("its weights need more than the limit of %d bits", most*(field.LimbBits-1))
}

// words returns the entries of a one-limb matrix, row by row.
func (s *system) words(m field.Matrix) []uint64 {
	out := make([]uint64, 0, m.Rows*m.Cols)
	for i := range m.Rows {
		for j := range m.Cols {
			out = append(out, s.Word(m, i, j))
		}
	}
	return out
}
