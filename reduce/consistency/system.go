package consistency

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/mta/weight"
)

// ReadSystem reads lines such as "x^2 = 2 or x*y != 1", with # comments. It returns
// polynomials that have a common rational root exactly when the lines can all hold.
// Errors start with the line and column.
func ReadSystem(r io.Reader) ([]weight.Weight, error) {
	src, err := text.ReadAll(r)
	if err != nil {
		return nil, err
	}
	s := &systemReader{prefix: "z", or: regexp.MustCompile(`(?:^|[\s)])(or)(?:$|[\s(])`), sign: regexp.MustCompile(`!=|≠|==?`)}
	for strings.Contains(src, s.prefix+"_") {
		s.prefix += "z"
	}
	for i, line := range strings.Split(src, "\n") {
		s.line, _, _ = strings.Cut(line, "#")
		if strings.TrimSpace(s.line) != "" {
			if err := s.clause(); err != nil {
				return nil, text.Move(err, i+1, 0)
			}
		}
	}
	if s.system == nil {
		return nil, text.Errorf(1, 0, "expected an equation such as x^2 - 2 = 0")
	}
	return s.system, nil
}

type systemReader struct {
	or, sign *regexp.Regexp
	line     string
	system   []weight.Weight
	prefix   string // of new variables
	added    int
}

func (s *systemReader) variable() weight.Weight {
	s.added++
	return weight.Parameter(fmt.Sprint(s.prefix, "_", s.added))
}

// maxGuardTerms is the size at which a product of the 1 − z gets a variable of its
// own. It doubles with each "or".
const maxGuardTerms = 16

// clause reads a line. As in the paper, f = 0 or g = 0 becomes z² − z = 0,
// z·f = 0 and (1 − z)·g = 0, for a new z.
func (s *systemReader) clause() error {
	guard := weight.Int(1)
	for start := 0; ; {
		end := len(s.line)
		next := -1
		if at := s.or.FindStringSubmatchIndex(s.line[start:]); at != nil {
			end = start + at[2]
			next = start + at[3]
		}
		f, err := s.atom(start, end)
		if err == nil {
			f, err = f.TryMul(guard)
		}
		if err != nil || next < 0 {
			s.system = append(s.system, f)
			return err
		}
		z := s.variable()
		s.system = append(s.system, z.Mul(z).Add(z.Neg()), z.Mul(f))
		guard = guard.Mul(weight.Int(1).Add(z.Neg()))
		if len(guard.Terms()) > maxGuardTerms {
			named := s.variable()
			s.system = append(s.system, named.Add(guard.Neg()))
			guard = named
		}
		start = next
	}
}

// atom reads an equation as one polynomial. f ≠ 0 becomes z·f − 1 = 0, for a new z.
func (s *systemReader) atom(start, end int) (f weight.Weight, err error) {
	at := s.sign.FindStringIndex(s.line[start:end])
	if at == nil {
		return f, text.At(s.line, 1, end, errors.New(`expected "=" or "!=", as in x^2 - 2 = 0`))
	}
	left, err := s.polynomial(start, start+at[0])
	if err != nil {
		return f, err
	}
	right, err := s.polynomial(start+at[1], end)
	f = left.Add(right.Neg())
	if s.line[start+at[0]] != '=' {
		f = f.Mul(s.variable()).Add(weight.Int(-1))
	}
	return f, err
}

func (s *systemReader) polynomial(start, end int) (weight.Weight, error) {
	w, err := weight.Parse(s.line[start:end])
	if err != nil {
		return w, text.Move(err, 1, utf8.RuneCountInString(s.line[:start]))
	}
	return w, nil
}
