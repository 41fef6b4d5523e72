package field

// maxVectorRows is the most rows of a left factor for which mulVector beats the tiles.
const maxVectorRows = 2

// mulVector brings the row a times b into the row dst. It reads b where it lies, since
// packing would cost more than the product. The sums of a tile stand for as many
// neighbouring columns, so that the tiles' reduction serves here too.
func (f *Field) mulVector(dst, a, b Matrix, mode Mode) {
	depth := evenly(a.Cols, min(maxDepth, maxTerms/f.limbs))
	chunks := (dst.stride + tileSize - 1) / tileSize
	f.split(chunks, len(b.data)*f.limbs/Width, func(lo, hi int) {
		w := workspaces.Get().(*workspace)
		defer workspaces.Put(w)
		for k := 0; k < a.Cols; k += depth {
			chunkMode := mode
			if k > 0 && mode == Store {
				chunkMode = AddTo
			}
			for j := lo * tileSize; j < min(hi*tileSize, dst.stride); j += tileSize {
				f.mulChunk(dst, a, b, &w.sums, j, k, min(depth, a.Cols-k), chunkMode)
			}
		}
	})
}

// mulChunk does up to tileSize columns from j, with depth terms from k.
func (f *Field) mulChunk(dst, a, b Matrix, s *sums, j, k, depth int, mode Mode) {
	cols := min(tileSize, dst.stride-j)
	addLimbs := func(left, right int) {
		addRowsIFMA(s, a.data[left*a.stride+k:][:depth], b.data[k*b.pitch()+right*b.stride+j:], b.pitch(), cols)
	}
	if f.limbs == 1 {
		*s = sums{}
		addLimbs(0, 0)
		f.finishRow(dst.data[j:], s, cols, mode)
		return
	}
	wide := f.wides.Get().(*[]uint64)
	defer f.wides.Put(wide)
	clear(*wide)
	top := f.limbs - 1
	for column := 0; column <= 2*top; column++ {
		*s = sums{}
		for left := max(0, column-top); left <= min(column, top); left++ {
			addLimbs(left, column-left)
		}
		spread((*wide)[column*tileSize:], s)
	}
	redc(*wide, cols, &f.modulus)
	f.deliver(dst.data[j:], dst.stride, *wide, cols, mode)
}

// finishRow reduces a one-limb tile whose sums stand for that many neighbouring columns.
func (f *Field) finishRow(dst []uint64, s *sums, cols int, mode Mode) {
	if rows := cols / tileCols; rows > 0 {
		finishOne(dst, tileCols, s, rows, tileCols, mode, &f.modulus)
	}
	if whole := cols / tileCols * tileCols; whole < cols {
		copy(s.lo[:Width], s.lo[whole:])
		copy(s.hi[:Width], s.hi[whole:])
		finishOne(dst[whole:], tileCols, s, 1, Width, mode, &f.modulus)
	}
}
