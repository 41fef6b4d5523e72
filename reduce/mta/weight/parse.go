package weight

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/acit/acit/internal/expr"
)

// Parse reads a weight exactly, such as "-2/3", "1e-3" or "(1 - p)^2". Every
// name is a parameter, and only numbers may divide.
func Parse(s string) (Weight, error) {
	if n, err := strconv.ParseInt(s, 10, 64); err == nil {
		return Int(n), nil
	}
	if strings.Contains(s, "#") { // the scanner would drop the rest as a comment
		return Weight{}, errors.New(`a weight cannot hold "#"`)
	}
	scanner := expr.NewScanner(s, 1)
	w := expr.Parse(scanner, polynomials{}).total()
	if scanner.Kind != expr.End {
		scanner.Expected("an operator")
	}
	return w, scanner.Err()
}

// polynomials is the algebra of weights. It leaves a sum open until it is used.
type polynomials struct{}

func (polynomials) Number(x *big.Rat) (summands, error) { return summands{constant(x)}, nil }

func (polynomials) Atom(s *expr.Scanner) summands {
	if s.Kind != expr.Name {
		s.Expected("a number or a name")
	}
	return summands{Parameter(s.Next().Text)}
}

func (polynomials) Binary(op expr.Token, x, y summands) (summands, error) {
	w := y.total()
	err := error(nil)
	switch op.Text {
	case "+":
		return append(x, w), nil
	case "-":
		return append(x, w.Neg()), nil
	case "/":
		w, err = w.inverse()
	}
	if err == nil {
		w, err = x.total().TryMul(w)
	}
	return summands{w}, err
}

func (polynomials) Neg(x summands) (summands, error) { return summands{x.total().Neg()}, nil }

func (polynomials) Pow(_ expr.Token, x summands, exponent *big.Int) (summands, error) {
	w := x.total()
	err := error(nil)
	if exponent.Sign() < 0 {
		w, err = w.inverse()
	}
	if err == nil {
		w, err = w.pow(exponent.Abs(exponent))
	}
	return summands{w}, err
}

func (w Weight) inverse() (Weight, error) {
	if w.IsZero() {
		return w, errors.New("division by zero")
	}
	if w.Rat() == nil {
		return w, fmt.Errorf("cannot divide by %v: only polynomials are allowed", w)
	}
	return constant(new(big.Rat).Inv(w.Rat())), nil
}
