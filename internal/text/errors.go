package text

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/acit/acit"
)

// Wrap gives err a place.
func Wrap(line, col int, err error) error { return &acit.TextError{Line: line, Column: col, Err: err} }

// Errorf returns an error at a place.
func Errorf(line, col int, format string, args ...any) error {
	return Wrap(line, col, fmt.Errorf(format, args...))
}

// At gives err the place of a byte offset in src, whose first line has the
// given number. The end of src counts as the end of its last line.
func At(src string, firstLine, offset int, err error) error {
	before := src[:min(offset, len(strings.TrimRight(src, "\n")))]
	start := strings.LastIndexByte(before, '\n') + 1
	return Wrap(firstLine+strings.Count(before, "\n"), 1+utf8.RuneCountInString(before[start:]), err)
}

// Move places an error that was found in a piece of a file, which starts on that
// line after that many characters.
func Move(err error, line, before int) error {
	e, ok := errors.AsType[*acit.TextError](err)
	if !ok {
		return Wrap(line, 0, err)
	}
	return Wrap(line+e.Line-1, e.Column+before, e.Err)
}

// Cause returns err without its place.
func Cause(err error) error {
	if e, ok := errors.AsType[*acit.TextError](err); ok {
		return e.Err
	}
	return err
}

// InFile puts a file's name before err, as "file:line:col: cause".
func InFile(name string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*acit.TextError](err); ok && e.Error() == err.Error() {
		return fmt.Errorf("%s:%w", name, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// Quote quotes users' text for a message, cutting it short if it is long. It
// spells out combining accents, which make two different names look alike.
func Quote(s string) string {
	const most = 40
	if start := fmt.Sprintf("%.*s", most, s); start != s {
		s = start + "…"
	}
	if strings.ContainsFunc(s, func(r rune) bool { return '\u0300' <= r && r <= '\u036f' }) {
		return strconv.QuoteToASCII(s)
	}
	return strconv.Quote(s)
}

// Plural returns "1 state" or "2 states".
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Suggest returns `; did you mean "…"?` for the known name nearest to a misspelt
// one, or nothing if none is near.
func Suggest(name string, known []string) string {
	typed := []rune(strings.ToLower(name))
	best := ""
	least := min(3, (len(typed)+1)/3) + 1
	for _, k := range known {
		if len(k) > 200 || len(typed) > 200 || k == name {
			continue
		}
		if d := distance(typed, []rune(strings.ToLower(k))); d < least {
			best, least = k, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + Quote(best) + "?"
}

// distance counts insertions, deletions, changes and swaps of neighbours.
func distance(a, b []rune) int {
	before := make([]int, len(b)+1)
	above := make([]int, len(b)+1)
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		before, above, row = above, row, before
		row[0] = i + 1
		for j := range b {
			row[j+1] = 1 + min(above[j], above[j+1], row[j])
			if a[i] == b[j] {
				row[j+1] = above[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], before[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
