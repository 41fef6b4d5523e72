package format

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"

	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// readNLTK makes the tree automaton of a grammar's derivation trees. Each nonterminal is a
// state, and a rule for it is a transition on the symbol of its name. Each terminal is a leaf
// with a state of its own.
func readNLTK(src string, o Options) (*File, error) {
	g := parseNLTK(src, o)
	if g.err != nil {
		return nil, g.err
	}
	f := &File{}
	g.check(f)
	symbolOf := g.symbols(o.Symbol, f)
	b := mta.NewBuilder(0)
	b.Final().Add(nil, b.State(g.start), weight.Int(1))

	// A terminal is put in quotes where an empty rule has its name, or where it has none.
	isTaken := map[string]bool{"": true}
	isTerminal := map[string]bool{}
	for _, p := range g.productions {
		isTaken[symbolOf[p.left]] = isTaken[symbolOf[p.left]] || len(p.right) == 0
		for _, x := range p.right {
			isTerminal[x.name] = isTerminal[x.name] || x.quoted
		}
	}
	terminals := map[string]mta.State{}
	state := func(x label) mta.State {
		if !x.quoted {
			return b.State(x.name)
		}
		if _, ok := terminals[x.name]; !ok {
			leaf := x.name
			for isTaken[leaf] || leaf != x.name && isTerminal[leaf] {
				leaf = "'" + leaf + "'"
			}
			isTaken[leaf] = true
			terminals[x.name] = b.State("'" + x.name + "'")
			b.Symbol(leaf, 0).Add(nil, terminals[x.name], weight.Int(1))
		}
		return terminals[x.name]
	}

	for _, p := range g.productions {
		to := b.State(p.left)
		from := make([]mta.State, len(p.right))
		for i, x := range p.right {
			from[i] = state(x)
		}
		w := weight.Int(1)
		if g.isWeighted {
			w = p.probability
		}
		b.Symbol(symbolOf[p.left], len(from)).Add(from, to, w)
		g.fail(p.at, b.Err())
	}
	return g.finish(b, f)
}

// symbols returns the part of each left side that shows in a tree.
func (g *nltkGrammar) symbols(part *regexp.Regexp, f *File) map[string]string {
	symbolOf := map[string]string{}
	for _, p := range g.productions {
		if symbolOf[p.left] == "" && part != nil {
			symbolOf[p.left] = part.FindString(p.left)
			if symbolOf[p.left] == "" {
				f.warnOnce(&g.cursor, p.at, "the option symbol matches nothing in this name, so the whole name shows")
			}
		}
		if symbolOf[p.left] == "" {
			symbolOf[p.left] = p.left
		}
	}
	return symbolOf
}

// check warns of what is read as written, but is probably a mistake.
func (g *nltkGrammar) check(f *File) {
	sums := map[string]weight.Weight{}
	seen := map[string]bool{}
	for _, p := range g.productions {
		sums[p.left] = sums[p.left].Add(p.probability)
		key := fmt.Sprintf("%s %#v", p.left, p.right)
		if seen[key] {
			f.warnOnce(&g.cursor, p.at, "this rule is repeated, so its weights add up")
		}
		seen[key] = true
		if g.isWeighted && !p.isWeighted {
			f.warnOnce(&g.cursor, p.at, "this rule has no probability, so NLTK gives it 0")
		}
	}
	if _, ok := sums[g.start]; !ok {
		f.warnf("the start symbol %s has no rule, so every tree weighs zero", text.Quote(g.start))
	}
	var undefined []string
	for _, p := range g.productions {
		for _, x := range p.right {
			if _, ok := sums[x.name]; !ok && !x.quoted {
				undefined = append(undefined, x.name)
			}
		}
		distance := new(big.Rat).Sub(sums[p.left].Rat(), big.NewRat(1, 1))
		if g.isWeighted && distance.Abs(distance).Cmp(big.NewRat(1, 100)) >= 0 {
			f.warnOnce(&g.cursor, p.at, "the probabilities of this left side do not sum to 1, so NLTK would refuse the grammar")
		}
	}
	if undefined != nil {
		count := len(slices.Compact(slices.Sorted(slices.Values(undefined))))
		f.warnf("there is no rule for %s, such as %s; a terminal needs quotes", text.Plural(count, "nonterminal"), text.Quote(undefined[0]))
	}
}
