package expr

import (
	"errors"
	"math/big"
	"regexp"
	"strings"

	"github.com/acit/acit/internal/limit"
)

// An Algebra gives expressions their values. Its methods are not called after
// an error.
type Algebra[T any] interface {
	Number(x *big.Rat) (T, error)
	// Atom reads an operand that starts with a name, or with a bracket that is not round.
	Atom(s *Scanner) T
	// Binary applies one of + - * / .*
	Binary(op Token, x, y T) (T, error)
	Neg(x T) (T, error)
	Pow(op Token, x T, exponent *big.Int) (T, error)
}

// A Notation is an algebra with the forms that other programs print: braces, // and what
// may follow an operand, such as a transposing quote. Its Binary takes // too.
type Notation[T any] interface {
	Algebra[T]
	Suffix(s *Scanner, x T) T
}

// Parse reads an expression, with the usual precedence. The result means
// nothing if s has an error afterwards.
func Parse[T any](s *Scanner, a Algebra[T]) T {
	notation, _ := a.(Notation[T])
	return parser[T]{Scanner: s, Algebra: a, notation: notation}.sum()
}

type parser[T any] struct {
	*Scanner
	Algebra[T]
	notation   Notation[T] // or nil
	inExponent bool
}

// apply runs an operation unless an operand has failed.
func (p parser[T]) apply(at Token, operation func() (T, error)) (x T) {
	if p.err == nil {
		var err error
		x, err = operation()
		p.Fail(at, err)
	}
	return x
}

func (p parser[T]) sum() T {
	first := p.Token
	x := p.product()
	for p.Text == "+" || p.Text == "-" {
		inRow := p.Row != nil && p.Spaced
		if inRow && !p.SpaceAfter() {
			break // the sign of the next entry, as in [c -s]
		}
		op := p.Next()
		if inRow && op.Broken && !op.Joined {
			p.Row.Leading = op
		}
		if inRow && op.Text == "-" {
			p.Row.Minus = op
			p.Row.Numbers = p.Row.Numbers || first.Kind == Number && p.Kind == Number
		}
		first = p.Token
		y := p.product()
		x = p.apply(op, func() (T, error) { return p.Binary(op, x, y) })
	}
	return x
}

func (p parser[T]) product() T {
	first := p.Token
	x := p.signed()
	var divisor Token // the start of the last factor, if it divides
	for {
		op := p.Token
		switch {
		case p.Text == "*" || p.Text == "/" || p.Text == ".*":
			p.Next()
		case p.Text == "//" && p.notation != nil:
			if divisor.Kind != End {
				p.Failf(op, "this is ambiguous: in Julia // binds more tightly than /; use brackets")
			}
			p.Next()
		case !p.isJuxtaposed():
			return x
		case divisor.Kind != End:
			p.refuseQuotient(first, divisor)
		case !p.Spaced && notDecimal.MatchString(p.Since(first)+p.Text):
			p.Failf(first, "numbers are decimal or hexadecimal, with no separators; for a product, write its *")
		default:
			op.Text = "*"
		}
		divisor = Token{}
		if op.Text == "/" || op.Text == "//" {
			divisor = p.Token
		}
		y := p.signed()
		x = p.apply(op, func() (T, error) { return p.Binary(op, x, y) })
	}
}

// notDecimal matches 0b11 and 1_000, which would otherwise be products.
var notDecimal = regexp.MustCompile(`(^|\W)(0[xXbBoO]\w+|\d+_\w*)$`)

// isJuxtaposed reports whether a factor follows with no sign. Across a line it is more
// likely that a comma is missing.
func (p parser[T]) isJuxtaposed() bool {
	partsEntries := p.Row != nil && p.Spaced
	return p.Juxtapose && (p.Kind == Name || p.Text == "(") && !p.Broken && !partsEntries
}

// refuseQuotient fails on the likes of 1/2x, with both readings.
func (p parser[T]) refuseQuotient(first, divisor Token) {
	at := p.Token
	quotient, below := p.Since(first), p.Since(divisor)
	p.signed()
	factor := p.Since(at)
	above := strings.TrimSuffix(quotient, below)
	p.Failf(at, "this is ambiguous: write (%s)*%s or %s(%s*%[2]s)", quotient, factor, above, below)
}

// signed reads a power with its signs. All recursion passes through here.
func (p parser[T]) signed() (x T) {
	at := p.Token
	p.nesting++
	if p.nesting > limit.Nesting {
		p.Fail(at, limit.Errorf("nested deeper than the limit of %d", limit.Nesting))
		return x
	}
	defer func() { p.nesting-- }()
	switch {
	case p.Accept("+"):
		return p.signed()
	case p.Accept("-"):
		x = p.signed()
		return p.apply(at, func() (T, error) { return p.Neg(x) })
	}
	x = p.operand()
	if p.notation != nil && p.err == nil {
		x = p.notation.Suffix(p.Scanner, x)
	}
	if op := p.Token; p.Accept("^") {
		if p.inExponent {
			p.Tower = op
		}
		exponent := parser[*big.Int]{Scanner: p.Scanner, Algebra: integers{}, inExponent: true}.signed()
		return p.apply(op, func() (T, error) { return p.Pow(op, x, exponent) })
	}
	return x
}

func (p parser[T]) operand() (x T) {
	switch at := p.Token; {
	case p.Kind == Number:
		number, err := p.Next().Rat()
		p.Fail(at, err)
		return p.apply(at, func() (T, error) { return p.Number(number) })
	case p.Accept("("):
		row := p.Row
		p.Row = nil
		p.inExponent = false
		x = p.sum()
		p.Row = row
		p.Close(at, ")")
	case p.Kind == Name || p.Text == "[" || p.Text == "{" && p.notation != nil:
		x = p.Atom(p.Scanner)
	default:
		p.Expected(`a number, a name or "("`)
	}
	return x
}

// Integer reads a constant expression in integers, such as 2^61 - 1.
func Integer(s *Scanner) *big.Int { return Parse(s, integers{}) }

// ParseInteger is Integer for a whole text.
func ParseInteger(src string) (*big.Int, error) {
	s := NewScanner(src, 1)
	x := Integer(s)
	if s.Kind != End {
		s.Expected("an operator")
	}
	return x, s.Err()
}

// integers is the algebra of exponents and sizes.
type integers struct{}

var errNotInteger = errors.New("expected a whole number here")

func (integers) Number(x *big.Rat) (*big.Int, error) {
	if !x.IsInt() {
		return nil, errNotInteger
	}
	return bounded(x.Num())
}

func (integers) Atom(s *Scanner) *big.Int {
	s.Expected("a whole number")
	return nil
}

func (integers) Binary(op Token, x, y *big.Int) (*big.Int, error) {
	switch op.Text {
	case "+":
		return bounded(x.Add(x, y))
	case "-":
		return bounded(x.Sub(x, y))
	case "*":
		return bounded(x.Mul(x, y))
	}
	if op.Text != "/" || y.Sign() == 0 || new(big.Int).Rem(x, y).Sign() != 0 {
		return nil, errNotInteger
	}
	return x.Quo(x, y), nil
}

func (integers) Neg(x *big.Int) (*big.Int, error) { return x.Neg(x), nil }

func (integers) Pow(_ Token, x, exponent *big.Int) (*big.Int, error) {
	if exponent.Sign() < 0 {
		return nil, errNotInteger
	}
	if e, _ := exponent.Float64(); x.BitLen() > 1 && float64(x.BitLen()-1)*e > limit.ExponentBits {
		return nil, errTooLarge()
	}
	return bounded(x.Exp(x, exponent, nil))
}

func bounded(x *big.Int) (*big.Int, error) {
	if x.BitLen() > limit.ExponentBits {
		return nil, errTooLarge()
	}
	return x, nil
}

func errTooLarge() error {
	return limit.Errorf("an exponent or size is past the limit of %d bits", limit.ExponentBits)
}
