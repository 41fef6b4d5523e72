package circuit

// A wire stands for a scalar gate: its number, or its depth, as the sink likes.
type wire int32

const (
	// nothing is an entry known to be zero, which needs no gate.
	nothing wire = -1
	// wireSign is the shift that leaves −1 of nothing, and 0 of any other wire.
	wireSign = 31
)

// A grid is the wires of a matrix, row by row.
type grid struct {
	Shape
	wires []wire
	// symmetric says that only the lower triangle is computed, and then mirrored.
	symmetric bool
}

func (g grid) row(i int) []wire { return g.wires[i*g.Cols : (i+1)*g.Cols] }

// needed returns the part of row i that has to be computed.
func (g grid) needed(i int) []wire {
	if g.symmetric {
		return g.row(i)[:i+1]
	}
	return g.row(i)
}

// strip is how many rows are transposed together: a cache line of wires.
const strip = 16

func (g grid) mirror() {
	for lo := 0; lo < g.Rows && g.symmetric; lo += strip {
		hi := min(lo+strip, g.Rows)
		for j := range hi - 1 {
			row := g.row(j)
			for i := max(lo, j+1); i < hi; i++ {
				row[i] = g.wires[i*g.Cols+j]
			}
		}
	}
}

func transpose(dst, src grid) {
	if src.Rows == 1 || src.Cols == 1 {
		copy(dst.wires, src.wires)
		return
	}
	for lo := 0; lo < src.Rows; lo += strip {
		hi := min(lo+strip, src.Rows)
		for j := range src.Cols {
			at := lo*src.Cols + j
			row := dst.row(j)[lo:hi]
			for i := range row {
				row[i] = src.wires[at]
				at += src.Cols
			}
		}
	}
}

func fill(dst []wire, w wire) []wire {
	for i := range dst {
		dst[i] = w
	}
	return dst
}
