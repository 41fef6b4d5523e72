package format

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// star is a state to Tiburon, whether or not it has rules.
var star = label{name: "*"}

// A ranked name is a symbol of the automaton.
type ranked struct {
	name  string
	arity int
}

// grammarReader turns a weighted regular tree grammar into an automaton.
type grammarReader struct {
	cursor
	b        *mta.Builder
	file     File
	start    label
	isLeft   map[label]bool
	bare     map[ranked]bool // the symbols that occur without quotes
	subterms map[string]mta.State
}

func readTiburon(src string, o Options) (*File, error) {
	r := &grammarReader{
		cursor:   cursor{src: src, comment: lineComment("%"), lines: true, decimals: o.decimals},
		b:        mta.NewBuilder(0),
		isLeft:   map[label]bool{},
		bare:     map[ranked]bool{},
		subterms: map[string]mta.State{},
	}
	start, rules := r.grammar()
	for _, u := range rules {
		r.isLeft[u.left] = true
	}
	if i := slices.IndexFunc(rules, looksLikeCost); i >= 0 {
		r.file.warnf("a rule of %s has the weight %v, which suggests costs; weights are added and multiplied here, "+
			"and costs belong to another semiring", text.Quote(rules[i].left.name), rules[i].weight)
	}
	if !r.isLeft[start] {
		r.file.warnf("the start state %s has no rule, so every tree weighs zero", text.Quote(start.name))
	}
	r.start = start
	r.b.Final().Add(nil, r.state(start), weight.Int(1))
	for _, u := range rules {
		r.state(u.left)
		r.noteBare(u.right)
	}

	var chains chainRules
	for _, u := range rules {
		if r.isState(u.right) {
			chains = append(chains, chainRule{r.state(u.left), r.state(u.right.label), u.weight.Rat(), u.at})
		}
	}
	above := chains.closure(&r.cursor)
	for _, u := range rules {
		if r.isState(u.right) || r.err != nil {
			continue
		}
		from := r.children(u.right)
		table := r.table(u.right)
		table.Add(from, r.state(u.left), u.weight)
		for q, w := range above[r.state(u.left)] {
			table.Add(from, q, u.weight.Mul(weight.FromRat(w)))
		}
		r.fail(u.at, r.b.Err())
	}
	return r.finish(r.b, &r.file)
}

func looksLikeCost(u rule) bool { return u.weight.IsZero() }

// isState reports whether t is a leaf that stands for a state.
func (r *grammarReader) isState(t term) bool {
	return len(t.children) == 0 && (r.isLeft[t.label] || t.label == star)
}

func (r *grammarReader) noteBare(t term) {
	if !t.quoted && !r.isState(t) {
		r.bare[ranked{t.name, len(t.children)}] = true
	}
	for _, child := range t.children {
		r.noteBare(child)
	}
}

// spelling drops a name's quotes, unless it would then collide with a bare one.
func (l label) spelling(collides bool) string {
	if l.quoted && collides {
		return `"` + l.name + `"`
	}
	return l.name
}

func (r *grammarReader) state(l label) mta.State {
	bare := label{name: l.name}
	return r.b.State(l.spelling(r.isLeft[bare] || bare == star))
}

func (r *grammarReader) table(t term) *mta.Table {
	arity := len(t.children)
	return r.b.Symbol(t.spelling(r.bare[ranked{t.name, arity}]), arity)
}

// children returns a state for each child, with a fresh one for each distinct
// subterm that is not a state.
func (r *grammarReader) children(t term) []mta.State {
	states := make([]mta.State, len(t.children))
	for i, child := range t.children {
		if r.isState(child) {
			states[i] = r.state(child.label)
			continue
		}
		from := r.children(child)
		key := fmt.Sprint(child.label, from)
		q, ok := r.subterms[key]
		if !ok {
			q = r.fresh(child.name)
			r.subterms[key] = q
			r.table(child).Add(from, q, weight.Int(1))
		}
		states[i] = q
	}
	return states
}

// fresh makes a state whose name has a "#", as only a quoted one in the grammar can.
func (r *grammarReader) fresh(symbol string) mta.State {
	name := symbol + "#" + strconv.Itoa(len(r.subterms)+1)
	for r.isLeft[label{name, true}] || name == r.start.name {
		name += "'"
	}
	return r.b.State(name)
}
