package oracle

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/acit/acit/circuit"
)

// Gates says what a random circuit may have beyond scalar +, − and ×.
type Gates struct{ Matrices, Division bool }

// RandomCircuit returns a circuit of about that many gates, in the variables x, y and z.
func RandomCircuit(rng *rand.Rand, size int, g Gates) *circuit.Circuit {
	b := circuit.NewBuilder()
	pool := []circuit.Ref{b.Var("x"), b.Var("y"), b.Var("z"), b.Const(number(rng, true).Num())}
	side := func() int {
		if !g.Matrices {
			return 1
		}
		return []int{1, 2, 3, 9}[rng.IntN(4)]
	}
	// pick returns a recent gate of this shape, or else a new constant.
	pick := func(rows, cols int) circuit.Ref {
		for _, r := range slices.Backward(pool) {
			if b.Shape(r) == (circuit.Shape{Rows: rows, Cols: cols}) && rng.IntN(3) == 0 {
				return r
			}
		}
		var entries []circuit.Entry
		for at, density := 0, rng.Float64(); at < rows*cols; at++ {
			if rng.Float64() < density {
				entries = append(entries, circuit.Entry{Row: at / cols, Col: at % cols, Value: number(rng, true).Num()})
			}
		}
		return b.Matrix(rows, cols, entries)
	}
	ones := func(n int) circuit.Ref {
		entries := make([]circuit.Entry, n)
		for j := range entries {
			entries[j] = circuit.Entry{Col: j, Value: big.NewInt(1)}
		}
		return b.Matrix(1, n, entries)
	}
	for range size {
		x := pool[max(rng.IntN(len(pool)), rng.IntN(len(pool)))]
		s := b.Shape(x)
		order := min(side(), 4)
		operations := []func() circuit.Ref{
			func() circuit.Ref { return b.Add(x, pick(s.Rows, s.Cols)) },
			func() circuit.Ref { return b.Sub(pick(s.Rows, s.Cols), x) },
			func() circuit.Ref { return b.Hadamard(x, pick(s.Rows, s.Cols)) },
			func() circuit.Ref { return b.Mul(x, pick(s.Cols, side())) },
			func() circuit.Ref { return b.Add(x, b.Mul(pick(s.Rows, s.Rows), pick(s.Rows, s.Cols))) },
			func() circuit.Ref { return b.Mul(pick(side(), s.Rows), x) },
			func() circuit.Ref { return b.Mul(x, b.Transpose(b.Mul(x, pick(s.Cols, s.Cols)))) },
			func() circuit.Ref { return b.Mul(b.Transpose(x), x) },
			func() circuit.Ref { return b.Transpose(b.Mul(pick(side(), s.Rows), x)) },
			func() circuit.Ref { return b.Mul(ones(s.Rows), b.Hadamard(x, pick(s.Rows, s.Cols))) },
			func() circuit.Ref { return b.Reshape(x, s.Cols, s.Rows) },
			func() circuit.Ref { return b.Det(b.Mul(b.Mul(pick(order, s.Rows), x), pick(s.Cols, order))) },
			func() circuit.Ref { return b.Entry(x, rng.IntN(s.Rows), rng.IntN(s.Cols)) },
			func() circuit.Ref { return b.Stack(b.Stack(x, pick(1, s.Cols)), pick(1, s.Cols)) },
			func() circuit.Ref { return b.Div(x, pick(1, 1)) },
		}
		if !g.Matrices {
			operations = slices.Delete(operations, len(operations)-2, len(operations)-1) // the stack
		}
		if !g.Division {
			operations = operations[:len(operations)-1]
		}
		pool = append(pool, operations[rng.IntN(len(operations))]())
	}
	return Must(b.Build(pool[len(pool)-1-rng.IntN(2):]...))
}

// RandomPoint returns n small rationals.
func RandomPoint(rng *rand.Rand, n int) (point Vector) {
	for range n {
		point = append(point, big.NewRat(rng.Int64N(41)-20, 1+rng.Int64N(3)))
	}
	return point
}

// Evaluate returns all entries of all outputs at a point, or nil if a divisor is zero.
func Evaluate(c *circuit.Circuit, point Vector) (entries Vector) {
	values := make([]Vector, c.Len()) // row by row
	for r := range circuit.Ref(c.Len()) {
		if g := c.Gate(r); g.Op == circuit.Div && values[g.B][0].Sign() == 0 {
			return nil
		}
		for at := range c.Shape(r).Rows * c.Shape(r).Cols {
			values[r] = append(values[r], entry(c, r, at, values, point))
		}
	}
	for _, o := range c.Outputs() {
		entries = append(entries, values[o.Gate]...)
	}
	return entries
}

func entry(c *circuit.Circuit, r circuit.Ref, at int, values []Vector, point Vector) *big.Rat {
	g := c.Gate(r)
	s := c.Shape(r)
	x := new(big.Rat)
	i, j := at/s.Cols, at%s.Cols
	switch g.Op {
	case circuit.Const:
		for _, e := range c.Entries(r) {
			if e.Row == i && e.Col == j {
				x.SetInt(e.Value)
			}
		}
	case circuit.Var:
		return point[c.VarIndex(r)+at]
	case circuit.Stack:
		return slices.Concat(values[g.A], values[g.B])[at]
	case circuit.Det:
		return Matrix(slices.Collect(slices.Chunk(values[g.A], c.Shape(g.A).Cols))).Det()
	case circuit.Sqrt, circuit.Adjugate:
		panic("the oracle takes no gate of the kind " + g.Op.String())
	case circuit.Add:
		x.Add(values[g.A][at], values[g.B][at])
	case circuit.Sub:
		x.Sub(values[g.A][at], values[g.B][at])
	case circuit.Hadamard:
		x.Mul(values[g.A][at], values[g.B][at])
	case circuit.Div:
		x.Quo(values[g.A][at], values[g.B][0])
	case circuit.Transpose:
		return values[g.A][j*s.Rows+i]
	case circuit.Reshape:
		return values[g.A][at]
	case circuit.Mul:
		for inner, k := c.Shape(g.A).Cols, 0; k < inner; k++ {
			x.Add(x, new(big.Rat).Mul(values[g.A][i*inner+k], values[g.B][k*s.Cols+j]))
		}
	}
	return x
}

// Equal reports whether two vectors are the same.
func (u Vector) Equal(v Vector) bool {
	return slices.EqualFunc(u, v, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
}

// IsZero reports whether every entry is zero.
func (u Vector) IsZero() bool { return Matrix{u}.Rank() == 0 }

// Det is by expansion along the first row.
func (m Matrix) Det() *big.Rat {
	if len(m) == 0 {
		return big.NewRat(1, 1)
	}
	sum := new(big.Rat)
	for j, x := range m[0] {
		var minor Matrix
		for _, row := range m[1:] {
			minor = append(minor, slices.Concat(row[:j], row[j+1:]))
		}
		term := new(big.Rat).Mul(x, minor.Det())
		if j%2 == 1 {
			term.Neg(term)
		}
		sum.Add(sum, term)
	}
	return sum
}
