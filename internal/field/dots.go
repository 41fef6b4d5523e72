package field

import (
	"math/bits"
	"slices"
	"sync"
)

// Dots is many short inner products of two rows: column j of the result is Σ x[From[t]]·y[t]
// over the entries t of column j. Each is reduced once, and not once for each term.
type Dots struct {
	columns Columns
	byLimbs sync.Map // of func() runs: longer residues leave room for fewer terms
}

// NewDots takes the place of each term.
func NewDots(c Columns) *Dots { return &Dots{columns: c} }

func (d *Dots) runs(limbs int) runs {
	// A product adds 2L halves of 52 bits to a word, and so does the reduction. They stay below 2^63.
	const halves = 1 << (63 - LimbBits)
	cut, _ := d.byLimbs.LoadOrStore(limbs, sync.OnceValue(func() runs {
		return newRuns(d.columns.Ends, int32(halves/(2*limbs)-2), func(int32) int32 { return 1 })
	}))
	return cut.(func() runs)()
}

// MulDots sets the row dst to those products. It must not overlap x or y.
func (f *Field) MulDots(dst, x, y Matrix, d *Dots) {
	from := d.columns.From
	f.sum(dst, d.runs(f.limbs), len(from)*f.limbs*f.limbs, func(w *workspace, sums Matrix, first int, ends []int32) {
		if f.limbs == 1 {
			f.dotsOne(w, sums.data[first:], x.data, y.data, from, ends)
		} else {
			f.dotsLong(w, sums, first, x, y, from, ends)
		}
	})
}

// dotsOne takes running sums of 128 bits, and then their differences.
func (f *Field) dotsOne(w *workspace, dst, x, y []uint64, from, ends []int32) {
	start := ends[0]
	from = from[start:ends[len(ends)-1]]
	w.doubles = slices.Grow(w.doubles[:0], len(from)+1)[:len(from)+1]
	runningDots(w.doubles, x, y[start:], from)
	var before double
	for i, end := range ends[1:] {
		sum := w.doubles[end-start]
		lo, borrow := bits.Sub64(sum.lo, before.lo, 0)
		w.sums.lo[i] = lo & limbMask
		w.sums.hi[i] = (sum.hi-before.hi-borrow)<<(64-LimbBits) | lo>>LimbBits
		before = sum
	}
	n := padded(len(ends) - 1)
	clear(w.sums.lo[len(ends)-1 : n])
	clear(w.sums.hi[len(ends)-1 : n])
	f.finishRow(dst, &w.sums, n, Store)
}

type double struct{ lo, hi uint64 }

//go:noinline
func runningDots(sums []double, x, y []uint64, from []int32) {
	var lo, hi uint64
	sums[0] = double{}
	sums = sums[1:][:len(from)]
	y = y[:len(from)]
	for i, q := range from {
		h, l := bits.Mul64(x[q], y[i])
		var carry uint64
		lo, carry = bits.Add64(lo, l, 0)
		hi, _ = bits.Add64(hi, h, carry)
		sums[i] = double{lo, hi}
	}
}

// dotsLong multiplies a tile of terms at a time, and sums each plane of the unreduced products.
func (f *Field) dotsLong(w *workspace, dst Matrix, first int, x, y Matrix, from, ends []int32) {
	products := f.wides.Get().(*[]uint64)
	defer f.wides.Put(products)
	sums := f.wides.Get().(*[]uint64)
	defer f.wides.Put(sums)
	clear(*sums)
	w.block = slices.Grow(w.block[:0], f.limbs*tileSize)[:f.limbs*tileSize]

	start, stop := int(ends[0]), int(ends[len(ends)-1])
	var cuts [blockRuns + 1]int32
	run := 0 // the first that is not complete
	// Tiles start at whole vectors of y, so that none reads past its end.
	for lo := start &^ (Width - 1); lo < stop; lo += tileSize {
		hi := min(lo+tileSize, stop)
		for l := range f.limbs {
			pick(w.block[l*tileSize:], x.data[l*x.stride:], from[lo:hi])
		}
		mulWide(*products, w.block, tileSize, y.data[lo:], y.stride, Width, padded(hi-lo), f.limbs)

		// The tile holds parts of the runs from run on, which end at these places in it.
		pieces := append(cuts[:0], int32(max(start, lo)-lo))
		for i := run; i < len(ends)-1 && int(ends[i]) < hi; i++ {
			pieces = append(pieces, min(ends[i+1], int32(hi))-int32(lo))
		}
		for plane := range 2 * f.limbs {
			addPieces((*sums)[plane*tileSize+run:], (*[tileSize]uint64)((*products)[plane*tileSize:]), pieces)
		}
		run += len(pieces) - 2
	}
	n := padded(len(ends) - 1)
	redc(*sums, n, &f.modulus)
	f.deliver(dst.data[first:], dst.stride, *sums, n, Store)
}

//go:noinline
func pick(dst, x []uint64, from []int32) {
	dst = dst[:len(from)]
	for i, q := range from {
		dst[i] = x[q]
	}
}

// addPieces adds to dst the sums of the terms between neighbouring cuts.
func addPieces(dst []uint64, terms *[tileSize]uint64, cuts []int32) {
	var prefix [tileSize + 1]uint64
	var sum uint64
	for i := 0; i < tileSize; i += 4 {
		prefix[i+1] = sum + terms[i]
		sum += terms[i] + terms[i+1]
		prefix[i+2] = sum
		prefix[i+3] = sum + terms[i+2]
		sum += terms[i+2] + terms[i+3]
		prefix[i+4] = sum
	}
	before := prefix[cuts[0]]
	dst = dst[:len(cuts)-1]
	for i, cut := range cuts[1:] {
		dst[i] += prefix[cut] - before
		before = prefix[cut]
	}
}
