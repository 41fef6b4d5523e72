package format

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

const timbukStops = "(),"

// The sections of a Timbuk file. Real Ops lines are wrong or repeat themselves, so
// arity comes from use.
const (
	statesSection      = "States"
	finalSection       = "Final States"
	transitionsSection = "Transitions"
)

var (
	timbukHeading = regexp.MustCompile(`^(Ops|Automaton|States|Final[ \t]+States|Transitions)(\s|$)`)
	// looseHeading finds the sections of a file that does not give each its own line.
	looseHeading = regexp.MustCompile(`(?:^|\s)(Final\s+States|States|Transitions)\b`)
	stateNumber  = regexp.MustCompile(`(.):\d+$`)
)

// A heading is where a section starts, and where its content does.
type heading struct{ at, content int }

// timbukReader reads a tree automaton whose series counts accepting runs.
type timbukReader struct {
	cursor
	b        *mta.Builder
	file     File
	headings map[string]heading
	declared []string
	known    map[string]bool
	spelled  map[string]string // the state that a declaration such as q:1 names
}

func readTimbuk(src string, _ Options) (*File, error) {
	r := &timbukReader{
		cursor:   cursor{comment: lineComment("")},
		b:        mta.NewBuilder(0),
		headings: timbukHeadings(src),
		known:    map[string]bool{},
		spelled:  map[string]string{},
	}
	if len(r.headings) == 0 {
		return nil, text.Errorf(1, 0, `expected the sections "States", "Final States" and "Transitions"`)
	}
	for r.enter(src, statesSection); r.rest() != ""; {
		name := r.declaration()
		r.declared = append(r.declared, name)
		r.known[name] = true
		r.b.State(name)
	}
	final := vector{}
	for r.enter(src, finalSection); r.rest() != ""; {
		final[r.state(r.here(), r.declaration())] = weight.Int(1)
	}
	final.addTo(r.b.Final())
	seen := map[string]bool{}
	for r.enter(src, transitionsSection); r.rest() != ""; {
		r.transition(seen)
	}
	for _, section := range []string{finalSection, transitionsSection} {
		if _, ok := r.headings[section]; !ok {
			r.file.warnf("there is no section %q, so every tree weighs zero; is the file cut off?", section)
		}
	}
	return r.finish(r.b, &r.file)
}

// timbukHeadings finds the sections. A heading that starts a line wins over the same
// word elsewhere, which is then a name.
func timbukHeadings(src string) map[string]heading {
	headings := map[string]heading{}
	note := func(keyword string, h heading) {
		keyword = strings.Join(strings.Fields(keyword), " ")
		if _, ok := headings[keyword]; !ok {
			headings[keyword] = h
		}
	}
	at := 0
	firstRule := -1
	for line := range strings.Lines(src) {
		trimmed := strings.TrimLeftFunc(line, unicode.IsSpace)
		start := at + len(line) - len(trimmed)
		at += len(line)
		if firstRule < 0 && strings.Contains(line, "->") && trimmed[0] != '#' {
			firstRule = start
		}
		match := timbukHeading.FindStringSubmatch(trimmed)
		if match != nil && !strings.HasPrefix(strings.TrimSpace(trimmed[len(match[1]):]), "->") {
			note(match[1], heading{start, start + len(match[1])})
		}
	}
	preamble := src
	if firstRule >= 0 {
		preamble = src[:firstRule+strings.Index(src[firstRule:], "->")]
	}
	for _, match := range looseHeading.FindAllStringSubmatchIndex(preamble, -1) {
		line := src[strings.LastIndexByte(src[:match[2]], '\n')+1:]
		if line[0] != '#' {
			note(src[match[2]:match[3]], heading{match[2], match[3]})
		}
	}
	if firstRule >= 0 {
		note(transitionsSection, heading{firstRule, firstRule})
	}
	return headings
}

// enter confines the cursor to a section, which is empty if the file lacks it.
func (r *timbukReader) enter(src, section string) {
	end := len(src)
	h, ok := r.headings[section]
	if !ok {
		h = heading{end, end}
	}
	for _, other := range r.headings {
		if other.at > h.at && other.at >= h.content {
			end = min(end, other.at)
		}
	}
	r.src = src[:end]
	r.at = h.content
}

// declaration takes a state in a list. As in libvata, it drops a ":number".
func (r *timbukReader) declaration() string {
	word := r.name("a state", "")
	name := stateNumber.ReplaceAllString(word, "$1")
	r.spelled[word] = name
	return name
}

// mention takes a state in a transition.
func (r *timbukReader) mention() mta.State {
	at := r.here()
	word := r.name("a state", timbukStops)
	return r.state(at, cmp.Or(r.spelled[word], strings.TrimSuffix(word, ":0")))
}

// state returns a state, warning of the first that a list of states lacks.
func (r *timbukReader) state(at int, name string) mta.State {
	if len(r.declared) > 0 && !r.known[name] && len(r.file.Warnings) == 0 && r.err == nil {
		r.warn(&r.file, at, "the state %s is not under States%s", text.Quote(name), text.Suggest(name, r.declared))
	}
	return r.b.State(name)
}

func (r *timbukReader) transition(seen map[string]bool) {
	at := r.here()
	symbol := r.name("a transition such as f(p, q) -> r", timbukStops)
	var from []mta.State
	if r.accept("(") && !r.accept(")") {
		for more := true; more; more = r.accept(",") {
			from = append(from, r.mention())
		}
		r.expect(")")
	}
	r.expect("->")
	to := r.mention()
	key := fmt.Sprint(symbol, append(slices.Clip(from), to))
	if !seen[key] && r.err == nil {
		seen[key] = true
		r.b.Symbol(symbol, len(from)).Add(from, to, weight.Int(1))
		r.fail(at, r.b.Err())
	}
}
