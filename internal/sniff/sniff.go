// Package sniff tells from its start what kind of file a text is.
package sniff

import (
	"regexp"
	"strings"
)

// The kinds of file. Those of automata are named as --from names them.
const (
	Unknown         = ""
	Circuit         = "circuit"
	JSON            = "json"
	Walnut          = "walnut"
	WalnutAutomaton = "walnut-automaton"
	Timbuk          = "timbuk"
	Tiburon         = "tiburon"
	NLTK            = "nltk"
	PRISM           = "prism"
	Storm           = "storm"
	DRN             = "drn"
	// Labels go with a file of PRISM or Storm.
	Labels = "labels"
)

// Kind returns the kind of the text.
func Kind(src string) string {
	src = strings.TrimSpace(src)
	if strings.HasPrefix(src, "#DECLARATION") {
		return Labels
	}
	if strings.HasPrefix(src, "# Transitions (") {
		return PRISM
	}
	for src != "" && (src[0] == '#' || src[0] == '%' || strings.HasPrefix(src, "//")) {
		_, src, _ = strings.Cut(src, "\n")
		src = strings.TrimSpace(src)
	}
	src = src[:min(len(src), 1<<16)]
	if regexp.MustCompile(walnutStart).MatchString(src) {
		return WalnutAutomaton
	}
	if startsGrammar(src) {
		return Tiburon
	}
	if rest, ok := strings.CutPrefix(src, "{"); ok {
		if regexp.MustCompile(listStart).MatchString(rest) {
			return Circuit
		}
		if strings.IndexAny(strings.TrimSpace(rest), "-−–+0123456789") != 0 {
			return JSON
		}
		return WalnutAutomaton
	}
	for _, sign := range signs {
		if regexp.MustCompile(sign.pattern).MatchString(src) {
			return sign.kind
		}
	}
	return Unknown
}

// listStart is what follows the brace of a list of Mathematica's: a row, or a name that is no key.
const listStart = `^\s*([{(]|\pL\w*(\s*[-+*/^,}]|\s+\pL))`

// walnutStart is a line of tapes, such as "fib {0, 1}", and then a line STATE OUTPUT.
const walnutStart = `^[\w{},+\-−– \t]+(#.*)?\n(\s*#.*\n)*\s*\d+[ \t]+[-+−–]?[ \t]*\d+[ \t]*(#.*)?(\n|$)`

// startsGrammar reports whether the first line is one name, with a rule for it below.
func startsGrammar(src string) bool {
	first, rest, _ := strings.Cut(src, "\n")
	first, _, _ = strings.Cut(first, "%")
	names := strings.Fields(first)
	if len(names) != 1 {
		return false
	}
	for line := range strings.Lines(rest) {
		after, ok := strings.CutPrefix(strings.TrimSpace(line), names[0])
		if ok && strings.HasPrefix(strings.TrimSpace(after), "->") {
			return true
		}
	}
	return false
}

// signs are tried in order: first what a file starts with, then what it holds.
var signs = []struct{ kind, pattern string }{
	{DRN, `^@(type|value_type|parameters)\b`},
	{Storm, `^(?i:dtmc|ctmc|mdp|ma)\s+\d+[ \t]+\d`},
	{PRISM, `^\d+([ \t]+\d+){1,3}[ \t]*\n\s*(#.*\n\s*)*(\d+|-)[ \t]+(\d+[ \t]+[-\d.\[][^>\n]*(\n|$)|[\d.]+:)`},
	{Labels, `^0="`},
	{NLTK, `^[\pL\pN_/][^\s(]*(\[[^\n]*\])?[ \t]*->([^(#\n'"]|'[^'\n]*'|"[^"\n]*")*(\n|$)`},
	{Walnut, `^(with\s*\(|\(\*)`},
	{WalnutAutomaton, `^([ml]sd_|(?i:true|false)\s*$)`},
	{WalnutAutomaton, `^[\w \t]+\n\s*\d+\s+[\d*\s-]+->\s*\d+\s*/`},
	{Timbuk, `^(Ops|Automaton|States|Final\s+States|Transitions)\s+[^=:\s]`},
	{Circuit, `^(circ[ \t]+\d|var[ \t]+[^-\s])`},
	{Tiburon, `^[^\s=]+[ \t]*(%.*)?\n(\s*%.*\n)*\s*\S+\s*->`},
	{Circuit, `(?m)(^|;)\s*output\s*\(`},
	{Walnut, `^(v|w|M_\S+)\s*:?=\s*([\[{]|Vector|[Mm]atrix)`},
	{Tiburon, `->`},
	{Circuit, `^\S+\s*:?=`},
}

// IsAutomaton reports whether the text looks like an automaton in some format.
func IsAutomaton(src string) bool {
	kind := Kind(src)
	return kind != Circuit && kind != Unknown
}
