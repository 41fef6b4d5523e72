package format

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// jsonVersion is the version of the format that is read and written.
const jsonVersion = 1

type jsonReader struct {
	jsonText
	b          *mta.Builder
	file       File
	n          int
	names      []string
	parameters []string
	byName     map[string]mta.State
	// numbered says that some state's name could be taken for an index.
	numbered bool
	word     bool
	weights  map[string]weight.Weight // by their spelling, so that equal ones are one value
	seen     map[*mta.Table]bool
}

func readJSON(src string, o Options) (*File, error) {
	r := &jsonReader{jsonText: newJSONText(src), seen: map[*mta.Table]bool{}}
	r.weights = map[string]weight.Weight{}
	r.decimals = o.decimals
	r.checkJSON()
	if r.err != nil {
		return nil, r.err
	}
	top := r.jsonAt(0).members("an object",
		"states", "symbols", "initial", "final", "parameters", "numeration", "d", "version", "comment", "$schema")
	if at, ok := top["version"]; ok && r.jsonAt(at).natural("a version") != jsonVersion {
		r.failf(at, "this program reads version %d of the format, and no other", jsonVersion)
	}
	for _, key := range []string{"states", "symbols", "final"} {
		if _, ok := top[key]; !ok {
			r.failf(r.jsonAt(0).offset(), "the key %q is missing", key)
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	r.start(top)
	if at, ok := top["initial"]; ok {
		r.word = true
		r.vector(r.jsonAt(at), r.b.Initial())
	}
	symbols := r.jsonAt(top["symbols"])
	symbols.object("an object with a key for each symbol", nil, func(key string, at int) { r.symbol(symbols, key, at) })
	r.vector(r.jsonAt(top["final"]), r.b.Final())
	f := &r.file
	if at, ok := top["d"]; ok {
		f.D = new(r.jsonAt(at).natural("a number of states"))
	}
	if at, ok := top["comment"]; ok && r.jsonAt(at).kind() == '"' {
		f.Comment = r.jsonAt(at).token()
	}
	if _, err := r.finish(r.b, f); err != nil {
		return nil, err
	}
	if at, ok := top["numeration"]; ok {
		if names := r.jsonAt(at).text(`Walnut's numerations, such as "msd_2"`); r.err == nil {
			r.fail(at, f.SetNumeration(names))
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	return f, nil
}

// start reads the states and the parameters.
func (r *jsonReader) start(top map[string]int) {
	if at, ok := top["parameters"]; ok {
		v := r.jsonAt(at)
		v.list("a list of names", func(int) { r.parameters = append(r.parameters, v.text("a name")) })
		r.fail(at, mta.NewBuilder(0, r.parameters...).Err())
	}
	v := r.jsonAt(top["states"])
	if v.kind() != '[' {
		r.n = v.natural("a number of states or a list of names")
		r.b = mta.NewBuilder(r.n, r.parameters...)
	} else {
		r.b = mta.NewBuilder(0, r.parameters...)
		r.byName = map[string]mta.State{}
		r.n = v.list("", func(i int) {
			at := v.offset()
			name := v.text("the name of a state")
			r.names = append(r.names, name)
			r.byName[name] = r.b.State(name)
			r.numbered = r.numbered || text.Digits(name) == len(name)
			if len(r.byName) <= i {
				r.failf(at, "the state %s is listed twice", text.Quote(name))
			}
		})
	}
	r.fail(top["states"], r.b.Err())
}

func (r *jsonReader) state(v jsonValue) mta.State {
	at := v.offset()
	if v.kind() == '"' {
		return r.named(v.token(), at)
	}
	return r.indexed(v.natural("a state's name or index"), at)
}

func (r *jsonReader) named(name string, at int) mta.State {
	if q, ok := r.byName[name]; ok {
		return q
	}
	i, err := strconv.Atoi(name)
	if err != nil {
		r.failf(at, "unknown state %s%s", text.Quote(name), text.Suggest(name, r.names))
	}
	return r.indexed(i, at)
}

func (r *jsonReader) indexed(i, at int) mta.State {
	if i < 0 || i >= r.n {
		r.failf(at, "there is no state %d: the automaton has %s, counted from 0", i, text.Plural(r.n, "state"))
	}
	if r.numbered && r.err == nil {
		q, isName := r.byName[strconv.Itoa(i)]
		if isName && int(q) != i {
			r.warn(&r.file, at, `%d is read as an index, so it is the state %s; for the state named "%[1]d", put it in quotes`,
				i, text.Quote(r.names[i]))
			r.numbered = false // one warning is enough
		}
	}
	return mta.State(i)
}

func (r *jsonReader) weight(v jsonValue) weight.Weight {
	at := v.offset()
	var written string
	if v.kind() == '0' {
		written = v.raw()
	} else {
		written = v.text("a weight")
	}
	w, ok := r.weights[written]
	if ok {
		return r.decimals.see(w)
	}
	w, err := weight.Parse(written)
	if err != nil {
		r.failf(at, "in the weight %s: %w", text.Quote(written), text.Cause(err))
	}
	if len(r.weights) < maxSharedWeights {
		r.weights[written] = w
	}
	return r.decimals.see(w)
}

// maxSharedWeights is far more than the distinct weights of most models.
const maxSharedWeights = 1 << 12

// add takes a weight and gives it to a transition.
func (r *jsonReader) add(v jsonValue, table *mta.Table, from []mta.State, to mta.State) {
	at := v.offset()
	table.Add(from, to, r.weight(v))
	r.fail(at, r.b.Err())
}

func (r *jsonReader) vector(v jsonValue, table *mta.Table) {
	if v.kind() == '{' {
		v.object("", nil, func(key string, at int) { r.add(v, table, nil, r.named(key, at)) })
		return
	}
	r.refuseNames(r.jsonAt(v.offset()))
	r.row(v, table, nil)
}

// refuseNames fails on a list of states where their weights belong.
func (r *jsonReader) refuseNames(v jsonValue) {
	if v.kind() != '[' {
		return
	}
	v.token()
	if v.kind() != '"' {
		return
	}
	at := v.offset()
	name := v.token()
	_, isState := r.byName[name]
	_, err := text.ParseRat(name)
	if isState && err != nil && !slices.Contains(r.parameters, name) {
		r.failf(at, "this list holds weights, and %s is a state; write {%s: 1} to give it weight 1", text.Quote(name),
			jsonString(name))
	}
}

func (r *jsonReader) row(v jsonValue, table *mta.Table, from []mta.State) {
	at := v.offset()
	if n := v.list("a list of weights", func(j int) {
		if j < r.n {
			r.add(v, table, from, mta.State(j))
		} else {
			v.raw()
		}
	}); n != r.n {
		r.failf(at, "this list has %s, and needs %d: one for each state", text.Plural(n, "weight"), r.n)
	}
}

// splitKey reads the arity off a key such as "black/2", or returns −1.
func splitKey(key string) (name string, arity int) {
	i := strings.LastIndexByte(key, '/')
	if i <= 0 {
		return key, -1
	}
	name, suffix := key[:i], key[i+1:]
	arity, err := strconv.Atoi(suffix)
	// A suffix such as "+2" or "02" is part of the name.
	if err != nil || arity < 0 || strconv.Itoa(arity) != suffix {
		return key, -1
	}
	return name, arity
}

func (r *jsonReader) symbol(v jsonValue, key string, at int) {
	name := key
	arity := 1
	parts := map[string]int{"matrix": v.offset()}
	stem, suffix := splitKey(key)
	if r.word {
		suffix = -1
	} else if suffix >= 0 {
		arity = suffix
	}
	if v.kind() == '[' {
		v.raw()
	} else {
		parts = v.members(`a matrix, or an object with "matrix" or "transitions"`, "arity", "matrix", "transitions", "comment")
		if offset, ok := parts["arity"]; ok {
			arity = r.jsonAt(offset).natural("an arity")
		}
	}
	if arity == suffix {
		name = stem
	}
	matrix, isMatrix := parts["matrix"]
	transitions, isList := parts["transitions"]
	table := r.b.Symbol(name, arity)
	r.fail(at, r.b.Err())
	switch {
	case r.err != nil:
	case name == "":
		r.failf(at, "a symbol needs a name")
	case r.seen[table]:
		r.failf(at, "the symbol %s of arity %d is given twice", text.Quote(name), arity)
	case r.word && arity != 1:
		r.failf(at, `%s has arity %d, but "initial" makes this a word automaton, whose letters are unary`, text.Quote(name), arity)
	case isMatrix == isList:
		r.failf(at, `%s needs either "matrix" or "transitions"`, text.Quote(key))
	case isMatrix:
		r.matrix(r.jsonAt(matrix), table, name, arity)
	default:
		r.transitions(r.jsonAt(transitions), table)
	}
	r.seen[table] = true
}

func (r *jsonReader) matrix(v jsonValue, table *mta.Table, name string, arity int) {
	at := v.offset()
	from := make([]mta.State, arity)
	need := math.Pow(float64(r.n), float64(arity))
	rows := v.list("a list of rows", func(i int) {
		if float64(i) >= need {
			v.raw()
			return
		}
		for j := arity - 1; j >= 0; j-- {
			from[j] = mta.State(i % r.n)
			i /= r.n
		}
		r.row(v, table, from)
	})
	if float64(rows) != need {
		r.failf(at, "the matrix of %s has %s, but arity %d with %s needs %s×%d",
			text.Quote(name), text.Plural(rows, "row"), arity, text.Plural(r.n, "state"), limit.Count(need), r.n)
	}
}

func (r *jsonReader) transitions(v jsonValue, table *mta.Table) {
	var from []mta.State
	keys := []string{"from", "to", "weight", "comment"}
	v.list("a list of transitions", func(int) {
		at := v.offset()
		to := mta.State(-1)
		w := weight.Int(1)
		from = from[:0]
		v.object(`a transition such as {"from": [0], "to": 1}`, keys, func(key string, _ int) {
			switch key {
			case "from":
				v.list("a list of states", func(int) { from = append(from, r.state(v)) })
			case "to":
				to = r.state(v)
			case "weight":
				w = r.weight(v)
			default:
				v.raw()
			}
		})
		if to < 0 {
			r.failf(at, `this transition has no "to"`)
		}
		table.Add(from, to, w)
		r.fail(at, r.b.Err())
	})
}
