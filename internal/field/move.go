package field

// minShare is the work, in words touched, below which an operation stays on
// one thread: moving the operands between caches would cost more.
const minShare = 1 << 14

// shares reports whether that much work is worth spreading.
func (f *Field) shares(work int) bool { return work >= minShare && f.team.Size() > 1 }

// split calls body on ranges that make up [0, n), in parallel if it pays.
func (f *Field) split(n, work int, body func(lo, hi int)) {
	if f.shares(work) {
		f.team.Split(n, body)
	} else {
		body(0, n)
	}
}

// Transpose sets dst to the transpose of src. They must not overlap.
func (f *Field) Transpose(dst, src Matrix) {
	f.split(src.stride/Width, len(src.data), func(lo, hi int) { transposeStrips(dst, 0, src, lo, hi) })
}

// transposeStrips turns strips lo to hi−1 of src, each of eight columns, into rows of dst, which is
// thus written in order. They start at the column left, a multiple of eight.
func transposeStrips(dst Matrix, left int, src Matrix, lo, hi int) {
	for j := lo * Width; j < hi*Width && src.Rows > 0; j += Width {
		for l := range src.limbs {
			transposeStrip(dst.data[j*dst.pitch()+l*dst.stride+left:], dst.pitch(),
				src.data[l*src.stride+j:], src.pitch(), src.Rows, min(Width, src.Cols-j))
		}
	}
}

// Transposed returns the transpose of m.
func (f *Field) Transposed(m Matrix) Matrix {
	t := f.Zero(m.Cols, m.Rows)
	f.Transpose(t, m)
	return t
}

// Reshape fills dst, row by row, with the entries of src, row by row. They
// have equally many entries and must not overlap.
func (f *Field) Reshape(dst, src Matrix) {
	f.split(dst.Rows, len(src.data), func(lo, hi int) {
		for at, end := lo*dst.Cols, hi*dst.Cols; at < end; {
			to, from := at%dst.Cols, at%src.Cols
			n := min(dst.Cols-to, src.Cols-from)
			d := dst.row(at / dst.Cols)
			s := src.row(at / src.Cols)
			for l := range src.limbs {
				copy(d[l*dst.stride+to:][:n], s[l*src.stride+from:])
			}
			at += n
		}
	})
}

// PickCols returns a copy of the given columns.
func (f *Field) PickCols(m Matrix, cols []int) Matrix {
	out := f.Zero(m.Rows, len(cols))
	f.pickCols(out, m, cols)
	return out
}

func (f *Field) pickCols(dst, src Matrix, cols []int) {
	// Elimination picks long runs of neighbours, which are copied whole.
	const leastRun = 8
	ends := []int{}
	for j, c := range cols {
		if j == len(cols)-1 || cols[j+1] != c+1 {
			ends = append(ends, j+1)
		}
	}
	byRuns := leastRun*len(ends) <= len(cols)
	f.split(src.Rows*src.limbs, len(dst.data), func(lo, hi int) {
		for plane := lo; plane < hi; plane++ {
			d, s := dst.data[plane*dst.stride:][:dst.stride], src.data[plane*src.stride:][:src.stride]
			if byRuns {
				start := 0
				for _, end := range ends {
					copy(d[start:end], s[cols[start]:])
					start = end
				}
			} else {
				for j, c := range cols {
					d[j] = s[c]
				}
			}
			clear(d[len(cols):])
		}
	})
}

// PlaceCols copies the columns of src to the given columns of dst.
func (f *Field) PlaceCols(dst, src Matrix, cols []int) {
	for plane := range src.Rows * src.limbs {
		d, s := dst.data[plane*dst.stride:], src.data[plane*src.stride:]
		for j, c := range cols {
			d[c] = s[j]
		}
	}
}
