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
)

// Kind returns the kind of the text.
func Kind(src string) string {
	src = strings.TrimSpace(src)
	for src != "" && (src[0] == '#' || src[0] == '%' || strings.HasPrefix(src, "//")) {
		_, src, _ = strings.Cut(src, "\n")
		src = strings.TrimSpace(src)
	}
	src = src[:min(len(src), 1<<16)]
	if rest, ok := strings.CutPrefix(src, "{"); ok {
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

// signs are tried in order: first what a file starts with, then what it holds.
var signs = []struct{ kind, pattern string }{
	{Walnut, `^(with\s*\(|\(\*)`},
	{WalnutAutomaton, `^([ml]sd_|(true|false)$)`},
	{Timbuk, `^(Ops|Automaton)\s`},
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
