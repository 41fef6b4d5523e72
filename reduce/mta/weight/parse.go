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
	w := expr.Parse(scanner, polynomials{})
	if scanner.Kind != expr.End {
		scanner.Expected("an operator")
	}
	return w, scanner.Err()
}

type polynomials struct{}

func (polynomials) Number(x *big.Rat) (Weight, error) { return constant(x), nil }

func (polynomials) Atom(s *expr.Scanner) Weight {
	if s.Kind != expr.Name {
		s.Expected("a number or a name")
	}
	return Parameter(s.Next().Text)
}

func (polynomials) Binary(op expr.Token, x, y Weight) (Weight, error) {
	switch op.Text {
	case "+":
		return x.Add(y), nil
	case "-":
		return x.Add(y.Neg()), nil
	case "/":
		var err error
		if y, err = y.inverse(); err != nil {
			return y, err
		}
	}
	return x.TryMul(y)
}

func (polynomials) Neg(x Weight) (Weight, error) { return x.Neg(), nil }

func (polynomials) Pow(_ expr.Token, x Weight, exponent *big.Int) (Weight, error) {
	if exponent.Sign() < 0 {
		var err error
		if x, err = x.inverse(); err != nil {
			return x, err
		}
	}
	return x.pow(exponent.Abs(exponent))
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
