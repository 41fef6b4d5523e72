package circuit

import (
	"errors"
	"slices"

	"github.com/acit/acit/internal/limit"
)

// maxCoordinateGates bounds the gates that relations expand to, and so the time to refuse.
const maxCoordinateGates = 1 << 23

// errRelations keeps any pass from dropping them.
var errRelations = errors.New("the circuit has relations or square roots, so it has no single value; take its coordinates first")

// IsAlgebraic reports whether c has relations or square roots.
func (c *Circuit) IsAlgebraic() bool { return len(c.relations) > 0 || c.Has(Sqrt) }

// Coordinates returns an ordinary circuit, in the free variables, that is zero exactly
// when c is zero under its relations, wherever it is defined. If c has no relations and
// no square roots, that is c.
//
// The relations make a free module, with the monomials in the roots as its basis. Each
// output becomes the stacked coordinates of its numerator times all the divisors: the
// ring can have zero divisors, and where one of those vanishes nothing is asked. The one
// divisor of the result is the column of that product's coordinates.
func (c *Circuit) Coordinates() (*Circuit, error) {
	if !c.IsAlgebraic() {
		return c, nil
	}
	c, err := c.withoutSquareRoots()
	if err == nil {
		c, err = c.WithoutDeterminants()
	}
	if err == nil {
		c, err = c.clear()
	}
	if err == nil {
		c, err = c.timesDivisors()
	}
	for err == nil && len(c.relations) > 0 {
		c, err = c.withoutLastRoot()
		if err == nil && c.Has(Div) {
			c, err = c.clear()
		}
	}
	if err != nil {
		return nil, err
	}
	for i := range c.outputs {
		c.outputs[i].Denominator = None
	}
	return c, nil
}

// timesDivisors multiplies the outputs by the divisors, and leaves their product as the only one.
func (c *Circuit) timesDivisors() (*Circuit, error) {
	if len(c.divisors) == 0 {
		return c, nil
	}
	k := newCopier(NewBuilder(), c)
	k.all(k.gate)
	out, err := k.finish()
	if err != nil {
		return nil, err
	}
	product := out.divisors[0]
	for _, d := range out.divisors[1:] {
		product.Gate = k.Mul(product.Gate, d.Gate)
		if d.Line != product.Line {
			product.Line = 0
		}
	}
	out.divisors = []Divisor{product}
	for i, o := range out.outputs {
		out.outputs[i].Gate = k.Mul(product.Gate, o.Gate)
	}
	return out, k.err
}

// coordinates are the coefficients of 1, y, …, y^(k−1) in a gate. None is zero.
type coordinates []Ref

// An expander removes the root y of one relation y^k = E.
type expander struct {
	*copier
	k       int
	E       Ref
	depends []bool // on y
	parts   []coordinates
}

// withoutLastRoot expands the last relation, on which no other depends. Only the
// relations' own values divide.
func (c *Circuit) withoutLastRoot() (*Circuit, error) {
	u := c.relations[len(c.relations)-1]
	e := &expander{copier: newCopier(NewBuilder(), c), k: u.Exponent, depends: c.dependents(u.Root)}
	e.parts = make([]coordinates, c.Len())
	// E may stand after uses of y, so all that is free of y goes first.
	for r := range Ref(c.Len()) {
		if !e.depends[r] {
			e.of[r] = e.gate(r)
		}
	}
	e.E = e.of[u.Value]
	for r := u.Root; int(r) < c.Len() && e.err == nil; r++ {
		if e.depends[r] {
			e.parts[r] = e.expand(r)
			e.fail(limit.Check("gates for the coordinates", float64(e.c.Len()), maxCoordinateGates))
		}
	}
	if e.err != nil {
		return nil, e.err
	}
	for _, earlier := range c.relations[:len(c.relations)-1] {
		e.c.relations = append(e.c.relations, Relation{e.of[earlier.Root], earlier.Exponent, e.of[earlier.Value], ""})
	}
	for _, d := range c.divisors {
		e.c.divisors = append(e.c.divisors, Divisor{e.stacked(d.Gate), d.Line})
	}
	for _, o := range c.outputs {
		e.c.outputs = append(e.c.outputs, Output{e.stacked(o.Gate), o.Name, None})
	}
	return e.c, e.err
}

func (e *expander) zero() coordinates { return slices.Repeat(coordinates{None}, e.k) }

func (e *expander) coordinates(r Ref) coordinates {
	if r != None && e.depends[r] {
		return e.parts[r]
	}
	x := e.zero()
	x[0] = e.mapped(r)
	return x
}

func (e *expander) stacked(r Ref) Ref {
	return e.Stack(slices.DeleteFunc(slices.Clone(e.coordinates(r)), func(x Ref) bool { return x == None })...)
}

func (e *expander) expand(r Ref) coordinates {
	g := e.from.Gate(r)
	s := e.from.Shape(r)
	x, y := e.coordinates(g.A), e.coordinates(g.B)
	z := e.zero()
	switch g.Op {
	case Var:
		z[1] = e.Int(1)
	case Mul, Hadamard:
		return e.product(g.Op, s, x, y)
	default: // linear in its operands
		for i := range z {
			switch {
			case g.Op == Add:
				z[i] = e.plus(x[i], y[i])
			case x[i] != None || y[i] != None:
				z[i] = e.push(g.Op, s, e.orZero(x[i], g.A), e.orZero(y[i], g.B))
			}
		}
	}
	return z
}

// orZero gives a coordinate of this operand a gate.
func (e *expander) orZero(x, operand Ref) Ref {
	if x != None || operand == None {
		return x
	}
	s := e.from.Shape(operand)
	return e.Matrix(s.Rows, s.Cols, nil)
}

func (e *expander) plus(x, y Ref) Ref {
	if x == None || y == None {
		return max(x, y)
	}
	return e.Add(x, y)
}

// product multiplies as polynomials in y, and then puts E for y^k.
func (e *expander) product(op Op, s Shape, x, y coordinates) coordinates {
	z := slices.Concat(e.zero(), e.zero())
	for i, left := range x {
		for j := 0; j < e.k && left != None; j++ {
			if y[j] != None {
				z[i+j] = e.plus(z[i+j], e.push(op, s, left, y[j]))
			}
		}
	}
	for i, high := range z[e.k:] {
		if high != None {
			z[i] = e.plus(z[i], e.Mul(e.E, high))
		}
	}
	return z[:e.k]
}
