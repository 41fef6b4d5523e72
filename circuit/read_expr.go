package circuit

import (
	"math/big"

	"github.com/acit/acit/internal/expr"
	"github.com/acit/acit/internal/limit"
)

// An operand is a gate, or a number that is not yet one, so that -5 becomes one
// constant and not three gates.
type operand struct {
	gate   Ref
	number *big.Rat
	line   int
	isRow  bool // it was written as one row in square brackets, and nothing else
}

// gates is the algebra in which expressions build a circuit.
type gates struct{ *parser }

// expression reads one inside round brackets, or none.
func (p *parser) expression(s *expr.Scanner) Ref {
	at := s.Token
	row := s.Row
	s.Row = nil
	x := expr.Parse(s, gates{p})
	s.Row = row
	if s.Err() != nil {
		return None
	}
	r := gates{p}.ref(x)
	s.Fail(at, p.b.err)
	return r
}

func (g gates) ref(x operand) Ref {
	switch {
	case x.number == nil:
		return x.gate
	case x.number.IsInt():
		return g.b.Const(x.number.Num())
	default:
		g.b.line = x.line
		return g.b.Div(g.b.Const(x.number.Num()), g.b.Const(x.number.Denom()))
	}
}

func (g gates) result(r Ref) (operand, error) { return operand{gate: r}, g.b.err }

func (g gates) Number(x *big.Rat) (operand, error) {
	if g.in == nil {
		return operand{number: x, line: 1}, nil
	}
	return operand{number: x, line: g.in.Line()}, nil
}

var binaries = map[string]func(*Builder, Ref, Ref) Ref{
	"+": (*Builder).Add, "-": (*Builder).Sub, "*": (*Builder).Mul, "/": (*Builder).Div, ".*": (*Builder).Hadamard,
}

func (g gates) Binary(op expr.Token, x, y operand) (operand, error) {
	a, b := g.ref(x), g.ref(y)
	g.b.line = op.Line()
	return g.result(binaries[op.Text](g.b, a, b))
}

func (g gates) Neg(x operand) (operand, error) {
	if x.number != nil {
		x.number.Neg(x.number)
		return x, nil
	}
	return g.result(g.b.Neg(x.gate))
}

func (g gates) Pow(op expr.Token, x operand, exponent *big.Int) (operand, error) {
	base := g.ref(x)
	g.b.line = op.Line()
	return g.result(g.b.Pow(base, exponent))
}

func (g gates) Atom(s *expr.Scanner) operand {
	at := s.Token
	var x operand
	if s.Text == "[" {
		x = g.matrix(s)
	} else {
		s.Next()
		x.gate = g.named(s, at)
	}
	if open := s.Token; !s.Spaced && s.Accept("[") {
		if g.b.Shape(x.gate) == scalar {
			s.Failf(open, "only a matrix has entries; write a subscript as part of the name, as in x_1")
		}
		place := readPair(s)
		s.Close(open, "]")
		x = operand{gate: g.b.Entry(x.gate, place.Rows, place.Cols)}
	}
	s.Fail(at, g.b.err)
	return x
}

// readShape reads "rows, cols)".
func readShape(s *expr.Scanner, open expr.Token) Shape {
	shape := readPair(s)
	s.Close(open, ")")
	return shape
}

func readPair(s *expr.Scanner) Shape {
	rows := readSize(s)
	s.Expect(",")
	return Shape{rows, readSize(s)}
}

func readSize(s *expr.Scanner) int {
	at := s.Token
	row := s.Row
	s.Row = nil
	n := expr.Integer(s)
	s.Row = row
	if s.Err() != nil {
		return 1
	}
	return toIndex(s, at, n)
}

func toIndex(s *expr.Scanner, at expr.Token, n *big.Int) int {
	size, _ := n.Float64()
	s.Fail(at, limit.Check("entries in a matrix", size, limit.Entries))
	return int(min(max(size, -1), limit.Entries))
}
