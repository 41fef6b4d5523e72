// Package expr parses arithmetic expressions, for circuits, weights and
// equations alike.
package expr

import (
	"fmt"
	"math/big"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/text"
)

// A Kind is a class of tokens.
type Kind uint8

// The kinds of token.
const (
	End Kind = iota
	Number
	Name
	Punct
)

// A Token is a word of the input, with its place.
type Token struct {
	Kind Kind
	Text string
	// Spaced says that a space or the end of a line comes before the token, and Broken
	// that the latter does. Joined says that this line ended in a backslash.
	Spaced, Broken, Joined bool
	src                    string
	line                   int
	offset, end            int
}

// Before returns what precedes the token on its line.
func (t Token) Before() string { return t.src[:t.offset] }

// After returns what follows the token on its line.
func (t Token) After() string { return t.src[t.end:] }

// Typed returns the token as it was spelt, such as ** for ^.
func (t Token) Typed() string { return t.src[t.offset:t.end] }

// Rat returns the value of a number.
func (t Token) Rat() (*big.Rat, error) {
	if hexLen(t.Text) == 0 {
		return text.ParseRat(t.Text)
	}
	if err := limit.Check("digits", float64(len(t.Text)), limit.Digits); err != nil {
		return nil, err
	}
	x, _ := new(big.Rat).SetString(t.Text) // hexLen has checked it
	return x, nil
}

// Line is the number of the line on which the token's source starts.
func (t Token) Line() int { return t.line }

func (t Token) isOperator() bool {
	switch t.Text {
	case "+", "-", "*", "/", "//", "^", ".*", "=", "==", ",":
		return true
	default:
		return false
	}
}

func (t Token) String() string {
	if t.Kind == End {
		return "nothing more"
	}
	return text.Quote(t.Text)
}

// A Scanner reads tokens, skipping spaces and # comments. After the first error
// it yields only End, so that a parser can check once, when it is done.
type Scanner struct {
	Token // the next one, not yet taken
	// Last is the token that was taken last.
	Last Token
	// More, if set, supplies the next line while a bracket is open, or after an operator.
	More func() (src string, line int, ok bool)
	// Continues, if set, is asked at the end of any other line whether the next belongs to it.
	Continues func() bool
	// Tower is the last ^ that stood in an exponent without brackets, as in x^2^3.
	Tower Token
	// Juxtapose lets a product go without its sign, as in 3x^2 y.
	Juxtapose bool
	// Row is set between the square brackets of a matrix, where a space parts entries.
	Row *Row

	lines  []Token // those that More gave since a Mark, or that are to be read again
	unread int     // of those
	marks  int

	next    int
	open    int
	nesting int
	err     error
}

// NewScanner returns a scanner at the start of src, which begins on that line.
func NewScanner(src string, line int) *Scanner {
	s := &Scanner{Token: Token{src: src, line: line}}
	s.Next()
	return s
}

// A Row is what the parser notes about the spaces in a row of a matrix.
type Row struct {
	// Minus is the last minus sign with a space on both sides, if any.
	Minus Token
	// Numbers says that such a sign stood between two numbers.
	Numbers bool
	// Leading is the last + or − that started a line and took the entry before as its operand.
	Leading Token
}

// Try runs a parser that may give up. If it does, or fails, the scanner is put back.
func (s *Scanner) Try(parse func() bool) bool {
	before := *s
	taken := len(s.lines) - s.unread
	s.marks++
	ok := parse() && s.err == nil
	s.marks--
	if !ok {
		before.lines = s.lines
		before.unread = len(s.lines) - taken
		*s = before
	}
	return ok
}

// nextLine is More, but keeps the lines that a Try may have to give back.
func (s *Scanner) nextLine() (src string, line int, ok bool) {
	if s.unread > 0 {
		again := s.lines[len(s.lines)-s.unread]
		s.unread--
		return again.src, again.line, true
	}
	src, line, ok = s.More()
	if ok && s.marks > 0 {
		s.lines = append(s.lines, Token{src: src, line: line})
	}
	return src, line, ok
}

// SpaceAfter reports whether a space, or the end of the line, follows the next token.
func (s *Scanner) SpaceAfter() bool {
	r, size := utf8.DecodeRuneInString(s.src[s.next:])
	return size == 0 || unicode.IsSpace(r)
}

// Since returns the text from an earlier token up to the next, or to the end of its line.
func (s *Scanner) Since(first Token) string {
	if s.line == first.line && s.offset >= first.offset {
		before, _, _ := strings.Cut(first.src[first.offset:s.offset], "#")
		return strings.TrimSpace(before)
	}
	return strings.TrimSpace(first.src[first.offset:]) + " …"
}

// Place gives err the place of a token.
func (t Token) Place(err error) error { return text.At(t.src, t.line, t.offset, err) }

// Err returns the first error.
func (s *Scanner) Err() error { return s.err }

// Fail records err, if it is not nil, at a token's place.
func (s *Scanner) Fail(at Token, err error) {
	if err != nil && s.err == nil {
		s.err = at.Place(err)
		s.Kind, s.Text = End, ""
	}
}

// Failf is Fail with a message.
func (s *Scanner) Failf(at Token, format string, args ...any) {
	s.Fail(at, fmt.Errorf(format, args...))
}

// Expected fails at the next token.
func (s *Scanner) Expected(what string) { s.Failf(s.Token, "expected %s, found %v", what, s.Token) }

// Accept takes the next token if it is this one.
func (s *Scanner) Accept(token string) bool {
	if s.Text != token {
		return false
	}
	s.Next()
	return true
}

// Expect takes these tokens, or fails.
func (s *Scanner) Expect(tokens ...string) {
	for _, token := range tokens {
		if !s.Accept(token) {
			s.Expected(text.Quote(token))
		}
	}
}

// Close takes the bracket that closes an earlier one, or fails.
func (s *Scanner) Close(opened Token, bracket string) {
	switch {
	case s.Accept(bracket):
	case s.line > opened.line:
		s.Failf(opened, "this %v is not closed: found %v on line %d", opened, s.Token, s.line)
	default:
		s.Expected(text.Quote(bracket))
	}
}

// Next takes the next token and returns it.
func (s *Scanner) Next() Token {
	taken := s.Token
	if s.err != nil {
		return taken
	}
	s.Last = taken
	end := s.next
	s.Broken = false
	s.Joined = false
	for s.skip(); s.goesOn(); s.skip() {
		joined := s.next < len(s.src)
		src, line, ok := s.nextLine()
		if !ok {
			break
		}
		s.Broken = true
		s.Joined = joined
		s.src = src
		s.line = line
		s.next = 0
	}
	s.Spaced = s.Broken || s.next > end
	var size int
	s.Kind, s.Text, size = scan(s.src[s.next:])
	s.offset = s.next
	s.next += size
	s.end = s.next
	switch s.Text {
	case "(", "[", "{":
		s.open++
	case ")", "]", "}":
		s.open--
	}
	return taken
}

// goesOn reports whether the line is used up and the statement is not.
func (s *Scanner) goesOn() bool {
	rest := s.src[s.next:]
	switch {
	case s.More == nil:
		return false
	case rest != "":
		return rest[0] == '\\' && strings.TrimSpace(rest) == `\` // Python's mark
	case s.open > 0 || s.Last.isOperator() || s.unread > 0:
		return true
	default:
		return s.Continues != nil && s.Continues()
	}
}

// Shorten cuts the next token, a name, to its first n bytes. The rest is scanned again.
func (s *Scanner) Shorten(n int) {
	s.Text = s.Text[:n]
	s.next = s.offset + n
	s.end = s.next
}

func (s *Scanner) skip() {
	rest := strings.TrimLeftFunc(s.src[s.next:], unicode.IsSpace)
	for strings.HasPrefix(rest, "#") {
		_, rest, _ = strings.Cut(rest, "\n")
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
	}
	s.next = len(s.src) - len(rest)
}

// spellings maps other ways to write an operator to the usual one.
var spellings = map[string]string{
	"**": "^", "−": "-", "–": "-", "×": "*", "·": "*", "≠": "!=",
	":=": "=", "==": "==", "!=": "!=", ".*": ".*", "//": "//",
}

func scan(src string) (kind Kind, token string, size int) {
	if src == "" {
		return End, "", 0
	}
	if n := max(hexLen(src), text.NumberLen(src)); n > 0 {
		return Number, src[:n], n
	}
	if n := nameLen(src); n > 0 {
		return Name, src[:n], n
	}
	_, size = utf8.DecodeRuneInString(src)
	if size > 1 || strings.IndexByte("*:=!./", src[0]) >= 0 {
		n := min(max(size, 2), len(src))
		if usual, ok := spellings[src[:n]]; ok {
			return Punct, usual, n
		}
	}
	return Punct, src[:size], size
}

// hexLen is the length of the number such as 0x1f that src starts with, or 0.
func hexLen(src string) int {
	if len(src) < 3 || src[0] != '0' || src[1] != 'x' && src[1] != 'X' {
		return 0
	}
	n := len(src) - len(strings.TrimLeft(src[2:], "0123456789abcdefABCDEF"))
	if n == 2 || 1+nameLen(src[1:]) > n {
		return 0
	}
	return n
}

func nameLen(src string) int {
	for i, r := range src {
		if r != '_' && !unicode.IsLetter(r) && (i == 0 || r != '\'' && !isDigit(r) && !unicode.IsMark(r)) {
			return i
		}
	}
	return len(src)
}

// isDigit admits subscripts. Superscripts stay out, or x² would be a new name.
func isDigit(r rune) bool { return unicode.IsDigit(r) || '₀' <= r && r <= '₉' }

// CheckName refuses what would not be read back as one name.
func CheckName(name string) error {
	if name == "" || nameLen(name) < len(name) {
		return fmt.Errorf("%s is not a name: use letters, digits, _ and ', and start with a letter or _", text.Quote(name))
	}
	return nil
}
