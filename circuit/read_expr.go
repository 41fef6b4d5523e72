package circuit

import (
	"math/big"

	"github.com/acit/acit/internal/expr"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/text"
)

// An operand is a gate, or a number that is not yet one, so that -5 becomes one
// constant and not three gates.
type operand struct {
	gate   Ref
	number *big.Rat
	line   int
}

// gates is the algebra in which expressions build a circuit.
type gates struct{ *parser }

func (p *parser) expression(s *expr.Scanner) Ref {
	at := s.Token
	x := expr.Parse(s, gates{p})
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
	var r Ref
	if s.Text == "[" {
		r = g.dense(s)
	} else if s.Next(); s.Text == "(" {
		r = g.call(s, at)
	} else {
		r = g.use(s, at)
	}
	s.Fail(at, g.b.err)
	return operand{gate: r}
}

func (g gates) call(s *expr.Scanner, function expr.Token) Ref {
	open := s.Next()
	switch function.Text {
	case "transpose":
		x := g.expression(s)
		s.Close(open, ")")
		return g.b.Transpose(x)
	case "reshape":
		x := g.expression(s)
		s.Expect(",")
		shape := readShape(s, open)
		return g.b.Reshape(x, shape.Rows, shape.Cols)
	case "sparse":
		return g.sparse(s, readShape(s, open))
	}
	hint := text.Suggest(function.Text, []string{"transpose", "reshape", "sparse"})
	if hint == "" {
		hint = "; a product needs its *"
	}
	s.Failf(function, "%v is not a function%s", function, hint)
	return None
}

// readShape reads "rows, cols)".
func readShape(s *expr.Scanner, open expr.Token) Shape {
	rows := readSize(s)
	s.Expect(",")
	cols := readSize(s)
	s.Close(open, ")")
	return Shape{rows, cols}
}

func readSize(s *expr.Scanner) int {
	at := s.Token
	n := expr.Integer(s)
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

// rows reads "[1 2; 3 4]" and calls row for each row.
func rows(s *expr.Scanner, row func(at expr.Token, numbers []*big.Int)) {
	open := s.Token
	s.Expect("[")
	var numbers []*big.Int
	for more := s.Text != "]"; more; more = s.Accept(";") {
		first := s.Token
		for numbers = numbers[:0]; s.Kind == expr.Number || s.Text == "-"; s.Accept(",") {
			negative := s.Accept("-")
			at := s.Next()
			x, err := text.ParseRat(at.Text)
			s.Fail(at, err)
			if err != nil {
				return
			}
			if !x.IsInt() {
				s.Failf(at, "the entries of a matrix are whole numbers; divide the matrix instead")
			}
			if negative {
				x.Neg(x)
			}
			numbers = append(numbers, x.Num())
		}
		if len(numbers) == 0 {
			s.Expected("a whole number")
			return
		}
		row(first, numbers)
	}
	s.Close(open, "]")
}

func (g gates) dense(s *expr.Scanner) Ref {
	var shape Shape
	var entries []Entry
	rows(s, func(at expr.Token, numbers []*big.Int) {
		if shape.Rows > 0 && len(numbers) != shape.Cols {
			s.Failf(at, "this row has %s and the one before has %d", text.Plural(len(numbers), "number"), shape.Cols)
		}
		for j, x := range numbers {
			entries = append(entries, Entry{shape.Rows, j, g.b.own(x)})
		}
		shape = Shape{shape.Rows + 1, len(numbers)}
	})
	return g.b.Matrix(shape.Rows, shape.Cols, entries)
}

func (g gates) sparse(s *expr.Scanner, shape Shape) Ref {
	var entries []Entry
	rows(s, func(at expr.Token, numbers []*big.Int) {
		if len(numbers) != 3 {
			s.Failf(at, "expected row, column and value, found %s", text.Plural(len(numbers), "number"))
			return
		}
		entries = append(entries, Entry{toIndex(s, at, numbers[0]), toIndex(s, at, numbers[1]), g.b.own(numbers[2])})
	})
	return g.b.Matrix(shape.Rows, shape.Cols, entries)
}
