package field

import "math/big"

// weightBudget bounds the sum of the sizes of the weights that one pass over a
// row may add up: limbs then stay below 2^62, and so does the multiple of p
// that is taken off again.
const weightBudget = 1000

// A term is a row of some matrix, times a small integer.
type term struct{ row, weight int64 }

// An Entry is a nonzero entry of an integer matrix.
type Entry struct {
	Row, Col int
	Value    *big.Int
}

// A Sparse is an integer matrix, to be multiplied by in any field. A small
// weight costs L operations an entry of the other factor, and not L².
type Sparse struct {
	Rows, Cols int
	start      []int // row i's small weights are small[start[i]:start[i+1]]
	small      []term
	large      map[int][]Entry // the others, by row
	cost       int             // of a product, in passes over a row
}

// NewSparse returns the matrix with the given entries, in any order.
func NewSparse(rows, cols int, entries []Entry) *Sparse {
	s := &Sparse{Rows: rows, Cols: cols, start: make([]int, rows+2)}
	for _, e := range entries {
		if isSmall(e.Value) {
			s.start[e.Row+2]++
			s.cost++
			continue
		}
		if s.large == nil {
			s.large = map[int][]Entry{}
		}
		s.large[e.Row] = append(s.large[e.Row], e)
		s.cost += 6
	}
	for i := range rows {
		s.start[i+2] += s.start[i+1]
	}
	s.small = make([]term, s.start[rows+1])
	for _, e := range entries {
		if isSmall(e.Value) {
			s.small[s.start[e.Row+1]] = term{int64(e.Col), e.Value.Int64()}
			s.start[e.Row+1]++
		}
	}
	return s
}

func isSmall(x *big.Int) bool {
	return x.IsInt64() && -weightBudget <= x.Int64() && x.Int64() <= weightBudget
}

// Pays reports whether multiplying by s beats the dense kernel.
func (s *Sparse) Pays() bool { return float64(s.cost)*3 <= float64(s.Rows)*float64(s.Cols) }

// MulSparse sets dst to s·x. dst must not overlap x.
func (f *Field) MulSparse(dst Matrix, s *Sparse, x Matrix) {
	f.split(s.Rows, s.cost*x.pitch(), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			f.rowOfProduct(dst.row(i), nil, s, i, x)
		}
	})
}

// MulSparseTransposed sets dst to (s·x)ᵀ. It turns a few rows of the product at a time, while
// they are in cache, which saves writing it and reading it back. dst must not overlap x.
func (f *Field) MulSparseTransposed(dst Matrix, s *Sparse, x Matrix) {
	const blockRows = 2 * Width // measured: one vector is a tenth slower, and so are eight
	f.split((s.Rows+blockRows-1)/blockRows, s.cost*x.pitch(), func(lo, hi int) {
		w, _ := workspaces.Get().(*workspace)
		defer workspaces.Put(w)
		for top := lo * blockRows; top < min(hi*blockRows, s.Rows); top += blockRows {
			block := Matrix{limbs: f.limbs, data: w.block}.resized(min(blockRows, s.Rows-top), x.Cols)
			w.block = block.data
			for i := range block.Rows {
				f.rowOfProduct(block.row(i), nil, s, top+i, x)
			}
			transposeStrips(dst, top, block, 0, block.stride/Width)
		}
	})
}

// AddSparse sets dst to base + s·x, in one pass. dst may be base.
func (f *Field) AddSparse(dst, base Matrix, s *Sparse, x Matrix) {
	f.split(s.Rows, s.cost*x.pitch(), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			f.rowOfProduct(dst.row(i), base.row(i), s, i, x)
		}
	})
}

func (f *Field) rowOfProduct(dst, base []uint64, s *Sparse, i int, x Matrix) {
	f.sparseRow(dst, base, s.small[s.start[i]:s.start[i+1]], x)
	if s.large != nil {
		for _, e := range s.large[i] {
			f.mulRow(dst, x.row(e.Col), f.scalar(e.Value), 0, AddTo)
		}
	}
}

// sparseRow sets dst to base plus the terms, where a nil base is zero.
func (f *Field) sparseRow(dst, base []uint64, terms []term, x Matrix) {
	switch {
	case base != nil:
		if len(terms) == 0 && &dst[0] != &base[0] {
			copy(dst, base)
		}
	case len(terms) == 0:
		clear(dst)
	case len(terms) == 1 && terms[0].weight == 1:
		copy(dst, x.row(int(terms[0].row)))
		return
	}
	for len(terms) > 0 {
		n := 0
		size := int64(0)
		for ; n < len(terms); n++ {
			size += max(terms[n].weight, -terms[n].weight)
			if size > weightBudget {
				break
			}
		}
		f.sumRow(dst, base, x.data, terms[:n])
		base, terms = dst, terms[n:]
	}
}
