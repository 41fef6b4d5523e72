package minimise

import (
	"math/big"
	"slices"
	"sync"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/reduce/internal/sparse"
	"github.com/acit/acit/reduce/internal/tiny"
	"github.com/acit/acit/reduce/mta/weight"
)

const (
	// minTinyStates is the size from which the dense phase is worth a try with a tiny prime.
	minTinyStates = 512
	// tinyGain is about how many times faster it then is, so that sparse work pays for less long.
	tinyGain = 10
)

// simpleFractions has those that a tiny prime can stand for, by their residues. No two
// share one, and three residues in four belong to none.
func simpleFractions(p field.Word) map[uint64]weight.Weight {
	const integers, numerators, denominators = 128, 32, 16
	table := map[uint64]weight.Weight{}
	for d := int64(denominators); d >= 1; d-- {
		most := int64(numerators)
		if d == 1 {
			most = integers
		}
		for n := -most; n <= most; n++ {
			table[p.Mul(p.Inverse(uint64(d)), p.Int(n))] = weight.FromRat(big.NewRat(n, d))
		}
	}
	return table
}

var tinyFractions = sync.OnceValue(func() map[uint64]weight.Weight { return simpleFractions(tiny.Prime) })

// guessOrSaturate returns the basis of the forward space, or of the backward space of an
// automaton whose forward space is everything. Where a word automaton's basis fills in, and its
// first vectors have only simple entries, it returns a guess from a tiny prime, if there is one.
func (s *system) guessOrSaturate(letter side, mayGuess bool) image {
	b, isSparse := s.budget()
	isLarge := s.n >= minTinyStates || s.options.handOver != nil
	switch {
	case mayGuess && isSparse && isLarge && s.a.MaxArity() < 2:
	case letter == transposed:
		return s.imageOf(s.forward())
	default:
		return s.imageOf(s.backward(nil, false))
	}

	brief := b
	brief.Credit /= tinyGain
	brief.PerVector /= tinyGain
	start := s.startSparse(letter, s.word())
	closed := start.Saturate(s.ctx, brief, nil)
	if !closed && s.isSimple(start.Rows()) {
		if guess := s.guess(letter, brief); guess != nil || !s.going() {
			return image{guess: guess}
		}
	}
	closed = closed || start.Saturate(s.ctx, b, nil)
	d := &saturation{system: s, letter: letter, length: s.n}
	return s.imageOf(d.after(start, closed))
}

func (s *system) startSparse(letter side, p field.Word) *sparse.Space {
	if letter == transposed {
		return sparse.Forward(sparse.NewRules(s.a, p, false))
	}
	return sparse.Backward(sparse.NewRules(s.a, p, true), nil, false)
}

// isSimple looks at the first few rows of a basis that is not yet closed. Those can have
// entries that later cancel, so it asks only that most be simple.
func (s *system) isSimple(rows []sparse.Vector) bool {
	const first = 64
	table := simpleFractions(s.word())
	balance := 0
	for _, row := range rows[:min(first, len(rows))] {
		for _, x := range row[1:] {
			if _, ok := table[x.Value]; ok {
				balance++
			} else {
				balance--
			}
		}
	}
	return balance >= 0
}

// guess returns nil if some entry of the basis is no simple fraction.
func (s *system) guess(letter side, b sparse.Budget) *lifted {
	start := s.startSparse(letter, tiny.Prime)
	start.Saturate(s.ctx, b, nil)
	v := tiny.Saturate(s.ctx, tiny.Job{
		Automaton: s.a, Backward: letter == plain, Start: start, Team: s.team,
		Going: func(rank int, bytes float64) bool {
			s.report(letter, rank)
			return s.holds(bytes)
		},
	})
	if v == nil {
		return nil
	}
	s.work += float64(v.Rank()) * float64(v.Rank()) * float64(s.n-v.Rank()*2/3)
	l := &lifted{pattern: pattern{ranks: []int{v.Rank()}}}
	rows := make([]sparse.Vector, v.Rank())
	for i := range rows {
		rows[i] = v.Row(i)
		if slices.ContainsFunc(rows[i], func(x sparse.Entry) bool { return tinyFractions()[x.Value].IsZero() }) {
			return nil
		}
	}
	slices.SortFunc(rows, byPivot)
	denominator := big.NewInt(1)
	for _, x := range l.add(rows) {
		w := tinyFractions()[x]
		l.values = append(l.values, w)
		if _, isInteger := w.Int64(); !isInteger {
			d := w.Rat().Denom()
			denominator.Mul(denominator, new(big.Int).Quo(d, new(big.Int).GCD(nil, nil, d, denominator)))
		}
	}
	l.denominator = weight.FromRat(new(big.Rat).SetInt(denominator))
	if v.Rank() == s.n {
		l.pattern = pattern{ranks: l.ranks}
	}
	return l
}
