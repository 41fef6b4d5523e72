package text

import (
	"strconv"
	"strings"
	"unicode"
)

// Printable spells out the characters of s that do not print, such as line
// ends, so that it stays on one line and cannot steer a terminal.
func Printable(s string) string {
	var out strings.Builder
	for _, r := range s {
		if unicode.IsPrint(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return out.String()
}

// DotLabel quotes lines for Graphviz, which would otherwise act on backslashes
// and entities. A line too long to look at is cut short.
func DotLabel(lines ...string) string {
	const most = 80
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	quoted := make([]string, len(lines))
	for i, line := range lines {
		if runes := []rune(line); len(runes) > most {
			line = string(runes[:most]) + "…"
		}
		quoted[i] = escape.Replace(Printable(line))
	}
	return `"` + strings.Join(quoted, `\n`) + `"`
}
