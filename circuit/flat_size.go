package circuit

import (
	"context"
	"math/big"
	"slices"
)

// FlatSize describes the flat form of a circuit.
type FlatSize struct {
	// Gates counts its constants and operations: the lines with "=".
	Gates int64
	// Depth is the most operations on a path to an output.
	Depth int64
}

// FlatSize measures what WriteFlat would write, without making the gates: a
// dense product takes time quadratic, not cubic, in its size.
func (c *Circuit) FlatSize(ctx context.Context) (FlatSize, error) {
	c, err := c.DivisionFree()
	if err != nil {
		return FlatSize{}, err
	}
	return c.measure(ctx, &measurer{})
}

func (c *Circuit) measure(ctx context.Context, m *measurer) (FlatSize, error) {
	outputs, err := lower(ctx, c, m)
	if err != nil {
		return FlatSize{}, err
	}
	return FlatSize{m.gates, int64(slices.Max(outputs))}, nil
}

// measurer is the sink whose wires are depths.
type measurer struct {
	gates int64
	check func(gates int64) error // may stop the count
}

func (*measurer) variable(int) wire { return 0 }

func (*measurer) stage(string) {}

func (m *measurer) err() error {
	if m.check == nil {
		return nil
	}
	return m.check(m.gates)
}

func (m *measurer) natural(*big.Int) wire {
	m.gates++
	return 0
}

func (m *measurer) apply(_ Op, dst, a, b []wire) {
	m.gates += int64(len(dst))
	for i := range dst {
		dst[i] = max(a[i], b[i]) + 1
	}
}

// product uses that every entry is summed by the same tree: the deepest path
// to it comes from its row of a or from its column of b.
func (m *measurer) product(dst, a, b grid) bool {
	m.gates += int64(len(dst.wires)) * int64(2*a.Cols-1)
	above, columns := make([]wire, a.Cols), make([]wire, b.Cols)
	sumDepths(above, 1)
	for k, extra := range above {
		for j, depth := range b.row(k) {
			columns[j] = max(columns[j], depth+extra)
		}
	}
	for i := range a.Rows {
		var deepest wire
		for k, depth := range a.row(i) {
			deepest = max(deepest, depth+above[k])
		}
		for j, depth := range columns {
			dst.wires[i*dst.Cols+j] = max(deepest, depth)
		}
	}
	return true
}
