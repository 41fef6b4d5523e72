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
	// symmetric says that only the lower triangle is computed.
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

// mirror fills the upper triangle from the lower.
func (g grid) mirror() {
	for lo := 0; lo < g.Rows; lo += strip {
		hi := min(lo+strip, g.Rows)
		for i := lo; i < hi; i++ {
			for j := lo; j < i; j++ {
				g.wires[j*g.Cols+i] = g.wires[i*g.Cols+j]
			}
		}
		transposeStrip(g, g, lo, hi, lo)
	}
}

// transposeStrip writes the first cols columns of rows lo to hi−1 of src as columns of dst.
func transposeStrip(dst, src grid, lo, hi, cols int) {
	for ; lo+4 <= hi; lo += 4 { // four rows to a pass, with one check of bounds
		r0, r1, r2, r3 := src.row(lo)[:cols], src.row(lo + 1)[:cols], src.row(lo + 2)[:cols], src.row(lo + 3)[:cols]
		for j := range r0 {
			to := (*[4]wire)(dst.wires[j*dst.Cols+lo:])
			to[0], to[1], to[2], to[3] = r0[j], r1[j], r2[j], r3[j]
		}
	}
	for ; lo < hi; lo++ {
		for j, w := range src.row(lo)[:cols] {
			dst.wires[j*dst.Cols+lo] = w
		}
	}
}

func (l *lowering) transpose(dst, src grid) {
	if src.Rows == 1 || src.Cols == 1 {
		copy(dst.wires, src.wires)
		return
	}
	l.byRows(src, func(_ *lowering, lo, hi int) { transposeStrip(dst, src, lo, hi, src.Cols) })
}

func fill(dst []wire, w wire) []wire {
	for i := range dst {
		dst[i] = w
	}
	return dst
}
