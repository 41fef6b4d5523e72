package shape

import (
	"iter"
	"math/bits"

	"github.com/acit/acit/reduce/mta"
)

// A Pair is two states, in either order: a state of the product automaton A×A, up to its symmetry.
type Pair struct{ P, Q mta.State }

// Pairs is a set of them, numbered row by row of the upper triangle.
type Pairs struct {
	n      int
	bits   []uint64
	before []int32 // how many pairs the earlier words hold
}

func newPairs(n int) *Pairs { return &Pairs{n: n, bits: make([]uint64, n*n/64+1)} }

func (s *Pairs) place(p, q mta.State) (word int, bit uint64) {
	at := int(min(p, q))*s.n + int(max(p, q))
	return at / 64, 1 << (at % 64)
}

func (s *Pairs) has(p, q mta.State) bool {
	word, bit := s.place(p, q)
	return s.bits[word]&bit != 0
}

// add reports whether the pair is new.
func (s *Pairs) add(p, q mta.State) bool {
	word, bit := s.place(p, q)
	isNew := s.bits[word]&bit == 0
	s.bits[word] |= bit
	return isNew
}

// number ends the additions.
func (s *Pairs) number() {
	s.before = make([]int32, len(s.bits)+1)
	for i, word := range s.bits {
		s.before[i+1] = s.before[i] + int32(bits.OnesCount64(word))
	}
}

// Len is the number of pairs.
func (s *Pairs) Len() int { return int(s.before[len(s.bits)]) }

// Index returns the number of a pair of the set.
func (s *Pairs) Index(p, q mta.State) int32 {
	word, bit := s.place(p, q)
	return s.before[word] + int32(bits.OnesCount64(s.bits[word]&(bit-1)))
}

// All yields the pairs in order, each with P ≤ Q.
func (s *Pairs) All() iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		for i, word := range s.bits {
			for ; word != 0; word &= word - 1 {
				at := 64*i + bits.TrailingZeros64(word)
				if !yield(Pair{mta.State(at / s.n), mta.State(at % s.n)}) {
					return
				}
			}
		}
	}
}
