package machine

import (
	"slices"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/field"
)

// accumulates reports whether the sum A + B is the last use of A and the only
// use of the product B, which can then be added to A in place.
func (k *compiler) accumulates(sum circuit.Gate) bool {
	if !k.isProduct(sum.B) || k.register[sum.A] != 0 || k.register[sum.B] != 0 || k.isInput(sum.A) {
		return false
	}
	g := k.c.Gate(sum.B)
	return sum.A != sum.B && sum.A != g.A && sum.A != g.B && !k.hasOwnRule(sum.B) && k.rightSparse(g) < 0
}

// isLoneSparseProduct reports whether r is a sparse constant times a matrix, and has no later
// use. It then needs no register.
func (k *compiler) isLoneSparseProduct(r circuit.Ref) bool {
	return k.isProduct(r) && k.register[r] == 0 && !k.hasOwnRule(r) && k.leftSparse(k.c.Gate(r)) >= 0
}

// hasOwnRule reports whether a product must not be merged into the gate that uses it.
func (k *compiler) hasOwnRule(r circuit.Ref) bool {
	_, isTrace := k.traces.of[r]
	return isTrace || k.isRowProduct(k.c.Gate(r))
}

// sparseProduct emits a product whose left factor is sparse.
func (k *compiler) sparseProduct(op field.Op, dst int32, g circuit.Gate) {
	i := k.leftSparse(g)
	k.work += float64(len(k.sparse[i].entries)) * float64(k.c.Shape(g.B).Cols)
	k.emit(op, dst, i, k.use(g.B))
}

// addSparseProduct emits dst = base + such a product. An instruction has no room for a third
// operand, so base goes with a copy of the constant.
func (k *compiler) addSparseProduct(dst, base int32, g circuit.Gate) {
	onto := k.sparse[k.leftSparse(g)]
	onto.base = base
	k.sparse = append(k.sparse, onto)
	k.work += float64(len(onto.entries)) * float64(k.c.Shape(g.B).Cols)
	k.emit(opSparseOnto, dst, int32(len(k.sparse)-1), k.use(g.B))
}

// sumsColumns reports whether a product is a row of ones times an entrywise product that is
// not needed after it, as in the trace of a product.
func (k *compiler) sumsColumns(g circuit.Gate) bool {
	if k.c.Gate(g.B).Op != circuit.Hadamard || k.register[g.B] != 0 {
		return false
	}
	ones, shape := k.c.Entries(g.A), k.c.Shape(g.A)
	isOther := func(e circuit.Entry) bool { return !e.Value.IsInt64() || e.Value.Int64() != 1 }
	return shape.Rows == 1 && len(ones) == shape.Cols && !slices.ContainsFunc(ones, isOther)
}

// product emits dst = A·B or dst += A·B. Of a symmetric result it computes half.
func (k *compiler) product(g circuit.Gate, dst int32, add, symmetric bool) {
	if k.leftSparse(g) >= 0 {
		if add {
			k.addSparseProduct(dst, dst, g)
		} else {
			k.sparseProduct(opSparse, dst, g)
		}
		return
	}
	a, b := k.c.Shape(g.A), k.c.Shape(g.B)
	if i := k.rightSparse(g); i >= 0 {
		s := &k.sparse[i]
		k.work += float64(len(s.entries)) * float64(a.Rows)
		// x·S is the transpose of Sᵀ·xᵀ; emitted last step first.
		in := circuit.Shape{Rows: a.Cols, Cols: a.Rows}
		out := circuit.Shape{Rows: b.Cols, Cols: a.Rows}
		xT, outT := k.allocate(in), k.allocate(out)
		k.emit(opTranspose, dst, outT, 0)
		k.emit(opSparse, outT, i, xT)
		k.emit(opTranspose, xT, k.use(g.A), 0)
		k.release(xT, in)
		k.release(outT, out)
		return
	}
	k.work += float64(a.Rows*a.Cols) * float64(b.Cols)
	op := opProduct
	if symmetric {
		op = opSymmetric
	}
	if add {
		op++ // its Add form
	}
	k.emit(op, dst, k.use(g.A), k.use(g.B))
}

// leftSparse and rightSparse are sparseFactor for the factors of a product.
func (k *compiler) leftSparse(g circuit.Gate) int32  { return k.sparseFactor(factor{g.A, false}) }
func (k *compiler) rightSparse(g circuit.Gate) int32 { return k.sparseFactor(factor{g.B, true}) }

// sparseFactor returns the index of a constant that is best multiplied as
// sparse, or −1.
func (k *compiler) sparseFactor(f factor) int32 {
	if k.c.Gate(f.gate).Op != circuit.Const {
		return -1
	}
	i, ok := k.sparseIndex[f]
	if ok {
		return i
	}
	s := k.c.Shape(f.gate)
	entries := fieldEntries(k.c, f.gate)
	if f.transposed {
		s.Rows, s.Cols = s.Cols, s.Rows
		for j, e := range entries {
			entries[j].Row = e.Col
			entries[j].Col = e.Row
		}
	}
	i = -1
	if m := field.NewSparse(s.Rows, s.Cols, entries); m.Pays() {
		i = int32(len(k.sparse))
		k.sparse = append(k.sparse, sparseConstant{Sparse: m, entries: entries})
	}
	k.sparseIndex[f] = i
	return i
}

func fieldEntries(c *circuit.Circuit, r circuit.Ref) []field.Entry {
	entries := make([]field.Entry, len(c.Entries(r)))
	for i, e := range c.Entries(r) {
		entries[i] = field.Entry(e)
	}
	return entries
}
