package minimise

import (
	"context"

	"github.com/acit/acit/internal/prime"
	"github.com/acit/acit/reduce/internal/shape"
	"github.com/acit/acit/reduce/mta"
)

// An Equivalence is the outcome of comparing two automata.
type Equivalence struct {
	// Witness is a tree or word whose two weights certainly differ, or nil if
	// none was found.
	Witness mta.Tree
	// Confidence is about there being no witness or, if there is one, no
	// shorter or lower one.
	Confidence
}

// Equivalent reports whether a and b give every tree the same weight, at every
// value of their parameters. Symbols are matched by name and arity, and one
// that an automaton lacks weighs zero there.
func Equivalent(ctx context.Context, a, b *mta.Automaton, o Options) (Equivalence, error) {
	r, err := newRun(o)
	if err != nil {
		return Equivalence{}, err
	}
	difference, err := mta.Difference(a, b)
	if err == nil {
		difference, err = shape.Trim(difference)
	}
	if err != nil {
		return Equivalence{}, err
	}
	difference = difference.Integral()
	p := r.newPlanner(difference)
	var best Equivalence

	// Every round looks for a witness lower than the best so far. Rounds go one
	// at a time, so that the seed alone decides which witness is found.
	below := difference.States()
	round := func(s *system) mta.Tree {
		switch {
		case difference.IsWord():
			return s.shortestWord(below)
		case best.Witness == nil && s.weightyLeaf() == nil && s.vanishes(s.forward()):
			return nil
		default:
			return s.lowestTree(below)
		}
	}
	record := func(t mta.Tree) bool {
		if t != nil {
			best.Witness, below = t, height(t)
		}
		return true
	}
	if err := rounds(ctx, r, difference, r.goal.Probe(1), 1, nil, round, record); err != nil {
		return best, err
	}

	// Equal weights rest on the forward space being closed. A witness only needs the trees below it.
	order := 1
	if difference.MaxArity() > 1 {
		order = difference.States()
	}
	plan := func() (prime.Plan, Confidence) {
		if best.Witness != nil {
			return p.plan(1, below)
		}
		return p.plan(order, r.seen.height)
	}
	// The exact route repeats that round and then checks it, so it cannot beat a plan of few more.
	const leastRounds = 4
	if best.Witness == nil && p.work(plan()) > leastRounds*r.seen.work {
		isZero := false
		c, err := p.exactly(order, func() error {
			reached, err := r.restrict(ctx, difference)
			isZero = err == nil && reached.Final().Len() == 0
			return err
		})
		if isZero || err != nil {
			return Equivalence{Confidence: c}, err
		}
	}
	best.Confidence, err = p.follow(1, plan, func(plan prime.Plan, missing int) (int, error) {
		if below == 0 {
			return 0, nil
		}
		done := 1 - float64(missing)/float64(plan.Rounds)
		return 1, rounds(ctx, r, difference, plan, 1, r.part(done, done+1/float64(plan.Rounds)), round, record)
	})
	if below == 0 {
		r.certain(&best.Confidence)
	}
	return best, err
}

func height(t mta.Tree) int {
	heights := make([]int, len(t))
	for i, node := range t {
		for _, child := range node.Children {
			heights[i] = max(heights[i], heights[child]+1)
		}
	}
	return heights[len(t)-1]
}
