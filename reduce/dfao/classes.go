package dfao

import (
	"slices"

	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// hasOnlyOutputs reports whether the automaton is deterministic already, with no weights
// on its transitions. Every vector α·μ(w) is then zero, or one fixed multiple of a unit vector.
func (t *table) hasOnlyOutputs() bool {
	isWeighted := func(k kind) bool { return k.weight != weight.Int(1) }
	return t.a.Symbols()[0].Len() <= 1 && len(t.moves) == len(t.parts)-1 && !slices.ContainsFunc(t.kinds, isWeighted)
}

// An arrival is a transition, seen from its target.
type arrival struct {
	letter int32
	from   mta.State
}

// classes numbers the states of such an automaton so that two get the same number exactly
// when no word tells them apart, and 0 when every word gives them zero. This is Hopcroft's
// refinement, which looks at a transition O(log n) times.
func (t *table) classes() []uint64 {
	into := make([][]arrival, t.n)
	for q := range mta.State(t.n) {
		for _, m := range t.movesOf(t.start[q], t.start[q+1]) {
			into[m.to] = append(into[m.to], arrival{t.kinds[m.kind].letter, q})
		}
	}
	p := t.byOutput(into)
	// Transitions may be missing, so every first block must serve as a splitter.
	for splitter := 0; splitter < len(p.blocks); splitter++ { //nolint:intrange // the list grows
		var arrivals []arrival
		for _, q := range p.blocks[splitter] {
			arrivals = append(arrivals, into[q]...)
		}
		slices.SortFunc(arrivals, func(x, y arrival) int { return int(x.letter - y.letter) })
		for i, x := range arrivals {
			p.mark(x.from)
			if i+1 == len(arrivals) || arrivals[i+1].letter != x.letter {
				p.split()
			}
		}
	}
	classes := make([]uint64, t.n)
	for q, block := range p.blockOf {
		classes[q] = uint64(block + 1)
	}
	return classes
}

// A partition has its marked states at the front of their blocks.
type partition struct {
	blocks  [][]mta.State
	blockOf []int // −1 for a state that leads to no output
	place   []int // within its block
	marked  map[int]int
}

// byOutput groups the states that lead to some nonzero output by their own.
func (t *table) byOutput(into [][]arrival) *partition {
	p := &partition{blockOf: slices.Repeat([]int{-1}, t.n), place: make([]int, t.n), marked: map[int]int{}}
	byOutput := map[string]int{}
	var found []mta.State
	add := func(q mta.State, output string) {
		block, ok := byOutput[output]
		if !ok {
			block = len(p.blocks)
			byOutput[output] = block
			p.blocks = append(p.blocks, nil)
		}
		p.blockOf[q] = block
		p.place[q] = len(p.blocks[block])
		p.blocks[block] = append(p.blocks[block], q)
		found = append(found, q)
	}
	for u := range t.a.Final().Transitions() {
		add(u.To, u.Weight.String())
	}
	for i := 0; i < len(found); i++ { //nolint:intrange // the list grows
		for _, x := range into[found[i]] {
			if p.blockOf[x.from] < 0 {
				add(x.from, "0")
			}
		}
	}
	return p
}

func (p *partition) mark(q mta.State) {
	block := p.blocks[p.blockOf[q]]
	front := p.marked[p.blockOf[q]]
	other := block[front]
	block[front], block[p.place[q]] = q, other
	p.place[other], p.place[q] = p.place[q], front
	p.marked[p.blockOf[q]]++
}

// split parts the marked states from the others. The smaller part becomes a new block, and
// so a splitter to come.
func (p *partition) split() {
	for b, count := range p.marked {
		block := p.blocks[b]
		if count == len(block) {
			continue
		}
		smaller := min(count, len(block)-count)
		if smaller == count {
			// Move the marked states to the end, where cutting them off shifts no other.
			for i := range count {
				last := len(block) - 1 - i
				block[i], block[last] = block[last], block[i]
				p.place[block[i]] = i
			}
		}
		p.blocks[b] = block[:len(block)-smaller]
		part := block[len(block)-smaller:]
		for i, q := range part {
			p.blockOf[q] = len(p.blocks)
			p.place[q] = i
		}
		p.blocks = append(p.blocks, part)
	}
	p.marked = map[int]int{}
}
