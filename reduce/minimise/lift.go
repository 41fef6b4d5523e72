package minimise

import (
	"cmp"
	"context"
	"slices"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/prime"
	"github.com/acit/acit/reduce/internal/residues"
	"github.com/acit/acit/reduce/internal/sparse"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

const (
	// maxPrimes bounds a numerator and a denominator together, at about 2^16 bits.
	maxPrimes = 1280
	// maxLiftWork bounds the work of all the primes together, at a few minutes, though
	// leastPrimes are always allowed.
	maxLiftWork = 1 << 41
	leastPrimes = 8
)

// A pattern is what the images of some rationals share, if their primes are lucky.
type pattern struct {
	// ranks are those that were found. An unlucky prime can only lose some.
	ranks []int
	// pivots are those of a basis, ascending. Its other entries in row i stand in the
	// columns cols[ends[i−1]:ends[i]].
	pivots, ends []int
	cols         []int32
}

func (s pattern) equal(t pattern) bool {
	return slices.Equal(s.ranks, t.ranks) && slices.Equal(s.pivots, t.pivots) && slices.Equal(s.ends, t.ends) &&
		slices.Equal(s.cols, t.cols)
}

// An image is some rationals modulo one prime.
type image struct {
	pattern
	prime  uint64
	values []uint64
	// guess, if set, takes the place of the rest. It is from a tiny prime.
	guess *lifted
}

// lifted is the rationals that some images stand for, as far as they show.
type lifted struct {
	pattern
	values      []weight.Weight
	denominator weight.Weight // a common one
}

// lift finds the rationals whose images under primes reduce computes, and
// returns what verify makes of them. It takes more primes for as long as verify
// returns nil, so a fraction accepted too early costs time and nothing else.
func (r *run) lift(ctx context.Context, a *mta.Automaton, progress func(float64),
	reduce func(s *system, mayGuess bool) image, verify func(lifted) (*mta.Automaton, error),
) (*mta.Automaton, error) {
	var votes tally
	var guess *lifted
	mayGuess := len(r.primes) == 0
	round := func(s *system) image {
		m := reduce(s, mayGuess)
		m.prime = s.Prime().Uint64()
		return m
	}
	record := func(m image) bool {
		guess = m.guess
		if guess == nil {
			votes.add(m)
		}
		return true
	}
	drawn := 0
	for most := 1; drawn < most; most = r.mostPrimes() {
		// One prime, and then as many again, in pairs for the sake of the cores.
		batch := 1
		if drawn > 0 {
			batch = min(max(2, drawn/2*2), most-drawn)
			bytes := 8 * float64(drawn+batch) * float64(len(votes.best()[0].values))
			if err := limit.CheckMemory("the residues", bytes, r.MaxMemory); err != nil {
				return nil, err
			}
		}
		if err := rounds(ctx, r, a, prime.Plan{Bits: field.LimbBits}, batch, progress, round, record); err != nil {
			return nil, err
		}
		mayGuess = false
		if guess == nil {
			drawn += batch
			guess = reconstruct(ctx, votes.best())
		}
		if guess != nil {
			if result, err := verify(*guess); result != nil || err != nil {
				return result, err
			}
		}
	}
	return nil, cmp.Or(ctx.Err(), limit.Errorf("its weights need more than the limit of %d bits", drawn*(field.LimbBits-1)))
}

// mostPrimes goes by the work that the last round really did.
func (r *run) mostPrimes() int {
	most := min(maxPrimes, max(leastPrimes, maxLiftWork/r.last))
	return int(max(1, min(most, r.allowance()/r.last)))
}

// reconstruct returns nil if the images show no small fractions.
func reconstruct(ctx context.Context, images []image) *lifted {
	plain := make([]residues.Image, len(images))
	for i, m := range images {
		plain[i] = residues.Image{Prime: m.prime, Values: m.values}
	}
	values, denominator, ok := residues.Fractions(ctx, plain)
	if !ok {
		return nil
	}
	return &lifted{images[0].pattern, values, denominator}
}

// A tally is images, grouped by their pattern.
type tally [][]image

func (t *tally) add(m image) {
	for i, group := range *t {
		if !m.equal(group[0].pattern) {
			continue
		}
		if !slices.ContainsFunc(group, func(other image) bool { return other.prime == m.prime }) {
			m.pattern = group[0].pattern
			(*t)[i] = append(group, m)
		}
		return
	}
	*t = append(*t, []image{m})
}

// best returns the largest group among those of the highest rank.
func (t tally) best() []image {
	return slices.MaxFunc(t, func(x, y []image) int { return cmp.Or(slices.Compare(x[0].ranks, y[0].ranks), len(x)-len(y)) })
}

// imageOf lists the basis of a space. Of everything it gives only the rank.
func (s *system) imageOf(v *space) image {
	m := image{pattern: pattern{ranks: []int{v.rank()}}}
	if v.rank() == s.n {
		return m
	}
	m.values = m.add(s.rows(v))
	return m
}

// add appends the rows of a basis to the pattern, and returns their entries beside the pivots.
func (s *pattern) add(rows []sparse.Vector) (values []uint64) {
	for _, row := range rows {
		s.pivots = append(s.pivots, int(row[0].Col))
		for _, x := range row[1:] {
			s.cols = append(s.cols, x.Col)
			values = append(values, x.Value)
		}
		s.ends = append(s.ends, len(s.cols))
	}
	return values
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
