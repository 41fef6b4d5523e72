package oracle

import (
	"math/big"
	"slices"

	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// Must returns v, and panics on an error. It is for tests.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// MTA returns a as the product holds it.
func (a Automaton) MTA() *mta.Automaton {
	b := mta.NewBuilder(a.N)
	for _, s := range a.Symbols {
		table := b.Symbol(s.Name, s.Arity)
		from := make([]mta.State, s.Arity)
		for i, row := range s.Mu {
			for j := s.Arity - 1; j >= 0; j-- {
				from[j] = mta.State(i % a.N)
				i /= a.N
			}
			for q, x := range row {
				table.Add(from, mta.State(q), weight.FromRat(x))
			}
		}
	}
	for q, x := range a.Final {
		b.Final().Add(nil, mta.State(q), weight.FromRat(x))
	}
	return Must(b.Build())
}

// Of returns the dense form of an automaton without parameters.
func Of(a *mta.Automaton) Automaton {
	n := a.States()
	dense := func(s mta.Symbol) Matrix {
		m := zeros(n, s.Arity)
		for t := range s.Transitions() {
			row := 0
			for _, q := range t.From {
				row = row*n + int(q)
			}
			m[row][t.To] = t.Weight.Rat()
		}
		return m
	}
	out := Automaton{N: n, Final: dense(a.Final())[0]}
	for _, s := range a.Symbols() {
		out.Symbols = append(out.Symbols, Symbol{s.Name, s.Arity, dense(s)})
	}
	return out
}

func zeros(n, arity int) (m Matrix) {
	for range tuples(make([]*Tree, n), arity) {
		m = append(m, slices.Repeat(Vector{new(big.Rat)}, n))
	}
	return m
}

// Minus returns a and b side by side, with b's final weights negated. They have
// the same symbols in the same order.
func (a Automaton) Minus(b Automaton) Automaton {
	out := Automaton{N: a.N + b.N, Final: slices.Clone(a.Final)}
	for _, x := range b.Final {
		out.Final = append(out.Final, new(big.Rat).Neg(x))
	}
	for i, s := range a.Symbols {
		m := zeros(out.N, s.Arity)
		for side, part := range []Automaton{a, b} {
			for row, v := range part.Symbols[i].Mu {
				at := 0
				for j, scale := 0, 1; j < s.Arity; j, scale, row = j+1, scale*out.N, row/part.N {
					at += scale * (side*a.N + row%part.N)
				}
				copy(m[at][side*a.N:], v)
			}
		}
		out.Symbols = append(out.Symbols, Symbol{s.Name, s.Arity, m})
	}
	return out
}

// Lowest returns the height of a lowest tree whose weight is not zero, or −1.
func (a Automaton) Lowest() int {
	var trees []*Tree
	for h := range a.N {
		lower := len(trees)
		trees = a.higher(trees)
		if len(trees) == lower {
			break
		}
		if slices.ContainsFunc(trees, func(t *Tree) bool { return a.Weight(t).Sign() != 0 }) {
			return h
		}
	}
	return -1
}

// Nodes returns t as the product holds it.
func (a Automaton) Nodes(t *Tree) (nodes mta.Tree) {
	var add func(t *Tree) int
	add = func(t *Tree) int {
		node := mta.Node{Symbol: a.Symbols[t.Symbol].Name}
		for _, child := range t.Children {
			node.Children = append(node.Children, add(child))
		}
		nodes = append(nodes, node)
		return len(nodes) - 1
	}
	add(t)
	return nodes
}

// Tree is the inverse of Nodes. It also returns the height.
func (a Automaton) Tree(nodes mta.Tree) (t *Tree, height int) {
	root := nodes[len(nodes)-1]
	isRoot := func(s Symbol) bool { return s.Name == root.Symbol && s.Arity == len(root.Children) }
	t = &Tree{Symbol: slices.IndexFunc(a.Symbols, isRoot)}
	for _, i := range root.Children {
		child, h := a.Tree(nodes[:i+1])
		t.Children = append(t.Children, child)
		height = max(height, h+1)
	}
	return t, height
}
