package circuit

import "slices"

// multiply lowers x·y. A sparse constant costs a gate or two for each of its
// entries and each column of the other factor; a weight of 1 is free.
func (l *lowering) multiply(out grid, x, y Ref) {
	switch {
	case l.c.isSparse(x):
		l.sparseProduct(out, l.c.Entries(x), l.value(y))
	case l.c.isSparse(y):
		a := l.value(x)
		aT := l.grid(Shape{a.Cols, a.Rows})
		outT := l.grid(Shape{out.Cols, out.Rows})
		transpose(aT, a)
		entries := slices.Clone(l.c.Entries(y))
		for i, e := range entries {
			entries[i].Row = e.Col
			entries[i].Col = e.Row
		}
		slices.SortStableFunc(entries, func(e, f Entry) int { return e.Row - f.Row })
		l.sparseProduct(outT, entries, aT)
		transpose(out, outT)
		l.release(aT.wires)
		l.release(outT.wires)
	default:
		l.denseProduct(out, l.solid(l.value(x)), l.solid(l.value(y)))
	}
}

func (c *Circuit) isSparse(r Ref) bool {
	s := c.Shape(r)
	return s != scalar && c.Gate(r).Op == Const && 2*len(c.Entries(r)) <= s.Rows*s.Cols
}

func (l *lowering) denseProduct(out, a, b grid) {
	if l.product(out, a, b) {
		return
	}
	for i := 0; i < a.Rows && l.stopped() == nil; i++ {
		l.sum(out.row(i), 0, a.Cols, func(dst []wire, k int) {
			l.apply(Mul, dst, fill(dst, a.row(i)[k]), b.row(k))
		})
	}
}

func (l *lowering) sparseProduct(out grid, entries []Entry, b grid) {
	fill(out.wires, nothing)
	for lo, hi := 0, 0; lo < len(entries) && l.stopped() == nil; lo = hi {
		for hi < len(entries) && entries[hi].Row == entries[lo].Row {
			hi++
		}
		l.sum(out.row(entries[lo].Row), lo, hi, func(dst []wire, k int) {
			if e := entries[k]; e.Value.IsInt64() && e.Value.Int64() == 1 {
				copy(dst, b.row(e.Col))
			} else {
				l.entrywise(Mul, dst, fill(dst, l.number(e.Value)), b.row(e.Col))
			}
		})
	}
}

// sum sets dst to the sum of the rows that term makes for lo to hi−1, by halves.
func (l *lowering) sum(dst []wire, lo, hi int, term func(dst []wire, k int)) {
	if hi-lo == 1 {
		term(dst, lo)
		return
	}
	other := l.buffer(len(dst))
	l.sum(dst, lo, (lo+hi)/2, term)
	l.sum(other, (lo+hi)/2, hi, term)
	l.entrywise(Add, dst, dst, other)
	l.release(other)
}

// sumDepths sets depths[k] to the number of additions above term k in sum.
func sumDepths(depths []wire, above wire) {
	if len(depths) == 1 {
		depths[0] = above
		return
	}
	sumDepths(depths[:len(depths)/2], above+1)
	sumDepths(depths[len(depths)/2:], above+1)
}
