package format

import (
	"regexp"
	"slices"
	"strings"

	"github.com/acit/acit/internal/text"
)

// prismHeader is the comment in which PRISM names the kind of model.
var prismHeader = regexp.MustCompile(`(?m)^\s*#\s*Transitions\s*\((\w+)\)`)

// readPRISM reads a .tra file of PRISM: the counts, and then a line for each transition.
func readPRISM(src string, o Options) (*File, error) {
	r := newChainReader(src, lineComment("#"), o)
	r.loops = true
	r.nextLine()
	at := r.here()
	if header := prismHeader.FindStringSubmatchIndex(src[:at]); header != nil {
		r.checkKind(header[2], src[header[2]:header[3]])
	}
	var counts []int
	for len(counts) < 2 && r.err == nil || !r.atLineEnd() {
		counts = append(counts, r.index("the numbers of states and of transitions"))
	}
	switch {
	case r.err != nil:
		return nil, r.err
	case len(counts) == 3:
		r.checkKind(at, "MDP")
	case len(counts) > 3:
		r.checkKind(at, "POMDP")
	}
	r.n = counts[0]

	type key struct {
		from, to int
		action   string
	}
	earlier := map[key]int{}
	lines := 0
	for ; r.nextLine(); r.endLine() {
		if r.accept("-") {
			r.initial = append(r.initial, r.index("an initial state"))
			r.expect("-")
			continue
		}
		lines++
		s := chainStep{at: r.here(), from: r.index("a state")}
		if word := r.peekWord(); strings.Contains(word, ":") {
			r.failf(s.at, "this is PRISM's format by rows; export the chain without that option")
		}
		s.to = r.index("a target")
		s.probability = r.probability(r.here(), r.name("a probability", "#"))
		k := key{s.from, s.to, r.word("#")}
		if k.action != "" && text.NumberLen(k.action) == len(k.action) {
			r.failf(s.at, "this line has four numbers, as in a decision process (MDP); only Markov chains are read")
		}
		if i, ok := earlier[k]; ok { // PRISM keeps the later one
			r.steps[i] = s
			r.file.warnOnce(&r.cursor, s.at, "this transition replaces an earlier one with the same action")
			continue
		}
		earlier[k] = len(r.steps)
		r.steps = append(r.steps, s)
	}
	if lines < counts[1] {
		r.failf(len(src), "the file announces %s, and has %d; is it cut off?", text.Plural(counts[1], "transition"), lines)
	}
	if lines > counts[1] {
		r.file.warnf("the file announces %s, and has %d", text.Plural(counts[1], "transition"), lines)
	}
	return r.build(o.Observe)
}

func (c *cursor) peekWord() string {
	at := c.here()
	word := c.word("")
	c.at = at
	return word
}

// warnOnce adds a warning about a place, unless one ends in the same words.
func (f *File) warnOnce(c *cursor, at int, words string) {
	if !slices.ContainsFunc(f.Warnings, func(w string) bool { return strings.HasSuffix(w, words) }) {
		c.warn(f, at, "%s", words)
	}
}

// readStorm reads a .tra file of Storm: the kind of model, and then a line for each transition.
func readStorm(src string, o Options) (*File, error) {
	r := newChainReader(src, lineComment(""), o)
	r.loops = true
	r.nextLine()
	r.checkKind(r.here(), r.name("the kind of model, such as dtmc", ""))
	seen := map[[2]int]bool{}
	for ; r.nextLine(); r.endLine() {
		s := chainStep{at: r.here(), from: r.index("a state"), to: r.index("a target")}
		s.probability = r.probability(r.here(), r.name("a probability", ""))
		if seen[[2]int{s.from, s.to}] {
			r.failf(s.at, "the transition from %d to %d is given twice", s.from, s.to)
		}
		seen[[2]int{s.from, s.to}] = true
		r.n = max(r.n, s.from+1, s.to+1)
		r.steps = append(r.steps, s)
	}
	return r.build(o.Observe)
}
