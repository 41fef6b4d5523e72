package circuit

import (
	"context"
	"errors"
	"slices"

	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/mag"
	"github.com/acit/acit/internal/text"
)

// maxNoncommutativeDegree bounds the degree D, since a product then costs (D/2)³.
const maxNoncommutativeDegree = 512

// Noncommutative returns a circuit that is zero exactly when c is zero in variables
// that do not commute, and the order of the matrices that replace them. A nonzero
// polynomial of degree D is no identity of the matrices of order ⌊D/2⌋ + 1 over any field
// (Amitsur and Levitzki). The entries of a matrix output come one below the other.
func (c *Circuit) Noncommutative(ctx context.Context) (*Circuit, int, error) {
	if err := c.checkNoncommutative(); err != nil {
		return nil, 0, err
	}
	bounds, err := c.Bounds()
	if err != nil {
		return nil, 0, err
	}
	degree, _ := bounds.Degree.Float64()
	if degree > maxNoncommutativeDegree {
		return nil, 0, limit.Errorf("the degree may reach %s, and the limit without commuting is %d",
			mag.Text(bounds.Degree), maxNoncommutativeDegree)
	}
	order := int(degree)/2 + 1
	flat, err := c.flatten(ctx, false)
	if err != nil {
		return nil, 0, err
	}

	k := newCopier(NewBuilder(), flat)
	k.fail(limit.Check("variables", float64(len(c.vars)*order*order), limit.Variables))
	// A constant stays a scalar until it meets a matrix in a sum.
	I := k.Identity(order)
	matrix := func(x Ref) Ref {
		if k.Shape(x) == scalar {
			return k.Mul(x, I)
		}
		return x
	}
	k.all(func(r Ref) Ref {
		g := flat.Gate(r)
		switch {
		case g.Op == Var:
			return k.Vars(flat.varName(r), order, order)
		case g.Op == Const:
			return k.gate(r)
		case g.Op == Mul && k.Shape(k.of[g.B]) == scalar:
			return k.Mul(k.of[g.B], k.of[g.A])
		case g.Op == Mul:
			return k.Mul(k.of[g.A], k.of[g.B])
		case k.Shape(k.of[g.A]) == k.Shape(k.of[g.B]):
			return k.entrywise(g.Op, "add", k.of[g.A], k.of[g.B])
		default:
			return k.entrywise(g.Op, "add", matrix(k.of[g.A]), matrix(k.of[g.B]))
		}
	})
	entries := k.outputs()
	var outputs []Ref
	for _, o := range c.outputs {
		blocks := make([]Ref, c.Shape(o.Gate).Rows*c.Shape(o.Gate).Cols)
		for i := range blocks {
			blocks[i] = matrix(entries[i])
		}
		entries = entries[len(blocks):]
		outputs = append(outputs, k.Stack(blocks...))
	}
	k.keepDivisors(c)
	k.c.reading.warnings = c.reading.commutators
	out, err := k.buildLike(c, outputs)
	return out, order, err
}

// keepDivisors brings over the divisors of c, which are constant and which flattening dropped.
func (b *Builder) keepDivisors(c *Circuit) {
	if len(c.divisors) == 0 {
		return
	}
	b.substitute(c, slices.Repeat([]Ref{b.Int(0)}, len(c.vars)))
}

// checkNoncommutative refuses what has no meaning unless variables commute.
func (c *Circuit) checkNoncommutative() error {
	if c.IsAlgebraic() {
		return errors.New("relations and square roots need variables that commute")
	}
	varies := make([]bool, c.Len())
	for r := range Ref(c.Len()) {
		g := c.Gate(r)
		varies[r] = g.Op == Var || g.A != None && varies[g.A] || g.B != None && varies[g.B]
		if (g.Op == Det || g.Op == Adjugate) && varies[r] {
			return errors.New("a determinant needs entries that commute")
		}
	}
	for _, d := range c.divisors {
		if varies[d.Gate] {
			err := errors.New("cannot divide by a variable that does not commute: only constants may divide")
			if d.Line > 0 {
				return text.Wrap(d.Line, 0, err)
			}
			return err
		}
	}
	return nil
}
