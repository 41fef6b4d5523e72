package shape

import (
	"context"
	"iter"

	"github.com/acit/acit/reduce/mta"
)

// maxLooks bounds the pairs of transitions that a search tries, at about a second.
const maxLooks = 1 << 27

// A Square is the part of A×A on which one recursion of Proposition 3.9 lives.
type Square struct {
	// Pairs are the entries of F, or of B, that can be nonzero.
	Pairs *Pairs
	// Size is the number of Moves, and ByArity the number for each arity.
	Size    int
	ByArity []int

	siblings *Pairs  // where the other children of a move must lie
	arcs     [][]arc // by the state that they leave, and then by slot
	backward bool
	looks    int
}

// A Move is a transition of A×A: two of one symbol. It stands for its mirror image too.
type Move struct {
	Left, Right *mta.Transition
	// Child is the one through which a step goes.
	Child int
	// Twice says that the mirror image is another move with the same effect.
	Twice bool
}

// An arc is a transition as a step from one of its children to its target, or back.
type arc struct {
	slot  int32 // numbers the symbol and the child
	child int32
	to    mta.State
	*mta.Transition
}

func newSquare(a *mta.Automaton, backward bool) *Square {
	s := &Square{Pairs: newPairs(a.States()), arcs: make([][]arc, a.States()), backward: backward}
	s.ByArity = make([]int, a.MaxArity()+1)
	var slot int32
	for _, σ := range a.Symbols() {
		if σ.Arity == 0 {
			continue
		}
		transitions := make([]mta.Transition, 0, σ.Len())
		for t := range σ.Transitions() {
			transitions = append(transitions, t)
		}
		for child := range int32(σ.Arity) {
			for i, t := range transitions {
				from, to := t.From[child], t.To
				if backward {
					from, to = to, from
				}
				s.arcs[from] = append(s.arcs[from], arc{slot, child, to, &transitions[i]})
			}
			slot++
		}
	}
	return s
}

// Reachable finds the pairs of states that some one tree reaches. It gives up, and returns
// nil, past that many moves.
func Reachable(ctx context.Context, a *mta.Automaton, most int) *Square {
	s := newSquare(a, false)
	s.siblings = s.Pairs
	var leaves []mta.Symbol
	for _, σ := range a.Symbols() {
		if σ.Arity == 0 {
			leaves = append(leaves, σ)
		}
	}
	return s.search(ctx, leaves, most, most*a.MaxArity())
}

// Coreachable finds the pairs from which some one context leads to final weights, through
// siblings that are reachable. These pairs need not be reachable themselves.
func Coreachable(ctx context.Context, a *mta.Automaton, reachable *Pairs, most int) *Square {
	s := newSquare(a, true)
	s.siblings = reachable
	return s.search(ctx, []mta.Symbol{a.Final()}, most, most)
}

// search closes the seeds' pairs under the moves. Going forward it can meet a move once for
// each child, so it gives up only after more meetings.
func (s *Square) search(ctx context.Context, seeds []mta.Symbol, most, meetings int) *Square {
	var work []Pair
	for _, σ := range seeds {
		s.looks += σ.Len() * σ.Len()
		if s.looks > maxLooks {
			return nil
		}
		for x := range σ.Transitions() {
			for y := range σ.Transitions() {
				if s.Pairs.add(x.To, y.To) {
					work = append(work, Pair{x.To, y.To})
				}
			}
		}
	}
	meet := func(x, y *arc) bool {
		if s.Pairs.add(x.to, y.to) {
			work = append(work, Pair{x.to, y.to})
		}
		if s.backward {
			s.count(x.Transition)
		}
		meetings--
		return meetings >= 0
	}
	for len(work) > 0 {
		pair := work[len(work)-1]
		work = work[:len(work)-1]
		if !s.join(pair, meet) || s.looks > maxLooks || ctx.Err() != nil {
			return nil
		}
	}
	s.Pairs.number()
	if !s.backward {
		for m := range s.Moves() {
			s.count(m.Left)
		}
	}
	if s.Size > most {
		return nil
	}
	return s
}

func (s *Square) count(t *mta.Transition) {
	s.Size++
	s.ByArity[len(t.From)]++
}

// join visits the arcs of one slot that leave the two states, and whose siblings occur
// together. Where the states are the same, it leaves out those that lead below the diagonal.
func (s *Square) join(pair Pair, visit func(x, y *arc) bool) bool {
	left, right := s.arcs[pair.P], s.arcs[pair.Q]
	for i := range left {
		x := &left[i]
		for len(right) > 0 && right[0].slot < x.slot {
			right = right[1:]
		}
		for j := 0; j < len(right) && right[j].slot == x.slot; j++ {
			y := &right[j]
			s.looks++
			isMirror := pair.P == pair.Q && x.to > y.to
			if !isMirror && s.fit(x, y) && !visit(x, y) {
				return false
			}
		}
	}
	return true
}

func (s *Square) fit(x, y *arc) bool {
	for j, p := range x.From {
		if j != int(x.child) && !s.siblings.has(p, y.From[j]) {
			return false
		}
	}
	return true
}

// Moves yields the terms of one step. Forward, each comes once, by its first child.
// Backward, it comes once for each child.
func (s *Square) Moves() iter.Seq[Move] {
	return func(yield func(Move) bool) {
		for pair := range s.Pairs.All() {
			visit := func(x, y *arc) bool {
				if !s.backward && x.child > 0 {
					return true
				}
				return yield(Move{x.Transition, y.Transition, int(x.child), pair.P != pair.Q && x.to == y.to})
			}
			if !s.join(pair, visit) {
				return
			}
		}
	}
}
