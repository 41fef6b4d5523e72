package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

const timbukStops = "(),"

// timbukReader reads a tree automaton whose series counts accepting runs.
type timbukReader struct {
	cursor
	b        *mta.Builder
	file     File
	declared []string
	known    map[string]bool
}

func readTimbuk(src string, _ Options) (*File, error) {
	r := &timbukReader{cursor: cursor{src: src, comment: lineComment("")}, b: mta.NewBuilder(0), known: map[string]bool{}}
	for r.accept("#") {
		r.at += lineComment("#")(src[r.at-1:]) - 1
	}
	// Real Ops lines are wrong or repeat themselves, so arity comes from use.
	r.until("States", func(string) {})
	r.until("Final", func(name string) {
		name = stateName(name)
		r.declared, r.known[name] = append(r.declared, name), true
		r.b.State(name)
	})
	r.expect("States")
	final := map[mta.State]bool{}
	r.until("Transitions", func(name string) {
		if q := r.state(name); !final[q] {
			final[q] = true
			r.b.Final().Add(nil, q, weight.Int(1))
		}
	})
	for seen := map[string]bool{}; r.rest() != ""; {
		r.transition(seen)
	}
	return r.finish(r.b, &r.file)
}

// until visits the words before a keyword, and takes that too.
func (r *timbukReader) until(keyword string, visit func(word string)) {
	for r.err == nil {
		word := r.name(text.Quote(keyword), "")
		if word == keyword {
			return
		}
		visit(word)
	}
}

func stateName(word string) string { return strings.TrimSuffix(word, ":0") }

// state returns a state, warning of the first that a list of states lacks.
func (r *timbukReader) state(word string) mta.State {
	name := stateName(word)
	if len(r.declared) > 0 && !r.known[name] && len(r.file.Warnings) == 0 && r.err == nil {
		place := text.At(r.src, 1, r.at-len(word), fmt.Errorf("the state %s is not under States%s", text.Quote(name), text.Suggest(name, r.declared)))
		r.file.Warnings = append(r.file.Warnings, "line "+place.Error())
	}
	return r.b.State(name)
}

func (r *timbukReader) transition(seen map[string]bool) {
	at, symbol := r.here(), r.name("a transition such as f(p, q) -> r", timbukStops)
	var from []mta.State
	if r.accept("(") && !r.accept(")") {
		for more := true; more; more = r.accept(",") {
			from = append(from, r.state(r.name("a state", timbukStops)))
		}
		r.expect(")")
	}
	r.expect("->")
	to := r.state(r.name("a state", timbukStops))
	if key := fmt.Sprint(symbol, append(slices.Clip(from), to)); !seen[key] && r.err == nil {
		seen[key] = true
		r.b.Symbol(symbol, len(from)).Add(from, to, weight.Int(1))
		r.fail(at, r.b.Err())
	}
}
