package circuit

import (
	"math/big"
	"slices"

	"github.com/acit/acit/internal/mag"
)

// Bounds holds for every entry of every output and divisor of the
// division-free circuit. Both numbers can pass the range of a float64.
type Bounds struct {
	// Degree bounds the total degree, D.
	Degree *big.Float
	// Height bounds H, the base-2 logarithm of the sum of the sizes of the
	// coefficients.
	Height *big.Float
}

// Bounds computes the bounds by passes over the gates, rounding upward.
func (c *Circuit) Bounds() (Bounds, error) {
	c, err := c.DivisionFree()
	if err != nil {
		return Bounds{}, err
	}
	of := make([]mag.Bound, c.Len())
	var degree mag.Bound
	if len(c.vars) > 0 {
		if err := c.degrees(of); err != nil {
			return Bounds{}, err
		}
		degree = c.largest(of)
	}
	if err := c.heights(of); err != nil {
		return Bounds{}, err
	}
	return Bounds{degree.Float(), c.largest(of).Float()}, nil
}

func (c *Circuit) largest(of []mag.Bound) (most mag.Bound) {
	for _, o := range c.outputs {
		most = mag.Max(most, of[o.Gate])
	}
	for _, d := range c.divisors {
		most = mag.Max(most, of[d.Gate])
	}
	return most
}

func (c *Circuit) degrees(d []mag.Bound) error {
	for r := range d {
		switch g := c.Gate(Ref(r)); g.Op {
		case Const:
			d[r] = 0
		case Var:
			d[r] = 1
		case Add, Sub, Stack:
			d[r] = mag.Max(d[g.A], d[g.B])
		case Det, Adjugate:
			d[r] = mag.Times(d[g.A], c.minorOrder(g))
		case Mul, Hadamard:
			d[r] = mag.Add(d[g.A], d[g.B])
		case Transpose, Reshape:
			d[r] = d[g.A]
		case Div, Sqrt:
			return errLeft(g.Op)
		}
	}
	return nil
}

// minorOrder is the order of the minors that a Det or an Adjugate gate has for its entries.
func (c *Circuit) minorOrder(g Gate) int {
	if g.Op == Adjugate {
		return c.Shape(g.A).Rows - 1
	}
	return c.Shape(g.A).Rows
}

// heights rests on the sum of the coefficients' sizes being subadditive and
// submultiplicative.
func (c *Circuit) heights(h []mag.Bound) error {
	sums := map[Ref]lineSums{}
	for r := range h {
		switch g := c.Gate(Ref(r)); g.Op {
		case Const:
			h[r] = 0
			for _, e := range c.Entries(Ref(r)) {
				h[r] = max(h[r], mag.Log2(e.Value))
			}
			if c.Shape(Ref(r)) != scalar {
				sums[Ref(r)] = sumLines(c.Shape(Ref(r)), c.Entries(Ref(r)))
			}
		case Var:
			h[r] = 0
		case Add, Sub:
			h[r] = mag.LogSum(h[g.A], h[g.B])
		case Stack:
			h[r] = mag.Max(h[g.A], h[g.B])
		case Det, Adjugate:
			// The expansion's terms are among those of the product of the rows' sums.
			n := c.minorOrder(g)
			h[r] = mag.Times(mag.Add(h[g.A], mag.Log2(big.NewInt(int64(n)))), n)
		case Mul, Hadamard:
			h[r] = mag.Add(h[g.A], h[g.B])
			if g.Op == Hadamard || c.IsScalar() {
				continue
			}
			if left, ok := sums[g.A]; ok {
				h[r] = mag.Add(left.row, h[g.B])
			} else if right, ok := sums[g.B]; ok {
				h[r] = mag.Add(h[g.A], right.col)
			} else {
				h[r] = mag.Add(h[r], mag.Log2(big.NewInt(int64(c.Shape(g.A).Cols))))
			}
		case Transpose, Reshape:
			h[r] = h[g.A]
		case Div, Sqrt:
			return errLeft(g.Op)
		}
	}
	return nil
}

// lineSums bounds the logarithms of a constant's largest sum of sizes in a row
// and in a column: what a product with it can multiply an entry by.
type lineSums struct{ row, col mag.Bound }

func sumLines(s Shape, entries []Entry) (most lineSums) {
	add := func(sum *mag.Bound, size mag.Bound) mag.Bound {
		if *sum >= 0 {
			size = mag.LogSum(*sum, size)
		}
		*sum = size
		return size
	}
	const none, colsPerEntry = mag.Bound(-1), 16
	var cols []mag.Bound
	if s.Cols <= colsPerEntry*len(entries) {
		cols = slices.Repeat([]mag.Bound{none}, s.Cols)
	}
	few := map[int]*mag.Bound{}
	column := func(j int) *mag.Bound {
		if cols != nil {
			return &cols[j]
		}
		if few[j] == nil {
			few[j] = new(none)
		}
		return few[j]
	}
	row := none
	for i, e := range entries {
		if i > 0 && e.Row != entries[i-1].Row {
			row = none
		}
		size := mag.Log2(e.Value)
		most = lineSums{max(most.row, add(&row, size)), max(most.col, add(column(e.Col), size))}
	}
	return most
}
