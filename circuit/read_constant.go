package circuit

import (
	"bytes"
	"math/big"

	"github.com/acit/acit/internal/limit"
)

// constantLine reads a line that names a constant matrix, exactly as Write spells one, without
// tokens: such a line can have millions of numbers. It reports false, having done nothing, for
// any other line and for any mistake.
func (p *parser) constantLine(line []byte) bool {
	var target name
	i := scanName(line, &target)
	r := &numbers{rest: line[i:], b: p.b}
	if i == 0 || !r.accept(" = ") || p.outputs != nil || p.b.err != nil {
		return false
	}
	var shape Shape
	var entries []Entry
	switch {
	case r.accept("sparse("):
		shape, entries = r.sparse()
	case r.accept("["):
		shape, entries = r.dense()
	default:
		return false
	}
	if r.failed || string(r.rest) != "]" || shape.Rows*shape.Cols < 2 {
		return false
	}
	gate := p.b.constant(shape, entries)
	if gate != None {
		p.names.set(&target, gate)
		p.assignments++
	}
	return gate != None
}

// numbers reads the rest of such a line.
type numbers struct {
	rest   []byte
	b      *Builder
	failed bool
}

func (r *numbers) accept(s string) bool {
	found := len(r.rest) >= len(s) && string(r.rest[:len(s)]) == s
	if found {
		r.rest = r.rest[len(s):]
	}
	return found
}

func (r *numbers) expect(s string) { r.failed = r.failed || !r.accept(s) }

// wordDigits is how many always fit an int64.
const wordDigits = 18

// digits takes some, and returns them with their value, if they are few enough.
func (r *numbers) digits() (digits []byte, n int64) {
	i := 0
	for ; i < len(r.rest) && r.rest[i]-'0' < 10; i++ {
		n = 10*n + int64(r.rest[i]-'0')
	}
	digits, r.rest = r.rest[:i], r.rest[i:]
	r.failed = r.failed || i == 0 || i > limit.Digits
	return digits, n
}

// below takes a number that is less than the bound, and then the separator.
func (r *numbers) below(bound int, separator string) int {
	digits, n := r.digits()
	r.failed = r.failed || len(digits) > wordDigits || n >= int64(bound)
	r.expect(separator)
	return int(n)
}

func (r *numbers) integer() *big.Int {
	sign := int64(1)
	if r.accept("-") {
		sign = -1
	}
	digits, n := r.digits()
	if len(digits) <= wordDigits || r.failed {
		return r.b.ownInt(sign * n)
	}
	x, _ := new(big.Int).SetString(string(digits), 10) // they are digits
	if sign < 0 {
		x.Neg(x)
	}
	return x
}

func (r *numbers) sparse() (s Shape, entries []Entry) {
	s.Rows = r.below(limit.Entries+1, ", ")
	s.Cols = r.below(limit.Entries+1, ")[")
	entries = make([]Entry, 0, bytes.Count(r.rest, []byte(";"))+1)
	for more := true; more && !r.failed; more = r.accept("; ") {
		e := Entry{r.below(s.Rows, " "), r.below(s.Cols, " "), r.integer()}
		inOrder := len(entries) == 0 || byPlace(entries[len(entries)-1], e) < 0
		r.failed = r.failed || !inOrder || e.Value.Sign() == 0
		entries = append(entries, e)
	}
	return s, entries
}

func (r *numbers) dense() (s Shape, entries []Entry) {
	for more := true; more && !r.failed; more = r.accept("; ") {
		cols := 0
		for more := true; more && !r.failed; more = r.accept(" ") {
			if x := r.integer(); x.Sign() != 0 {
				entries = append(entries, Entry{s.Rows, cols, x})
			}
			cols++
		}
		r.failed = r.failed || s.Rows > 0 && cols != s.Cols
		s = Shape{s.Rows + 1, cols}
	}
	return s, entries
}
