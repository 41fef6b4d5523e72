package realise

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/acit/acit/internal/text"
)

func languageOf(src string) Language {
	has := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(src) }
	switch {
	case has(`(?m)^[^#%\n]*(\b(np|numpy)\b|\barray\()`):
		return NumPy
	case has(`(?m)^[^#\n]*(%|\.\.\.)`):
		return MATLAB
	case has(`(?m)^[^#\n]*\d//\d|^\s*using |#=`):
		return Julia
	case has(`=\s*\[\s*\[`):
		return NumPy
	default:
		return MATLAB
	}
}

// A rule rewrites one thing that the reader of circuits lacks, or refuses it.
type rule struct {
	in      []Language // nil is all
	pattern string
	// becomes is a template, as for regexp.Expand. It keeps the lines where they were.
	becomes string
	refusal string
}

const (
	arguments = `\(\s*A\s*,\s*B\s*,\s*C\s*(,\s*(D|0)\s*)?(,\s*[\w.=]+\s*)?\)`
	module    = `\b(?:(?:np|numpy)\.)?`
)

var rules = []rule{
	// Comments, and lines that do nothing to the matrices.
	{in: []Language{MATLAB}, pattern: `(?ms)^[ \t]*[%#]\{[ \t]*$.*?^[ \t]*[%#]\}[ \t]*$`},
	{in: []Language{Julia}, pattern: `(?s)#=.*?=#`},
	{in: []Language{MATLAB}, pattern: `[%#].*`},
	{pattern: `#.*`},
	{in: []Language{MATLAB}, pattern: `\.\.\..*`, becomes: ` \`},
	{pattern: `(?m)^[ \t]*((import|from|using|pkg|format)[ \t]+\w[^=\n]*|((clear|clc|close)([ \t]+all)?[ \t;,]*)+)$`},
	{pattern: `(?m)^[ \t]*(\w+[ \t]*=[ \t]*)?(\w+\.)*(ss|StateSpace)` + arguments + `[ \t;]*$`},

	// Numbers.
	{pattern: `(\b\d+(?:\.\d*)?)_(\d+)(?:_(\d+))?(?:_(\d+))?`, becomes: `$1$2$3$4`},
	{in: []Language{MATLAB}, pattern: `\b(\d+\.?\d*)[dD]([-+]?\d)`, becomes: `${1}e$2`},
	{in: []Language{Julia}, pattern: `\b(\d+\.?\d*)f([-+]?\d)`, becomes: `${1}e$2`},
	{pattern: `(\d)\.([eE][-+]?\d|[\s,;\])]|$)`, becomes: `$1$2`},
	{in: []Language{Julia}, pattern: `(\d)//(\d)`, becomes: `$1/$2`},
	{pattern: `//`, refusal: "// is a fraction only in Julia, between whole numbers; Python rounds it down, so write /"},

	// Matrices.
	{in: []Language{MATLAB}, pattern: `\[\s*\[[^\[\]]*\]\s*,\s*\[`,
		refusal: "MATLAB puts these rows side by side, and Python one below the other; separate rows with semicolons"},
	{in: []Language{Julia}, pattern: `;;`, refusal: "Julia's ;; is not read; write the matrix row by row"},
	{in: []Language{NumPy}, pattern: `(?:[A-Za-z\]]|[^\d]\))\s*\*+\s*[A-Za-z\[]|(?:[A-Za-z]|\]\)?)\s*\*\*`,
		refusal: "NumPy's * and ** are entrywise on arrays; write out the entries"},
	{in: []Language{NumPy}, pattern: `,\s*dtype\s*=\s*(?:np\.)?(?:float|float64|double)\b`},
	{in: []Language{NumPy}, pattern: module + `(?:matrix|mat)\(\s*['"]([^'"\n\[\]]*)['"]\s*\)`, becomes: `[$1]`},
	{in: []Language{NumPy}, pattern: module + `(?:array|asarray|matrix|mat)\(`, becomes: `(`},
	{in: []Language{NumPy}, pattern: module + `zeros\(\((\d+),\s*(\d+)\)\)`, becomes: `zeros($1, $2)`},
	{in: []Language{NumPy}, pattern: `\b(?:np|numpy)\.(?:eye|identity)\(`, becomes: `eye(`},
	{pattern: `\bzeros\(\s*([1-9]\d*)\s*,\s*([1-9]\d*)\s*\)`, becomes: `(sparse($1, $2)[])`},
	{pattern: `\beye\(`, becomes: `identity(`},
}

// plain returns the text in the grammar of circuits.
func plain(src string, language Language) (string, error) {
	for _, u := range rules {
		if u.in != nil && !slices.Contains(u.in, language) {
			continue
		}
		pattern := regexp.MustCompile(u.pattern)
		if at := pattern.FindStringIndex(src); at != nil && u.refusal != "" {
			return "", text.At(src, 1, at[0], errors.New(u.refusal))
		}
		if u.becomes != "" {
			src = pattern.ReplaceAllString(src, u.becomes)
			continue
		}
		src = pattern.ReplaceAllStringFunc(src, func(gone string) string { return strings.Repeat("\n", strings.Count(gone, "\n")) })
	}
	return src, nil
}
