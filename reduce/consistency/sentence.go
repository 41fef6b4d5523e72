package consistency

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// maxUnknowns is far past what a solver can take, and what elimination does in
// minutes.
const maxUnknowns = 1 << 16

// A sentence says that an automaton of n states, whose weights are unknowns,
// fits a sample (§6). Its linear equations are solved, and the rest are kept.
type sentence struct {
	*Sample
	n    int
	pins map[coordinate]*big.Rat
	// unknowns has the entries of each μ(σ), row by row, and then those of γ.
	unknowns [][]string
	solved   map[string]weight.Weight // in terms of the others
	refuted  bool
	// nonlinear has the definitions and assertions that are left, in SMT-LIB.
	nonlinear []string
}

// A value is linear in the unknowns, or else the name of a definition.
type value struct {
	linear weight.Weight
	name   string
}

func newSentence(sample *Sample, n int) (*sentence, error) {
	s := &sentence{Sample: sample, n: n, solved: map[string]weight.Weight{}}
	total := 0.0
	for i, σ := range append(slices.Clone(s.symbols), mta.Symbol{}) {
		size := math.Pow(float64(n), float64(σ.Arity+1))
		total += size
		if err := limit.Check("unknown weights", total, maxUnknowns); err != nil {
			return nil, err
		}
		names := make([]string, int(size))
		for at := range names {
			names[at] = fmt.Sprintf("mu%d_%d_%d", i, at/n, at%n)
			if i == len(s.symbols) {
				names[at] = fmt.Sprint("final_", at)
			}
		}
		s.unknowns = append(s.unknowns, names)
	}
	return s, nil
}

// simplify fixes the basis by a block of order at most n. It then passes over the
// sample until no more equations turn linear.
func (s *sentence) simplify(ctx context.Context, b block) error {
	s.pins = b.pins(s.n)
	for before := -1; len(s.solved) > before && !s.refuted; {
		before = len(s.solved)
		s.nonlinear = nil
		μ := make([][]value, len(s.nodes))
		for i := range s.nodes {
			μ[i] = s.vector(i, μ)
			if ctx.Err() != nil {
				return ctx.Err()
			}
		}
		for _, r := range s.rows {
			var total sum
			for q, name := range s.unknowns[len(s.symbols)] {
				total.add(s.current(μ[r.root][q]), s.unknown(name))
			}
			s.equate(s.value(total), r.weight)
		}
	}
	return nil
}

// vector returns μ(t) = (μ(t_1) ⊗ … ⊗ μ(t_k))·μ(σ) for node i.
func (s *sentence) vector(i int, μ [][]value) []value {
	t := s.nodes[i]
	sums := make([]sum, s.n)
	for _, child := range t.children {
		for q, x := range μ[child] {
			μ[child][q] = s.current(x)
		}
	}
	factors := make([]value, len(t.children)+1)
	for at, name := range s.unknowns[t.symbol] {
		states := digits(at, s.n, len(factors))
		for j, child := range t.children {
			factors[j] = μ[child][states[j]]
		}
		factors[len(t.children)] = s.unknown(name)
		sums[at%s.n].add(factors...)
	}
	vector := make([]value, s.n)
	for q := range vector {
		vector[q] = s.value(sums[q])
		if pin := s.pins[coordinate{i, q}]; pin != nil {
			s.equate(vector[q], pin)
			vector[q] = value{linear: weight.FromRat(pin)}
		}
	}
	return vector
}

// digits returns the k digits of a number in base n, the most significant first.
func digits(number, n, k int) []mta.State {
	states := make([]mta.State, k)
	for j := k - 1; j >= 0; j-- {
		states[j] = mta.State(number % n)
		number /= n
	}
	return states
}

// A sum is a linear part plus products, in SMT-LIB, that are not linear.
type sum struct {
	linear   weight.Weight
	products []string
}

func (t *sum) add(factors ...value) {
	number := weight.Int(1)
	others := []value(nil)
	for _, x := range factors {
		if x.name == "" && x.linear.Degree() == 0 {
			number = number.Mul(x.linear)
		} else {
			others = append(others, x)
		}
	}
	switch {
	case number.IsZero() || len(others) == 0:
		t.linear = t.linear.Add(number)
	case len(others) == 1 && others[0].name == "":
		t.linear = t.linear.Add(number.Mul(others[0].linear))
	default:
		parts := []string{smtLinear(number)}
		for _, x := range others {
			parts = append(parts, x.smt())
		}
		t.products = append(t.products, "(* "+strings.Join(parts, " ")+")")
	}
}

func (s *sentence) value(t sum) value {
	if t.products == nil {
		return value{linear: t.linear}
	}
	name := fmt.Sprint("v", len(s.nonlinear))
	s.nonlinear = append(s.nonlinear,
		fmt.Sprintf("(define-fun %s () Real (+ %s %s))", name, smtLinear(t.linear), strings.Join(t.products, " ")))
	return value{name: name}
}

func (s *sentence) unknown(name string) value {
	w, ok := s.solved[name]
	if !ok {
		return value{linear: weight.Parameter(name)}
	}
	x := s.current(value{linear: w})
	s.solved[name] = x.linear
	return x
}

// current rewrites x without the unknowns that are solved.
func (s *sentence) current(x value) value {
	if x.linear.Degree() == 0 {
		return x
	}
	for _, t := range x.linear.Terms() {
		if len(t.Powers) == 0 {
			continue
		}
		name := t.Powers[0].Parameter
		if _, ok := s.solved[name]; ok {
			change := s.unknown(name).linear.Add(weight.Parameter(name).Neg())
			x.linear = x.linear.Add(change.Mul(weight.FromRat(t.Coefficient)))
		}
	}
	return x
}

// equate solves x = number for an unknown if it is linear, and otherwise keeps it.
func (s *sentence) equate(x value, number *big.Rat) {
	if x.name != "" {
		s.nonlinear = append(s.nonlinear, fmt.Sprintf("(assert (= %s %s))", x.name, smtNumber(number)))
		return
	}
	zero := s.current(x).linear.Add(weight.FromRat(number).Neg())
	if zero.Degree() == 0 {
		s.refuted = s.refuted || !zero.IsZero()
		return
	}
	last := zero.Terms()[len(zero.Terms())-1]
	name := last.Powers[0].Parameter
	scale := weight.FromRat(new(big.Rat).Inv(last.Coefficient))
	s.solved[name] = weight.Parameter(name).Add(zero.Mul(scale).Neg())
}

// free returns the unknowns that are not solved.
func (s *sentence) free() []string {
	return slices.DeleteFunc(slices.Concat(s.unknowns...), func(name string) bool {
		_, ok := s.solved[name]
		return ok
	})
}

// automaton gives the free unknowns these values, or 0.
func (s *sentence) automaton(values map[string]*big.Rat) (*mta.Automaton, error) {
	at := map[string]weight.Weight{}
	for _, name := range s.free() {
		at[name] = (weight.Weight{})
		if values[name] != nil {
			at[name] = weight.FromRat(values[name])
		}
	}
	b, tables := s.builder(s.n)
	for i, table := range append(tables, b.Final()) {
		arity := 0
		if i < len(tables) {
			arity = s.symbols[i].Arity
		}
		for cell, name := range s.unknowns[i] {
			w, err := s.unknown(name).linear.At(at)
			if err != nil {
				return nil, err
			}
			states := digits(cell, s.n, arity+1)
			table.Add(states[:arity], states[arity], w)
		}
	}
	return b.Build()
}
