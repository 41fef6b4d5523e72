package format

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// A chainReader turns a Markov chain into a word automaton. A state's letter is its set of
// labels, and a step reads the letter of the state that it leaves. Every final weight is 1, so a
// word's weight is the probability that a run starts with those letters.
type chainReader struct {
	cursor
	file       File
	n          int
	steps      []chainStep
	labels     *Labels
	initial    []int
	parameters []string
	values     map[string]weight.Weight // by their spelling, so that equal ones are one value
	// isDiscrete says that the file calls itself a DTMC, and loops that a state without steps stays put.
	isDiscrete, loops bool
}

type chainStep struct {
	at, from, to int
	probability  weight.Weight
}

func newChainReader(src string, comment func(string) int, o Options) *chainReader {
	return &chainReader{
		cursor: cursor{src: src, comment: comment, lines: true, decimals: o.decimals},
		labels: o.Labels, values: map[string]weight.Weight{},
	}
}

var otherModels = map[string]string{
	"CTMC": "a Markov chain in continuous time", "MA": "a Markov automaton, in continuous time",
	"MDP": "a decision process", "POMDP": "a partially observable decision process", "LTS": "a transition system",
	"IDTMC": "a chain with intervals", "IMDP": "a decision process with intervals", "SMG": "a game",
}

// checkKind refuses every kind of model but a DTMC.
func (r *chainReader) checkKind(at int, kind string) {
	kind = strings.ToUpper(kind)
	r.isDiscrete = kind == "DTMC"
	what, isKnown := otherModels[kind]
	if !isKnown {
		what = "another kind of model"
	}
	if !r.isDiscrete {
		r.failf(at, "this is %s (%s), and only Markov chains in discrete time (DTMC) are read", what, text.Printable(kind))
	}
}

// index takes the number of a state.
func (c *cursor) index(what string) int {
	at := c.here()
	digits := c.rest()[:text.Digits(c.rest())]
	if digits == "" || text.NumberLen(c.rest()) > len(digits) {
		c.expected(what)
		return 0
	}
	n := c.integer(what)
	c.fail(at, limit.Check("states", float64(n)+1, limit.States))
	return n
}

// probability reads a value that was taken at that place.
func (r *chainReader) probability(at int, written string) weight.Weight {
	w, ok := r.values[written]
	if ok {
		return r.decimals.see(w)
	}
	var err error
	switch {
	case strings.HasPrefix(written, "["):
		r.checkKind(at, "IDTMC")
	case r.parameters != nil:
		w, err = weight.Parse(written)
	default:
		var x *big.Rat
		x, err = text.ParseRat(written)
		if err == nil {
			w = weight.FromRat(x)
		}
	}
	r.fail(at, err)
	if x := w.Rat(); x != nil && x.Sign() < 0 {
		r.failf(at, "a probability cannot be negative")
	}
	r.values[written] = w
	return r.decimals.see(w)
}

func (r *chainReader) build(observe string) (*File, error) {
	for _, s := range r.steps {
		if max(s.from, s.to) >= r.n {
			r.failf(s.at, "there is no state %d: the chain has %s, counted from 0", max(s.from, s.to), text.Plural(r.n, "state"))
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	r.checkSums()
	if r.labels == nil {
		r.file.warnf(`there are no labels, so every state shows the letter "-"; put the .lab file beside this one, or name it with the option labels`)
		r.labels = &Labels{}
	}
	letters, err := r.labels.letters(r.n, observe)
	if err != nil {
		return nil, err
	}

	b := mta.NewBuilder(r.n, r.parameters...)
	initial, err := r.initialStates()
	if err != nil {
		return nil, err
	}
	for _, q := range initial {
		b.Initial().Add(nil, mta.State(q), weight.FromRat(big.NewRat(1, int64(len(initial)))))
	}
	for _, letter := range slices.Compact(slices.Sorted(slices.Values(letters))) {
		b.Symbol(letter, 1)
	}
	for _, s := range r.steps {
		b.Symbol(letters[s.from], 1).Add([]mta.State{mta.State(s.from)}, mta.State(s.to), s.probability)
		r.fail(s.at, b.Err())
	}
	for q := range mta.State(r.n) {
		b.Final().Add(nil, q, weight.Int(1))
	}
	return r.finish(b, &r.file)
}

func (r *chainReader) initialStates() ([]int, error) {
	for q, labels := range r.labels.of {
		if slices.Contains(labels, "init") {
			r.initial = append(r.initial, q)
		}
	}
	initial := slices.Compact(slices.Sorted(slices.Values(r.initial)))
	switch {
	case r.n == 0:
		return nil, errors.New("the chain has no states")
	case len(initial) == 0 && r.labels.names != nil:
		return nil, errors.New(`no state has the label "init", so the chain has no start`)
	case len(initial) == 0:
		return []int{0}, nil
	case slices.Max(initial) >= r.n:
		return nil, fmt.Errorf("there is no state %d to start from", slices.Max(initial))
	case len(initial) > 1:
		r.file.warnf("there are %d initial states, and each is given the same probability", len(initial))
	}
	return initial, nil
}

// checkSums looks at the probabilities that leave each state, and adds the loops.
func (r *chainReader) checkSums() {
	sums := make([]weight.Weight, r.n)
	first := make([]int, r.n) // the place of each state's first step, plus one
	slack := make([]float64, r.n)
	known := map[[2]weight.Weight]weight.Weight{}
	rounding := map[weight.Weight]float64{}
	for _, s := range slices.Backward(r.steps) {
		pair := [2]weight.Weight{sums[s.from], s.probability}
		if _, ok := known[pair]; !ok {
			known[pair] = pair[0].Add(pair[1])
		}
		if _, ok := rounding[s.probability]; !ok {
			rounding[s.probability] = lastPlace(s.probability)
		}
		sums[s.from] = known[pair]
		slack[s.from] += rounding[s.probability]
		first[s.from] = s.at + 1
	}
	var off []int
	added := 0
	for q, sum := range sums {
		switch {
		case first[q] == 0 && r.loops:
			r.steps = append(r.steps, chainStep{0, q, q, weight.Int(1)})
			added++
		case sum != weight.Int(1):
			off = append(off, q)
			if r.isDiscrete {
				continue
			}
			if distance, _ := sum.Add(weight.Int(-1)).Rat().Float64(); math.Abs(distance) > slack[q] {
				r.failf(first[q]-1, "the values that leave state %d sum to %v, so this is probably a chain in continuous time (CTMC); "+
					`if it is not, put "# Transitions (DTMC)" on the first line`, q, sum)
			}
		}
	}
	if added > 0 {
		r.file.warnf("a loop is added to %s without transitions, as PRISM and Storm do", text.Plural(added, "state"))
	}
	if off != nil {
		r.file.warnf("the probabilities do not sum to 1 in %s; in state %d they sum to %s",
			text.Plural(len(off), "state"), off[0], text.Quote(sums[off[0]].String()))
	}
}

// lastPlace bounds what rounding can have done to a value. Nothing is rounded to fewer than three places.
func lastPlace(w weight.Weight) float64 {
	const leastPlaces, floatError = 3, 1e-15
	if w.Rat() == nil || places(w.Rat()) < 1 {
		return 0
	}
	return max(math.Pow(10, -float64(max(leastPlaces, places(w.Rat())))), floatError)
}
