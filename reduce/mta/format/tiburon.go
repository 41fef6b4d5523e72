package format

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

const tiburonStops = `()#%@"`

// A term is the right side of a rule.
type term struct {
	name     string
	children []term
}

type rule struct {
	at     int
	left   string
	right  term
	weight weight.Weight
}

// grammarReader reads a weighted regular tree grammar.
type grammarReader struct {
	cursor
	b        *mta.Builder
	start    string
	states   map[string]mta.State
	subterms map[string]mta.State
}

func readTiburon(src string, _ Options) (*File, error) {
	r := &grammarReader{
		cursor: cursor{src: src, comment: lineComment("%"), lines: true}, b: mta.NewBuilder(0),
		states: map[string]mta.State{}, subterms: map[string]mta.State{},
	}
	r.nextLine()
	r.start = r.symbol("the start state")
	r.b.Final().Add(nil, r.b.State(r.start), weight.Int(1))
	if strings.HasPrefix(r.rest(), "->") {
		r.failf(r.at, "the first line of a grammar is its start state alone")
	}
	var rules []rule
	for r.endLine(); r.nextLine(); r.endLine() {
		u := r.rule()
		rules, r.states[u.left] = append(rules, u), r.b.State(u.left)
	}

	chains := chainRules{}
	for _, u := range rules {
		if q, ok := r.stateOf(u.right); ok {
			chains.add(r.states[u.left], q, u.weight.Rat(), u.at)
		}
	}
	above := chains.closure(&r.cursor)
	for _, u := range rules {
		if _, ok := r.stateOf(u.right); !ok && r.err == nil {
			from, left := r.children(u.right), r.states[u.left]
			table := r.b.Symbol(u.right.name, len(from))
			table.Add(from, left, u.weight)
			for q, w := range above[left] {
				table.Add(from, q, u.weight.Mul(weight.FromRat(w)))
			}
			r.fail(u.at, r.b.Err())
		}
	}
	return r.finish(r.b, &File{})
}

// symbol takes a bare name or a quoted one, in which \" and \\ are escapes.
func (r *grammarReader) symbol(what string) string {
	at := r.here()
	if !r.accept(`"`) {
		return r.name(what, tiburonStops)
	}
	var name []byte
	for s := r.src; r.at < len(s) && s[r.at] != '\n'; r.at++ {
		if s[r.at] == '"' && len(name) > 0 {
			r.at++
			return string(name)
		}
		if strings.HasPrefix(s[r.at:], `\"`) || strings.HasPrefix(s[r.at:], `\\`) {
			r.at++
		}
		name = append(name, s[r.at])
	}
	r.failf(at, "this quoted name is empty or not closed")
	return ""
}

func (r *grammarReader) rule() rule {
	u := rule{at: r.here(), left: r.symbol("a rule such as s -> f(x y) # 0.5"), weight: weight.Int(1)}
	r.expect("->")
	u.right = r.term(0)
	for weighed, tagged := false, false; ; {
		switch {
		case !weighed && r.accept("#"):
			u.weight, weighed = r.number(tiburonStops), true
		case !tagged && r.accept("@"):
			r.name("a training tag", tiburonStops)
			tagged = true
		default:
			return u
		}
	}
}

func (r *grammarReader) term(depth int) term {
	if depth > limit.Nesting {
		r.fail(r.at, limit.Errorf("nested deeper than the limit of %d", limit.Nesting))
	}
	what := "a symbol or a state"
	if depth > 0 {
		what += `, or ")"`
	}
	t := term{name: r.symbol(what)}
	if r.accept("(") {
		for r.err == nil && !r.accept(")") {
			t.children = append(t.children, r.term(depth+1))
		}
	}
	return t
}

// stateOf returns the state that t is, if it is a leaf and some rule's left side.
func (r *grammarReader) stateOf(t term) (mta.State, bool) {
	q, ok := r.states[t.name]
	return q, ok && len(t.children) == 0
}

// children returns a state for each child, with a fresh one for each distinct
// subterm that is not a state.
func (r *grammarReader) children(t term) []mta.State {
	states := make([]mta.State, len(t.children))
	for i, child := range t.children {
		q, ok := r.stateOf(child)
		if !ok {
			from := r.children(child)
			key := fmt.Sprint(child.name, from)
			if q, ok = r.subterms[key]; !ok {
				q = r.fresh(child.name)
				r.subterms[key] = q
				r.b.Symbol(child.name, len(from)).Add(from, q, weight.Int(1))
			}
		}
		states[i] = q
	}
	return states
}

func (r *grammarReader) fresh(symbol string) mta.State {
	name := symbol + "#" + strconv.Itoa(len(r.subterms)+1)
	for _, taken := r.states[name]; taken || name == r.start; _, taken = r.states[name] {
		name += "'"
	}
	return r.b.State(name)
}
