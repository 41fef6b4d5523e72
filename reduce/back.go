package reduce

import (
	"context"
	"fmt"
	"math/big"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// ToAutomaton returns a tree automaton, over a nullary "leaf" and a binary
// "node", whose series is zero exactly when c is (§5.1). It assumes that no
// divisor of c is identically zero.
func ToAutomaton(ctx context.Context, c *circuit.Circuit) (*mta.Automaton, error) {
	flat, err := c.Flatten(ctx)
	if err != nil {
		return nil, err
	}
	number, err := withoutVariables(flat)
	if err != nil {
		return nil, err
	}
	return onPerfectTrees(ctx, number)
}

// withoutVariables returns a circuit for one integer that is zero exactly when
// the scalar circuit c is. Variable i, from 0, becomes X^(2^(i·t)) with 2^t > D,
// which keeps the monomials apart, and X = 2^(2^s) with 2^s > H + 1 is beyond
// every root. The outputs are joined by a sum of squares.
func withoutVariables(c *circuit.Circuit) (*circuit.Circuit, error) {
	bounds, err := c.Bounds()
	if err != nil {
		return nil, err
	}
	s := new(big.Float).SetMode(big.AwayFromZero).Add(bounds.Height, big.NewFloat(1)).MantExp(nil)
	t := bounds.Degree.MantExp(nil)
	if err := limit.Check("states", float64(len(c.Vars()))*float64(s+t)/2, limit.States); err != nil {
		return nil, err
	}
	b := circuit.NewBuilder()
	of := make([]circuit.Ref, c.Len())
	x := b.Int(2)
	squarings := s
	for r := range circuit.Ref(c.Len()) {
		switch g := c.Gate(r); g.Op {
		case circuit.Const:
			of[r] = b.Const(c.Value(r))
		case circuit.Var:
			for range squarings {
				x = b.Mul(x, x)
			}
			of[r], squarings = x, t
		case circuit.Add:
			of[r] = b.Add(of[g.A], of[g.B])
		case circuit.Sub:
			of[r] = b.Sub(of[g.A], of[g.B])
		case circuit.Mul:
			of[r] = b.Mul(of[g.A], of[g.B])
		case circuit.Hadamard, circuit.Div, circuit.Transpose, circuit.Reshape, circuit.Stack, circuit.Det, circuit.Sqrt,
			circuit.Adjugate:
			return nil, fmt.Errorf("a flat circuit has no gate of the kind %v", g.Op)
		}
	}
	outputs := c.Outputs()
	if len(outputs) == 1 {
		return b.Build(of[outputs[0].Gate])
	}
	return b.Build(balancedSum(b, 0, len(outputs), func(i int) circuit.Ref {
		return b.Mul(of[outputs[i].Gate], of[outputs[i].Gate])
	}))
}

// A span is the heights at which a gate has a state: from the lowest at which
// its value can be made to the highest at which it is used.
type span struct {
	low, high int
	first     mta.State
}

func (s span) at(height int) mta.State { return s.first + mta.State(height-s.low) }

// spans places the gates, with the constant 1 as one more after them.
func spans(c *circuit.Circuit) (all []span, states int, err error) {
	all = make([]span, c.Len()+1)
	for r := range circuit.Ref(c.Len()) {
		all[r].high = -1
		if c.Gate(r).Op != circuit.Const {
			all[r].low = 1 + max(all[c.Gate(r).A].low, all[c.Gate(r).B].low)
		}
	}
	output := &all[c.Outputs()[0].Gate]
	output.high = output.low
	all[c.Len()].high = output.low - 1
	for r := circuit.Ref(c.Len()) - 1; r >= 0; r-- {
		if g := c.Gate(r); all[r].high >= 0 && g.Op != circuit.Const {
			all[g.A].high, all[g.B].high = max(all[g.A].high, all[r].low-1), max(all[g.B].high, all[r].low-1)
		}
	}
	for r := range all {
		all[r].first = mta.State(states)
		states += max(0, all[r].high-all[r].low+1)
		if states > limit.States {
			return nil, 0, limit.Errorf("the automaton would have more states than the limit of %d", limit.States)
		}
	}
	return all, states, nil
}

// onPerfectTrees returns the automaton whose state (g, h) holds the value of
// gate g on the perfect tree of height h, and 0 on every other tree.
func onPerfectTrees(ctx context.Context, c *circuit.Circuit) (*mta.Automaton, error) {
	all, states, err := spans(c)
	if err != nil {
		return nil, err
	}
	b := mta.NewBuilder(states)
	one := all[c.Len()]
	leaf, node := b.Symbol("leaf", 0), b.Symbol("node", 2)
	for i, s := range all {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		times := func(left, right span, height int, w int64) {
			node.Add([]mta.State{left.at(height - 1), right.at(height - 1)}, s.at(height), weight.Int(w))
		}
		if s.high < s.low {
			continue
		}
		for height := s.low + 1; height <= s.high; height++ {
			times(s, one, height, 1)
		}
		if i == c.Len() {
			leaf.Add(nil, s.first, weight.Int(1))
			continue
		}
		switch g := c.Gate(circuit.Ref(i)); g.Op {
		case circuit.Const:
			leaf.Add(nil, s.first, weight.FromRat(new(big.Rat).SetInt(c.Value(circuit.Ref(i)))))
		case circuit.Add:
			times(all[g.A], one, s.low, 1)
			times(one, all[g.B], s.low, 1)
		case circuit.Sub:
			times(all[g.A], one, s.low, 1)
			times(one, all[g.B], s.low, -1)
		case circuit.Mul:
			times(all[g.A], all[g.B], s.low, 1)
		case circuit.Var, circuit.Hadamard, circuit.Div, circuit.Transpose, circuit.Reshape, circuit.Stack, circuit.Det,
			circuit.Sqrt, circuit.Adjugate:
			return nil, fmt.Errorf("a flat circuit for a number has no gate of the kind %v", g.Op)
		}
	}
	b.Final().Add(nil, all[c.Outputs()[0].Gate].first, weight.Int(1))
	return b.Build()
}
