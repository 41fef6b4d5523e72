package circuit

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/acit/acit/internal/text"
)

// Difference returns a circuit that is zero exactly when x and y compute the same.
// Variables are matched by name, and outputs in order. The relations of both hold.
func Difference(x, y *Circuit) (*Circuit, error) {
	if len(x.outputs) != len(y.outputs) {
		return nil, fmt.Errorf("the first has %s, and the second has %d", text.Plural(len(x.outputs), "result"), len(y.outputs))
	}
	b := NewBuilder()
	// Matrices of variables go first, so that the other side can name their entries.
	for _, c := range []*Circuit{x, y} {
		for _, r := range slices.Sorted(maps.Keys(c.matrixNames)) {
			b.variable(c, r)
		}
	}
	left, right := newCopier(b, x), newCopier(b, y)
	left.all(left.gate)
	right.all(right.gate)
	differences := left.outputs()
	for i, value := range right.outputs() {
		if s, t := b.Shape(differences[i]), b.Shape(value); s != t {
			return nil, fmt.Errorf("result %d is %v in the first, and %v in the second", i+1, s, t)
		}
		differences[i] = b.Sub(differences[i], value)
	}
	return b.buildLike(x, differences)
}

// Sides returns a circuit in the same variables, whose two outputs are the operands of
// this output if it is a difference, as that of LEFT == RIGHT is. Otherwise they are the
// output and zero.
func (c *Circuit) Sides(output int) (*Circuit, error) {
	k := newCopier(NewBuilder(), c)
	k.all(k.gate)
	value := k.outputs()[output]
	s := k.Shape(value)
	if k.err == nil && k.c.Gate(value).Op == Sub {
		return k.Build(k.c.Gate(value).A, k.c.Gate(value).B)
	}
	return k.Build(value, k.Matrix(s.Rows, s.Cols, nil))
}

// Substitute adds the gates of c, with these scalars in place of its variables, in the
// order of [Circuit.Vars]. It returns the outputs. With no values, the variables stay.
func (b *Builder) Substitute(c *Circuit, values []Ref) []Ref {
	switch {
	case values != nil && len(values) != len(c.vars):
		b.fail(fmt.Errorf("%s cannot replace %s", text.Plural(len(values), "value"), text.Plural(len(c.vars), "variable")))
	case values != nil && len(c.relations) > 0:
		b.fail(errors.New("cannot replace the variables of a circuit that assumes relations between them"))
	}
	k := newCopier(b, c)
	k.all(func(r Ref) Ref {
		if values == nil || c.Gate(r).Op != Var {
			return k.gate(r)
		}
		s := c.Shape(r)
		entries := values[c.VarIndex(r):][:s.Rows*s.Cols]
		return b.Reshape(b.Stack(entries...), s.Rows, s.Cols)
	})
	return k.outputs()
}
