package circuit

import (
	"math/big"
	"slices"

	"github.com/acit/acit/internal/expr"
	"github.com/acit/acit/internal/text"
)

// matrix reads square brackets. What version 1 reads, whole numbers and signs alone,
// keeps its meaning: there a minus is always a sign, so [1 - 2] has two entries.
func (g gates) matrix(s *expr.Scanner) operand {
	var shape Shape
	var entries []Entry
	isVersion1 := func() bool {
		fits := true
		wholeRows(s, func(_ expr.Token, numbers []*big.Int) {
			fits = fits && (shape.Rows == 0 || len(numbers) == shape.Cols)
			for j, x := range numbers {
				entries = append(entries, Entry{shape.Rows, j, g.b.own(x)})
			}
			shape = Shape{shape.Rows + 1, len(numbers)}
		})
		return fits
	}
	if s.Row == nil && s.Try(isVersion1) {
		return operand{gate: g.b.Matrix(shape.Rows, shape.Cols, entries)}
	}
	return g.blocks(s)
}

// blocks reads rows of expressions, apart by semicolons.
func (g gates) blocks(s *expr.Scanner) operand {
	open := s.Next()
	outer := s.Row
	defer func() { s.Row = outer }()
	var rows []Ref
	for more := true; more && s.Err() == nil; more = s.Accept(";") {
		first := s.Token
		entries, commas := g.row(s)
		if s.Err() != nil {
			break
		}
		isList := len(rows) == 0 && s.Text == "]" && !slices.ContainsFunc(entries, func(x operand) bool { return !x.isRow })
		if isList && !commas && len(entries) > 1 {
			s.Failf(first, "this is ambiguous: part rows by commas or semicolons, and put blocks side by side by name")
		}
		refs := make([]Ref, len(entries))
		for i, x := range entries {
			refs[i] = g.ref(x)
		}
		if isList { // [[a, b], [c, d]]
			s.Close(open, "]")
			return operand{gate: g.b.Stack(refs...)}
		}
		rows = append(rows, g.b.Beside(refs...))
		s.Fail(first, g.b.err)
		if cols, above := g.b.Shape(rows[len(rows)-1]).Cols, g.b.Shape(rows[0]).Cols; cols != above {
			s.Failf(first, "this row has %s and the one before has %d; put commas between the entries",
				text.Plural(cols, "column"), above)
		}
	}
	s.Close(open, "]")
	if s.Err() != nil {
		return operand{gate: None}
	}
	all := g.b.Stack(rows...)
	return operand{gate: all, isRow: g.b.Shape(all).Rows == 1}
}

// row reads entries that are all apart by commas, or all by spaces.
func (g gates) row(s *expr.Scanner) (entries []operand, commas bool) {
	s.Row = &expr.Row{}
	var space expr.Token // the last entry that only a space sets apart
	for s.Err() == nil {
		entries = append(entries, expr.Parse(s, g))
		comma := s.Accept(",")
		commas = commas || comma
		if s.Kind == expr.End || s.Text == ";" || s.Text == "]" || !comma && !s.Spaced {
			break
		}
		if !comma {
			space = s.Token
		}
		if space.Broken || space.Text == "+" {
			s.Failf(space, "this row is ambiguous: put commas between its entries, and a semicolon after it")
		}
	}
	spaces := space.Kind != expr.End
	switch {
	case spaces && commas:
		s.Failf(space, "this row is ambiguous: put commas between all its entries, and * in its products")
	case s.Row.Minus.Kind != expr.End && (spaces || s.Row.Numbers && !commas):
		s.Failf(s.Row.Minus, "this row is ambiguous: the minus could subtract or be a sign; put commas between the entries")
	}
	return entries, commas
}

// wholeRows reads "[1 2; 3 4]" and calls row for each row.
func wholeRows(s *expr.Scanner, row func(at expr.Token, numbers []*big.Int)) {
	open := s.Token
	s.Expect("[")
	var numbers []*big.Int
	for more := s.Text != "]"; more; more = s.Accept(";") {
		first := s.Token
		for numbers = numbers[:0]; s.Kind == expr.Number || s.Text == "-"; s.Accept(",") {
			numbers = append(numbers, wholeNumber(s))
		}
		if len(numbers) == 0 {
			s.Expected("a whole number")
		}
		if s.Err() != nil {
			return
		}
		row(first, numbers)
	}
	s.Close(open, "]")
}

func wholeNumber(s *expr.Scanner) *big.Int {
	negative := s.Accept("-")
	at := s.Next()
	x, err := text.ParseRat(at.Text)
	if err != nil {
		s.Fail(at, err)
		return nil
	}
	if !x.IsInt() {
		s.Failf(at, "the entries here are whole numbers; divide the matrix instead")
	}
	if negative {
		x.Neg(x)
	}
	return x.Num()
}

func (g gates) sparse(s *expr.Scanner, shape Shape) Ref {
	var entries []Entry
	wholeRows(s, func(at expr.Token, numbers []*big.Int) {
		if len(numbers) != 3 {
			s.Failf(at, "expected row, column and value, found %s", text.Plural(len(numbers), "number"))
			return
		}
		entries = append(entries, Entry{toIndex(s, at, numbers[0]), toIndex(s, at, numbers[1]), g.b.own(numbers[2])})
	})
	return g.b.Matrix(shape.Rows, shape.Cols, entries)
}
