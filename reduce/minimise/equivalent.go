package minimise

import (
	"context"

	"github.com/acit/acit/internal/field"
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
	plan, confidence := r.plan(difference, 1)
	best := Equivalence{Confidence: confidence}

	if plan.Bits > field.LimbBits && difference.States() > minSparseStates {
		// Long primes cannot stay sparse, but an exact forward space needs none.
		var certain Confidence
		zero := false
		_, err := r.certify(difference, plan, &certain, func(quick *run) error {
			reached, err := quick.restrict(ctx, difference)
			zero = err == nil && reached.Final().Len() == 0
			return err
		})
		if zero || err != nil {
			certain.Seed, certain.Key = best.Seed, best.Key
			return Equivalence{Confidence: certain}, err
		}
	}
	// Every round looks for a witness lower than the best so far. Rounds go one
	// at a time, so that the seed alone decides which witness is found.
	below := difference.States()
	round := func(s *system) mta.Tree {
		switch {
		case difference.IsWord():
			return s.shortestWord(below)
		case best.Witness == nil && s.vanishes(s.forward()):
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
	if plan.Bits > field.LimbBits {
		err = rounds(ctx, r, difference, r.goal.Probe(1), 1, nil, round, record)
	}
	for i := 0; i < plan.Rounds && below > 0 && err == nil; i++ {
		progress := r.part(float64(i)/float64(plan.Rounds), float64(i+1)/float64(plan.Rounds))
		err = rounds(ctx, r, difference, plan, 1, progress, round, record)
	}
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
