package guess

import (
	"errors"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/text"
)

// maxIndex keeps an index times a base in a word.
const maxIndex = 1 << 40

// A Term is a value of the sequence.
type Term struct {
	Index int64
	Value *big.Rat
}

// A line is the numbers on one, as they were written.
type line struct {
	number int
	text   string
	cells  []string
	commas bool // part its cells
	goesOn bool // it ends in a comma
}

var (
	// decoration is what stands around a list that is pasted from a program or a page.
	decoration = regexp.MustCompile(`[\[\]{}()"']|\.\.\.|…`)
	thousands  = regexp.MustCompile(`(^|[\s;])-?\d{1,3}(,\d{3})+$`)
)

// ReadTerms reads an OEIS b-file, with an index and a value on each line, or a plain list,
// whose terms it numbers from 0. It reports which it was. Errors start with the line.
func ReadTerms(r io.Reader) (terms []Term, indexed bool, err error) {
	src, err := text.ReadAll(r)
	if err != nil {
		return nil, false, err
	}
	lines, titled := split(src)
	if len(lines) == 0 {
		return nil, false, text.Errorf(1, 0, "expected the terms of a sequence, as a list or as lines of an index and a value")
	}
	isPair := func(l line) bool { return len(l.cells) == 2 && !l.goesOn }
	indexed = len(lines) > 1 && isPair(lines[0]) && (isPair(lines[1]) || !lines[0].commas)
	if indexed {
		terms, err = readPairs(lines, titled)
	} else {
		terms, err = readList(lines)
	}
	return terms, indexed, err
}

// split drops comments, empty lines, and a first line of titles such as "n,a(n)".
func split(src string) (lines []line, titled bool) {
	for i, raw := range strings.Split(src, "\n") {
		raw, _, _ = strings.Cut(raw, "#")
		raw = strings.TrimSpace(decoration.ReplaceAllString(raw, ""))
		raw = strings.TrimSuffix(raw, ".")
		cells := strings.FieldsFunc(raw, func(r rune) bool { return r == ',' || r == ';' || unicode.IsSpace(r) })
		switch {
		case len(cells) == 0:
		case len(lines) == 0 && !titled && !slices.ContainsFunc(cells, isNumber):
			titled = true
		default:
			lines = append(lines, line{i + 1, raw, cells, strings.Contains(raw, ","), strings.HasSuffix(raw, ",")})
		}
	}
	return lines, titled
}

func isNumber(cell string) bool {
	_, err := text.ParseRat(cell)
	return err == nil || errors.Is(err, limit.ErrExceeded)
}

func readPairs(lines []line, titled bool) (terms []Term, err error) {
	for _, l := range lines {
		if len(l.cells) != 2 {
			return nil, text.Errorf(l.number, 0, "expected an index and a value, as on the first line, and found %s",
				text.Quote(l.text))
		}
		index, err := strconv.ParseInt(text.PlainMinus(l.cells[0]), 10, 64)
		if err != nil || index > maxIndex || index < -maxIndex {
			return nil, text.Errorf(l.number, 0, "expected an index, a whole number below 2^40, and found %s",
				text.Quote(l.cells[0]))
		}
		if len(terms) > 0 && index <= terms[len(terms)-1].Index {
			return nil, text.Errorf(l.number, 0, "the index %d follows %d; indices must ascend, and a plain list needs commas",
				index, terms[len(terms)-1].Index)
		}
		if len(terms) == 1 && l.commas && !titled && index != terms[0].Index+1 {
			return nil, text.Errorf(l.number, 0,
				"this is ambiguous: the lines could be an index and a value, or two terms of a list; "+
					"part an index from its value by a space, or end the lines of a list with a comma")
		}
		value, err := text.ParseRat(l.cells[1])
		if err != nil {
			return nil, text.Wrap(l.number, 0, err)
		}
		terms = append(terms, Term{index, value})
	}
	return terms, nil
}

func readList(lines []line) (terms []Term, err error) {
	isColumn := len(lines) > 2 && len(lines[0].cells) == 1 && len(lines[1].cells) == 1 && !lines[0].goesOn
	for _, l := range lines {
		if isColumn && len(l.cells) > 1 || strings.Contains(l.text, ", ") && thousands.MatchString(l.text) {
			return nil, text.Errorf(l.number, 0,
				"%s is ambiguous: it could be one term or several; use no thousands separators", text.Quote(l.text))
		}
		if strings.Contains(strings.Join(strings.Fields(l.text), ""), ",,") {
			return nil, text.Errorf(l.number, 0, "a term is missing between two commas; to leave a gap, give each term its index")
		}
		for _, cell := range l.cells {
			value, err := text.ParseRat(cell)
			if err != nil {
				return nil, text.Wrap(l.number, 0, err)
			}
			terms = append(terms, Term{int64(len(terms)), value})
		}
	}
	return terms, nil
}
