package field

import "math/big"

// A Mode says what happens to a result.
type Mode int

// A result replaces its destination, is added to it, or is subtracted from it.
const (
	Store   Mode = 0
	AddTo   Mode = 1
	SubFrom Mode = -1
)

var plus, minus = []term{{0, 1}}, []term{{0, -1}}

func (m Mode) sign() []term {
	if m == SubFrom {
		return minus
	}
	return plus
}

// Add sets dst = a + b. Here and in the other entrywise operations dst may be
// one of the operands.
func (f *Field) Add(dst, a, b Matrix) { f.addSigned(dst, a, b, plus) }

// Sub sets dst = a − b.
func (f *Field) Sub(dst, a, b Matrix) { f.addSigned(dst, a, b, minus) }

func (f *Field) addSigned(dst, a, b Matrix, sign []term) {
	if f.shares(len(dst.data)) {
		f.team.Split(dst.Rows, func(lo, hi int) { f.addRows(dst, a, b, sign, lo, hi) })
	} else {
		f.addRows(dst, a, b, sign, 0, dst.Rows)
	}
}

func (f *Field) addRows(dst, a, b Matrix, sign []term, lo, hi int) {
	for i := lo; i < hi; i++ {
		f.sumRow(dst.row(i), a.row(i), b.row(i), sign)
	}
}

// sumRow sets the row dst to base + Σ weight·(row of src). A nil base is zero.
// The weights' sizes add up to at most weightBudget.
func (f *Field) sumRow(dst, base, src []uint64, terms []term) {
	if f.limbs == 1 {
		combine(dst, base, src, terms, &f.modulus)
		return
	}
	combine(dst, base, src, terms, nil)
	stride := len(dst) / f.limbs
	fold(dst, stride, dst, stride, stride, &f.modulus)
}

// Hadamard sets dst to the entrywise product of a and b.
func (f *Field) Hadamard(dst, a, b Matrix) {
	if f.shares(len(dst.data) * f.limbs) {
		f.team.Split(dst.Rows, func(lo, hi int) { f.hadamardRows(dst, a, b, lo, hi) })
	} else {
		f.hadamardRows(dst, a, b, 0, dst.Rows)
	}
}

func (f *Field) hadamardRows(dst, a, b Matrix, lo, hi int) {
	for i := lo; i < hi; i++ {
		f.mulRow(dst.row(i), a.row(i), b.row(i), Width, Store)
	}
}

// ColumnDots sets the row dst to the column sums of the entrywise product of a and b.
func (f *Field) ColumnDots(dst, a, b Matrix) {
	dst.Clear()
	for i := range a.Rows {
		f.mulRow(dst.data, a.row(i), b.row(i), Width, AddTo)
	}
}

// scalar returns x in every lane of one vector, as a row for mulRow.
func (f *Field) scalar(x *big.Int) []uint64 {
	m := f.Zero(1, Width)
	f.Set(m, 0, 0, x)
	for i := range m.data {
		m.data[i] = m.data[i&^(Width-1)]
	}
	return m.data
}

// mulRow multiplies the rows x and y entry by entry, into dst. With step 0,
// y is a scalar; otherwise step is Width.
func (f *Field) mulRow(dst, x, y []uint64, step int, mode Mode) {
	if f.limbs == 1 {
		mulOne(dst, x, y, step, mode, &f.modulus)
		return
	}
	t := f.wides.Get().(*[]uint64)
	stride := len(dst) / f.limbs
	for j := 0; j < stride; j += tileSize {
		n := min(tileSize, stride-j)
		mulWide(*t, x[j:], stride, y[j/Width*step:], len(y)/f.limbs, step, n, f.limbs)
		redc(*t, n, &f.modulus)
		f.deliver(dst[j:], stride, *t, n, mode)
	}
	f.wides.Put(t)
}

// deliver brings the first n results that redc left in t into dst.
func (f *Field) deliver(dst []uint64, stride int, t []uint64, n int, mode Mode) {
	t = t[(f.limbs+1)*tileSize:]
	if mode != Store {
		for l := range f.limbs {
			plane := t[l*tileSize:][:n]
			combine(plane, dst[l*stride:], plane, mode.sign(), nil)
		}
	}
	fold(dst, stride, t, tileSize, n, &f.modulus)
}
