package circuit

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/acit/acit/internal/expr"
	"github.com/acit/acit/internal/limit"
)

// A Builder makes a circuit gate by gate. Equal scalar constants share a gate.
// After a mistake, such as shapes that do not fit, its methods return None and
// Build reports the mistake.
type Builder struct {
	c       *Circuit
	shapes  map[Shape]uint32
	vars    map[string]Ref
	scalars map[string]Ref
	small   map[int64]*big.Int
	line    int // of the text being read, for divisors
	err     error
}

// NewBuilder returns a builder with no gates.
func NewBuilder() *Builder {
	return &Builder{
		c:      &Circuit{shapes: []Shape{scalar}},
		shapes: map[Shape]uint32{scalar: 0},
		vars:   map[string]Ref{}, scalars: map[string]Ref{}, small: map[int64]*big.Int{},
	}
}

// Build returns the circuit with these outputs. The builder is then spent.
func (b *Builder) Build(outputs ...Ref) (*Circuit, error) {
	if len(outputs) == 0 {
		b.fail(errors.New("a circuit needs an output"))
	}
	for _, r := range outputs {
		if b.has(r) {
			b.c.outputs = append(b.c.outputs, Output{Gate: r, Denominator: None})
		}
	}
	if b.err != nil {
		return nil, b.err
	}
	c := b.c
	*b = *NewBuilder()
	b.err = errors.New("the builder has already built its circuit")
	return c, nil
}

func (b *Builder) fail(err error) Ref {
	b.err = cmp.Or(b.err, err)
	return None
}

// has reports whether r is a gate, with no mistake so far.
func (b *Builder) has(r Ref) bool {
	if uint(r) >= uint(b.c.Len()) {
		b.fail(fmt.Errorf("there is no gate %d", r))
	}
	return b.err == nil
}

func (b *Builder) push(op Op, s Shape, x, y Ref) Ref {
	var id uint32
	if s != scalar {
		id = b.shapeID(s)
	}
	if b.c.Len() == limit.Gates {
		b.fail(limit.Check("gates", limit.Gates+1, limit.Gates))
	}
	if b.err != nil {
		return None
	}
	b.c.nodes.Append(node{id<<opBits | uint32(op), x, y})
	return Ref(b.c.Len() - 1)
}

func (b *Builder) shapeID(s Shape) uint32 {
	id, ok := b.shapes[s]
	if ok {
		return id
	}
	if s.Rows < 1 || s.Cols < 1 {
		b.fail(fmt.Errorf("a matrix cannot be %v", s))
	}
	b.fail(limit.Check("entries in a matrix", float64(s.Rows)*float64(s.Cols), limit.Entries))
	b.shapes[s] = uint32(len(b.c.shapes))
	b.c.shapes = append(b.c.shapes, s)
	return b.shapes[s]
}

func (s Shape) String() string { return fmt.Sprintf("%d×%d", s.Rows, s.Cols) }

// Shape returns the shape of gate r.
func (b *Builder) Shape(r Ref) Shape {
	if !b.has(r) {
		return scalar
	}
	return b.c.Shape(r)
}

// Stage starts a named part of the circuit, for people who look at it.
func (b *Builder) Stage(name string) { b.c.stages = append(b.c.stages, Stage{name, Ref(b.c.Len())}) }

// Mean records what the verdicts on the circuit show.
func (b *Builder) Mean(m Meaning) { b.c.meaning = m }

// Var returns the variable with this name: letters, digits, _ and ', starting
// with a letter or _.
func (b *Builder) Var(name string) Ref {
	if r, ok := b.vars[name]; ok {
		return r
	}
	b.fail(expr.CheckName(name))
	b.vars[name] = b.push(Var, scalar, Ref(len(b.c.vars)), None)
	b.c.vars = append(b.c.vars, name)
	return b.vars[name]
}

// Int returns the constant n.
func (b *Builder) Int(n int64) Ref { return b.Const(big.NewInt(n)) }

// Const returns the constant x.
func (b *Builder) Const(x *big.Int) Ref {
	key := string(append(x.Bytes(), byte(x.Sign())))
	if r, ok := b.scalars[key]; ok {
		return r
	}
	var entries []Entry
	if x.Sign() != 0 {
		entries = []Entry{{Value: new(big.Int).Set(x)}}
	}
	b.scalars[key] = b.constant(scalar, entries)
	return b.scalars[key]
}

func (b *Builder) constant(s Shape, entries []Entry) Ref {
	b.c.constants = append(b.c.constants, entries)
	return b.push(Const, s, Ref(len(b.c.constants)-1), None)
}

// Matrix returns a constant with these entries, in any order and each at most
// once. The rest is zero.
func (b *Builder) Matrix(rows, cols int, entries []Entry) Ref {
	s := Shape{rows, cols}
	entries = slices.Clone(entries)
	slices.SortFunc(entries, func(x, y Entry) int { return cmp.Or(x.Row-y.Row, x.Col-y.Col) })
	for i, e := range entries {
		if uint(e.Row) >= uint(rows) || uint(e.Col) >= uint(cols) {
			return b.fail(fmt.Errorf("entry (%d, %d) is outside a %v matrix; rows and columns count from 0", e.Row, e.Col, s))
		}
		if i > 0 && e.Row == entries[i-1].Row && e.Col == entries[i-1].Col {
			return b.fail(fmt.Errorf("entry (%d, %d) is given twice", e.Row, e.Col))
		}
		entries[i].Value = b.own(e.Value)
	}
	entries = slices.DeleteFunc(entries, func(e Entry) bool { return e.Value.Sign() == 0 })
	switch {
	case s != scalar:
		return b.constant(s, entries)
	case len(entries) == 0:
		return b.Int(0)
	default:
		return b.Const(entries[0].Value)
	}
}

// own returns a copy of x, shared with equal entries if it is small.
func (b *Builder) own(x *big.Int) *big.Int {
	if x.BitLen() > 16 {
		return new(big.Int).Set(x)
	}
	y, ok := b.small[x.Int64()]
	if !ok {
		y = new(big.Int).Set(x)
		b.small[x.Int64()] = y
	}
	return y
}
