package gen

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/reduce/internal/tensor"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// A pair adds a multiple of one state's weight to another's.
type pair struct{ to, from int }

// pairs matches up the states at random. The first matching gives each
// redundant state a partner in the core, while they last, and in the direction
// that makes it look useful.
func (g *generator) pairs(first bool) (pairs []pair) {
	rest := g.rng.Perm(g.States)
	if first {
		core := g.rng.Perm(g.Dimension)
		redundant := g.rng.Perm(g.States - g.Dimension)
		for ; len(core) > 0 && len(redundant) > 0; core, redundant = core[1:], redundant[1:] {
			if q := g.Dimension + redundant[0]; q < g.unreachable {
				pairs = append(pairs, pair{core[0], q})
			} else {
				pairs = append(pairs, pair{q, core[0]})
			}
		}
		rest = core
		for _, q := range redundant {
			rest = append(rest, g.Dimension+q)
		}
	}
	for ; len(rest) > 1; rest = rest[2:] {
		pairs = append(pairs, pair{rest[0], rest[1]})
	}
	return pairs
}

// shear returns a in the basis x ↦ x·P, where P is the identity plus ±1 at each
// pair, followed by a random renumbering. The pairs are disjoint, so negating
// them inverts P, and the weights stay integers.
func shear(ctx context.Context, a *mta.Automaton, pairs []pair, rng *rand.Rand) (*mta.Automaton, error) {
	if err := checkShear(a, pairs); err != nil {
		return nil, err
	}
	n := a.States()
	place := rng.Perm(a.States())
	p, inverseT := tensor.NewMatrix(n, n), tensor.NewMatrix(n, n)
	for q := range n {
		p.Set(q, place[q], weight.Int(1))
		inverseT.Set(q, place[q], weight.Int(1))
	}
	for _, e := range pairs {
		sign := weight.Int(1 - 2*rng.Int64N(2))
		p.Set(e.from, place[e.to], sign)
		inverseT.Set(e.to, place[e.from], sign.Neg())
	}
	b := mta.NewBuilder(n)
	most := tensor.Budget{Entries: limit.Transitions, Work: tensor.MaxWork}
	for _, s := range a.Symbols() {
		t, err := tensor.Of(s, n).Map(ctx, inverseT, p, most)
		if err != nil {
			return nil, err
		}
		t.AddTo(b.Symbol(s.Name, s.Arity), weight.Int(1))
	}
	final, err := tensor.Of(a.Final(), n).Map(ctx, nil, inverseT, most)
	if err != nil {
		return nil, err
	}
	final.AddTo(b.Final(), weight.Int(1))
	return b.Build()
}

// maxChildren bounds the children of all transitions together, at about 2 GiB while
// the basis changes.
const maxChildren = 1 << 27

// checkShear refuses a change of basis whose result would be too large. Each child or
// target that is in a pair doubles a transition.
func checkShear(a *mta.Automaton, pairs []pair) error {
	splitsChild := make([]bool, a.States())
	splitsTarget := make([]bool, a.States())
	for _, e := range pairs {
		splitsChild[e.to] = true
		splitsTarget[e.from] = true
	}
	var children float64
	for _, s := range a.Symbols() {
		var size float64
		for t := range s.Transitions() {
			copies := 1.0
			if splitsTarget[t.To] {
				copies = 2
			}
			for _, q := range t.From {
				if splitsChild[q] {
					copies *= 2
				}
			}
			size += copies
		}
		all := math.Pow(float64(a.States()), float64(s.Arity+1))
		children += min(size, all) * float64(s.Arity)
	}
	return limit.Check("children of transitions after the change of basis", children, maxChildren)
}
