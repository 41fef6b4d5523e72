package format

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

const (
	// anyDigit stands for "*".
	anyDigit = 1 << 40
	// maxBase bounds the k of msd_k, and maxMoves what "*" may expand to.
	maxBase  = 1 << 16
	maxMoves = 1 << 22
)

// A tape is a set of digits: declared by the header, or gathered as they come.
type tape struct {
	digits   map[int]bool
	declared bool
}

// A move is a line "DIGIT… -> STATE".
type move struct {
	at       int
	from, to string
	digits   []int
}

// tapesReader reads a deterministic Walnut automaton with outputs.
type tapesReader struct {
	cursor
	b      *mta.Builder
	tapes  []tape
	states map[string]mta.State
	moves  []move
}

func readWalnutAutomaton(src string, o Options) (*File, error) {
	r := &tapesReader{cursor: cursor{src: src, comment: lineComment("#"), lines: true}, b: mta.NewBuilder(0), states: map[string]mta.State{}}
	r.nextLine()
	at := r.here()
	r.header()
	if o.Count < 0 || o.Count > len(r.tapes) {
		r.failf(at, "--count %d, but the automaton has %s, counted from 1", o.Count, text.Plural(len(r.tapes), "tape"))
	} else if o.Count > 0 && len(r.tapes) == 1 {
		r.failf(at, "--count would sum out the only tape")
	}
	for current := ""; r.nextLine(); r.endLine() {
		if line, _, _ := strings.Cut(r.rest(), "\n"); strings.Contains(line, "->") {
			r.move(current)
		} else {
			current = r.state()
		}
	}
	if len(r.states) == 0 {
		r.expected("a line STATE OUTPUT")
	}
	f := &File{}
	if r.err == nil {
		r.build(o.Count-1, f)
	}
	return r.finish(r.b, f)
}

func (r *tapesReader) integer(what string) int {
	at := r.here()
	n, err := strconv.ParseInt(text.PlainMinus(r.word(",}")), 10, 32)
	if err != nil {
		r.at = at
		r.expected(what)
	}
	return int(n)
}

func (r *tapesReader) header() {
	for r.rest() != "" && !r.accept("\n") {
		at, t := r.here(), tape{map[int]bool{}, true}
		if r.accept("{") {
			for more := true; more; more = r.accept(",") {
				t.digits[r.integer("a digit")] = true
			}
			r.expect("}")
		} else if !r.accept("msd_") && !r.accept("lsd_") {
			r.expected("a numeration system such as msd_2, or a set of digits such as {0, 1}")
		} else if base, err := strconv.Atoi(r.word("{")); err != nil {
			t.declared = false
		} else if r.fail(at, limit.Check("digits on a tape", float64(base), maxBase)); r.err == nil {
			for d := range base {
				t.digits[d] = true
			}
		}
		r.tapes = append(r.tapes, t)
		r.fail(at, limit.Check("tapes", float64(len(r.tapes)), limit.Arity))
	}
}

func (r *tapesReader) state() string {
	at := r.here()
	name := strconv.Itoa(r.integer("a line STATE OUTPUT or DIGIT… -> STATE"))
	if _, ok := r.states[name]; ok {
		r.failf(at, "state %s is listed twice", name)
	}
	r.states[name] = r.b.State(name)
	r.b.Final().Add(nil, r.states[name], r.number("#"))
	return name
}

const nondeterministic = "several targets for one input: Walnut would determinise this automaton, " +
	"which changes the counts; load it in Walnut and save the result"

func (r *tapesReader) move(from string) {
	m := move{at: r.here(), from: from}
	if from == "" {
		r.expected("a line STATE OUTPUT")
	}
	for r.err == nil && !r.accept("->") {
		at, d := r.here(), anyDigit
		if !r.accept("*") {
			d = r.integer(`a digit, "*" or "->"`)
		}
		if i := len(m.digits); i < len(r.tapes) && d != anyDigit {
			if r.tapes[i].declared && !r.tapes[i].digits[d] {
				r.failf(at, "%d is not a digit of tape %d", d, i+1)
			}
			r.tapes[i].digits[d] = true
		}
		m.digits = append(m.digits, d)
	}
	if len(m.digits) != len(r.tapes) {
		r.failf(m.at, "this transition has %s, and the header has %s", text.Plural(len(m.digits), "digit"), text.Plural(len(r.tapes), "tape"))
	}
	m.to = strconv.Itoa(r.integer("a state"))
	if text.Digits(r.rest()) > 0 {
		r.failf(m.at, nondeterministic)
	}
	r.moves = append(r.moves, m)
}

// expand calls visit on every tuple of digits that a move's stars allow.
func (r *tapesReader) expand(digits []int, visit func([]int)) {
	i := slices.Index(digits, anyDigit)
	if i < 0 {
		visit(digits)
		return
	}
	for d := range r.tapes[i].digits {
		digits[i] = d
		r.expand(digits, visit)
	}
	digits[i] = anyDigit
}

func joinDigits(digits []int) string {
	parts := make([]string, len(digits))
	for i, d := range digits {
		parts[i] = strconv.Itoa(d)
	}
	return strings.Join(parts, "_")
}

// checkMoves fails on a missing target, or if the stars stand for too much.
func (r *tapesReader) checkMoves() {
	var total float64
	for _, m := range r.moves {
		if _, ok := r.states[m.to]; !ok {
			r.failf(m.at, "the target %s has no line STATE OUTPUT; is the file cut off?", m.to)
		}
		tuples := 1.0
		for i, d := range m.digits {
			if d == anyDigit {
				tuples *= float64(len(r.tapes[i].digits))
			}
		}
		total += tuples
		r.fail(m.at, limit.Check("transitions", total, maxMoves))
	}
}

// build adds the transitions, summing out the tape counted, unless that is −1.
func (r *tapesReader) build(counted int, f *File) {
	type input struct{ from, digits string }
	type edge struct{ from, to mta.State }
	targets, letters, edges := map[input]string{}, map[string][]int{}, map[string][]edge{}
	r.checkMoves()
	for i := 0; i < len(r.moves) && r.err == nil; i++ {
		m := r.moves[i]
		r.expand(m.digits, func(digits []int) {
			key := input{m.from, joinDigits(digits)}
			if to, seen := targets[key]; seen {
				if to != m.to {
					r.failf(m.at, nondeterministic)
				}
				return
			}
			targets[key] = m.to
			if digits = slices.Clone(digits); counted >= 0 {
				digits = slices.Delete(digits, counted, counted+1)
			}
			letter := joinDigits(digits)
			letters[letter], edges[letter] = digits, append(edges[letter], edge{r.states[m.from], r.states[m.to]})
		})
	}
	one := weight.Int(1)
	for _, letter := range slices.SortedFunc(maps.Keys(letters), func(a, b string) int { return slices.Compare(letters[a], letters[b]) }) {
		table := r.b.Symbol(letter, 1)
		for _, e := range edges[letter] {
			table.Add([]mta.State{e.from}, e.to, one)
		}
	}
	initial := map[mta.State]weight.Weight{0: one}
	if counted >= 0 {
		zeros, rows := joinDigits(make([]int, len(r.tapes)-1)), make([][]step, len(r.states))
		for _, e := range edges[zeros] {
			rows[e.from] = append(rows[e.from], step{e.to, one})
		}
		var err error
		initial, err = pad(initial, rows, "the letter "+zeros, f)
		r.fail(0, err)
	}
	setInitial(r.b, initial)
}
