// Package export writes circuits for other tools: scripts that decide them in
// z3, PARI/GP and Singular, and pictures for Graphviz.
//
// A script tests the numerators of a circuit that divides, and so assumes that
// no divisor is identically zero. Its variables are ours with a prefix, in
// ASCII, so that no name can mean anything else there.
package export

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/mag"
)

// A script is a flat circuit on its way out. Errors stay in the bufio.Writer
// until Flush.
type script struct {
	*bufio.Writer
	c    *circuit.Circuit
	vars []string
}

func (s *script) printf(format string, args ...any) { _, _ = fmt.Fprintf(s, format, args...) }

// start flattens c, and writes comments on what it means and on its variables.
func start(ctx context.Context, w io.Writer, c *circuit.Circuit, comment string) (*script, error) {
	flat, err := c.Flatten(ctx)
	if err != nil {
		return nil, err
	}
	s := &script{Writer: bufio.NewWriter(w), c: flat}
	if zero := c.Meaning().Zero; zero != "" {
		s.printf("%s zero means %s\n", comment, strconv.QuoteToASCII(zero))
	}
	for i, name := range c.Vars() {
		plain := strings.Map(func(r rune) rune {
			if r > 'z' || r == '\'' {
				return -1
			}
			return r
		}, name)
		s.vars = append(s.vars, "v_"+name)
		if plain != name {
			s.vars[i] = fmt.Sprintf("v%d_%s", i+1, plain)
			s.printf("%s %s is %s\n", comment, s.vars[i], strconv.QuoteToASCII(name))
		}
	}
	return s, nil
}

var signs = [...]string{circuit.Add: "+", circuit.Sub: "-", circuit.Mul: "*", circuit.Hadamard: ".*", circuit.Div: "/"}

// name returns a variable, a constant, or the gate's number in a pattern.
func (s *script) name(r circuit.Ref, pattern string) string {
	if i := s.c.VarIndex(r); i >= 0 {
		return s.vars[i]
	}
	if x := s.c.Value(r); x != nil {
		return x.String()
	}
	return fmt.Sprintf(pattern, r+1)
}

// operations writes each operation by a format that takes the gate, its first
// operand, its sign and its second operand. It returns how many there were.
func (s *script) operations(format, pattern string) (n int) {
	for r := range circuit.Ref(s.c.Len()) {
		if g := s.c.Gate(r); g.A != circuit.None {
			s.printf(format, s.name(r, pattern), s.name(g.A, pattern), signs[g.Op], s.name(g.B, pattern))
			n++
		}
	}
	return n
}

// outputs writes each output by a format.
func (s *script) outputs(format, pattern string) {
	for _, o := range s.c.Outputs() {
		s.printf(format, s.name(o.Gate, pattern))
	}
}

// SMT2 writes an SMT-LIB script that is unsat exactly when c is zero.
func SMT2(ctx context.Context, w io.Writer, c *circuit.Circuit) error {
	s, err := start(ctx, w, c, ";")
	if err != nil {
		return err
	}
	s.printf("(set-logic QF_NRA)\n")
	for _, v := range s.vars {
		s.printf("(declare-const %s Real)\n", v)
	}
	s.printf("(assert\n")
	lets := s.operations("(let ((%[1]s (%[3]s %[2]s %[4]s)))\n", "g%d")
	s.printf("(or false")
	s.outputs(" (distinct %s 0)", "g%d")
	s.printf("%s\n(check-sat)\n", strings.Repeat(")", lets+2))
	return s.Flush()
}

// GP writes a PARI/GP script that prints "zero" or "nonzero".
func GP(ctx context.Context, w io.Writer, c *circuit.Circuit) error {
	s, err := start(ctx, w, c, `\\`)
	if err != nil {
		return err
	}
	s.printf("default(debugmem, 0);\ndefault(parisizemax, 2^32);\ng = vector(%d);\n", s.c.Len())
	// An error does not stop gp, and an entry that it skipped would read as 0.
	s.printf("done = 0; zero = 1;\n")
	total := s.operations("%s = %s %s %s; done++;\n", "g[%d]")
	s.outputs("if(%s != 0, zero = 0); done++;\n", "g[%d]")
	total += len(s.c.Outputs())
	s.printf("print(if(done < %d, \"error\", zero, \"zero\", \"nonzero\"));\nquit\n", total)
	return s.Flush()
}

// singularMost is the most variables of a ring in Singular, and the largest exponent
// that it holds however many there are. Past that, exponents wrap without a word.
const singularMost = 1<<15 - 1

func fitsSingular(c *circuit.Circuit) error {
	if err := limit.Check("variables for Singular", float64(len(c.Vars())), singularMost); err != nil {
		return err
	}
	bounds, err := c.Bounds()
	if err == nil && bounds.Degree.Cmp(big.NewFloat(singularMost)) > 0 {
		return limit.Errorf("the degree may reach %s, and Singular's exponents wrap past %d", mag.Text(bounds.Degree), singularMost)
	}
	return err
}

// Singular writes a Singular script that prints "zero" or "nonzero". It refuses a
// circuit whose degree Singular could not hold.
func Singular(ctx context.Context, w io.Writer, c *circuit.Circuit) error {
	if err := fitsSingular(c); err != nil {
		return err
	}
	s, err := start(ctx, w, c, "//")
	if err != nil {
		return err
	}
	vars := s.vars
	if len(vars) == 0 {
		vars = []string{"unused"}
	}
	s.printf("ring r = 0, (%s), dp;\nmatrix g[1][%d];\nint done = 0;\nint zero = 1;\n", strings.Join(vars, ", "), s.c.Len())
	// poly() keeps small constants from being multiplied as machine integers, and
	// done counts the lines that no error cut short.
	total := s.operations("if (1) { %s = poly(%s) %s %s; done++; }\n", "g[1,%d]")
	s.outputs("if (1) { zero = zero * (poly(%s) == 0); done++; }\n", "g[1,%d]")
	total += len(s.c.Outputs())
	s.printf("if (done < %d) { print(\"error\"); quit; }\n", total)
	s.printf("if (zero) { print(\"zero\"); } else { print(\"nonzero\"); }\nquit;\n")
	return s.Flush()
}
