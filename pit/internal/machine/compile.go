// Package machine evaluates division-free circuits.
//
// A circuit is compiled once into code over registers. The compiler walks the gates
// from the last to the first. So the first use of a gate that it meets is the last to
// run, and there the gate gets a register; at the gate itself the register is given
// back. Gates that no root needs are never met, and the memory is that of the values
// alive at once, not of the circuit.
//
// Some patterns become one instruction each, with the same value: a constant with few
// entries times a matrix, a sum whose second term is a product used only there, a product
// that is symmetric by its form, of which half is computed, and a stack that grows in place.
// The code for the kernels has three more kinds of rule, in rows.go, sandwich.go and traces.go.
//
// The code runs in one of three ways. A scalar circuit runs modulo eight primes, or at
// eight points, in the lanes of a vector. Any other runs on the matrices of package
// field, one job to a core. Rings that those kernels lack, such as the rationals and
// gnark-crypto's fields, share one plain interpreter.
package machine

import (
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/field"
)

// The operations beyond field's entrywise three. A sparse product's first
// operand is an index into Program.sparse; the Add forms add to their result.
const (
	opProduct = field.OpOther + iota
	opProductAdd
	opSymmetric
	opSymmetricAdd
	opSparse
	opSparseTransposed
	opSparseOnto // adds to the register that its entry in Program.sparse names
	opTranspose
	opReshape
	opStack
	opDet
	opAdjugate
	opColumnDots // a row of ones times an entrywise product

	// Only the kernels have these. The first operand of the first two is an index into a table of Program.
	opRows
	opSandwich
	opTraces
	opPick // an entry of a row, whose column is the second operand
)

// The last operation must fit an instruction: otherwise this does not compile.
const _ = field.MaxOp - opPick

// blockSize is how much scalar code runs between looks at the context.
const blockSize = 1 << 15

// clearingCost is the work of one zero of a constant, beside that of a product.
const clearingCost = 0.25

// A Program computes some gates of a circuit, its roots.
type Program struct {
	c         *circuit.Circuit
	code      [][]field.Instr
	length    int
	registers int
	shapes    []circuit.Shape // of the registers, unless the circuit is scalar
	tops      map[int32]int32 // the registers that are the top rows of another
	topsOf    map[int32][]int32
	passing   []bool // the registers that have memory only while they are in use
	changes   []change
	inputs    []input
	sparse    []sparseConstant
	roots     []int32
	work      float64
	scratch   circuit.Shape // the most that one instruction needs beside its registers

	rowProducts  []rowProduct
	weightRows   []weightRow
	sandwichSums []sandwichSum
	// plain returns the program without the kernels' own rules. It serves other rings, and
	// composite moduli if this one needsPrime.
	plain      func() *Program
	needsPrime bool
}

// A weightRow is a register that holds the entries of a sparse constant.
type weightRow struct {
	register int32
	values   []*big.Int
}

// An input is a constant or a variable, which keeps its register throughout.
type input struct {
	register int32
	gate     circuit.Ref
}

type sparseConstant struct {
	*field.Sparse
	entries []field.Entry
	base    int32
}

// compiler walks the gates backward, so that the first use it meets is the last
// one to run, and dead gates are never met at all.
type compiler struct {
	*Program
	register    []int32 // of each gate, plus one
	freeScalars []int32
	free        map[circuit.Shape][]int32
	sparseIndex map[factor]int32
	symmetric   []bool
	block       []field.Instr // filled from its end, down to next
	next        int

	lives      []life // of the registers, unless the circuit is scalar
	tuned      bool
	columns    map[circuit.Ref]*byColumns
	rowIndex   map[circuit.Ref]int32
	dotsOf     map[[2]circuit.Ref]*field.Dots
	sandwichOf map[string]*field.Sandwich
	traces     *traces
}

// A factor is a constant, transposed or not.
type factor struct {
	gate       circuit.Ref
	transposed bool
}

// Compile returns the program for these gates of c.
func Compile(c *circuit.Circuit, roots []circuit.Ref) *Program {
	p := compile(c, roots, !c.IsScalar())
	p.plain = sync.OnceValue(func() *Program {
		if c.IsScalar() {
			return p
		}
		return compile(c, roots, false)
	})
	return p
}

func compile(c *circuit.Circuit, roots []circuit.Ref, tuned bool) *Program {
	k := &compiler{
		Program: &Program{c: c, tops: map[int32]int32{}, topsOf: map[int32][]int32{}}, register: make([]int32, c.Len()),
		free: map[circuit.Shape][]int32{}, sparseIndex: map[factor]int32{}, symmetric: c.Symmetric(),
		tuned: tuned, columns: map[circuit.Ref]*byColumns{}, rowIndex: map[circuit.Ref]int32{},
		dotsOf: map[[2]circuit.Ref]*field.Dots{}, sandwichOf: map[string]*field.Sandwich{}, traces: &traces{},
	}
	if tuned {
		k.traces = findTraces(c)
	}
	for _, r := range roots {
		k.roots = append(k.roots, k.use(r))
	}
	for r := circuit.Ref(c.Len()) - 1; r >= 0; r-- {
		if tuned {
			k.takeTraces(r)
		}
		if k.register[r] != 0 {
			k.gate(r, k.register[r]-1)
		}
	}
	k.code = append(k.code, k.block[k.next:])
	slices.Reverse(k.code)
	k.planChanges()
	return k.Program
}

func (k *compiler) emit(op field.Op, dst, a, b int32) {
	if k.next == 0 {
		if k.block != nil {
			k.code = append(k.code, k.block)
		}
		k.next = min(blockSize, k.c.Len())
		k.block = make([]field.Instr, k.next)
	}
	k.next--
	k.length++
	if k.lives != nil {
		k.lives[k.whole(dst)].first = k.length
	}
	k.block[k.next] = field.NewInstr(op, dst, a, b)
}

func (k *compiler) gate(r circuit.Ref, dst int32) {
	g := k.c.Gate(r)
	s := k.c.Shape(r)
	if g.Op == circuit.Const || g.Op == circuit.Var {
		k.inputs = append(k.inputs, input{dst, r})
		k.work += float64(s.Rows*s.Cols-len(k.c.Entries(r))) * clearingCost
		return
	}
	k.work += float64(s.Rows * s.Cols)
	switch g.Op {
	case circuit.Transpose:
		if g.A == r-1 && k.isLoneSparseProduct(g.A) {
			k.sparseProduct(opSparseTransposed, dst, k.c.Gate(g.A))
		} else {
			k.emit(opTranspose, dst, k.use(g.A), 0)
		}
	case circuit.Reshape:
		k.emit(opReshape, dst, k.use(g.A), 0)
	case circuit.Stack:
		if k.register[g.A] == 0 && k.c.Gate(g.A).Op == circuit.Stack {
			k.appendRows(g, dst)
			return
		}
		k.emit(opStack, dst, k.use(g.A), k.use(g.B))
	case circuit.Det:
		k.eliminate(opDet, dst, g.A, 1.0/3, 1)
	case circuit.Adjugate:
		k.eliminate(opAdjugate, dst, g.A, 2, 6)
	case circuit.Add, circuit.Sub, circuit.Mul, circuit.Hadamard:
		k.arithmetic(r, g, dst)
		return
	case circuit.Const, circuit.Var, circuit.Div, circuit.Sqrt:
		panic("machine: the circuit has a gate of the kind " + g.Op.String()) // which DivisionFree leaves none of
	}
	k.release(dst, s)
}

// eliminate emits an operation on a square matrix, which takes that many times n³ steps
// and that many copies of it.
func (k *compiler) eliminate(op field.Op, dst int32, matrix circuit.Ref, steps float64, copies int) {
	n := k.c.Shape(matrix).Rows
	k.work += steps * math.Pow(float64(n), 3)
	k.needScratch(copies*n, n)
	k.emit(op, dst, k.use(matrix), 0)
}

func (k *compiler) needScratch(rows, cols int) {
	if rows*cols > k.scratch.Rows*k.scratch.Cols {
		k.scratch = circuit.Shape{Rows: rows, Cols: cols}
	}
}

// arithmetic compiles a sum, a difference or a product.
func (k *compiler) arithmetic(r circuit.Ref, g circuit.Gate, dst int32) {
	s := k.c.Shape(r)
	if k.tuned {
		done := k.pickTrace(r, dst) || k.sandwiches(r, dst)
		if done {
			k.release(dst, s)
			return
		}
	}
	switch {
	case k.isProduct(r) && k.isRowProduct(g) && !k.sumsColumns(g):
		k.rowProduct(g, dst)
	case k.isProduct(r) && k.sumsColumns(g):
		factors := k.c.Gate(g.B)
		k.work += float64(k.c.Shape(g.B).Rows * s.Cols)
		k.emit(opColumnDots, dst, k.use(factors.A), k.use(factors.B))
	case k.isProduct(r):
		k.product(g, dst, false, k.symmetric[r])
	case g.Op == circuit.Add && g.B == r-1 && k.accumulates(g):
		k.register[g.A] = dst + 1
		k.product(k.c.Gate(g.B), dst, true, k.symmetric[r])
		return
	case g.Op == circuit.Add && g.B == r-1 && g.A != g.B && k.isLoneSparseProduct(g.B):
		k.addSparseProduct(dst, k.use(g.A), k.c.Gate(g.B))
	default:
		// Entrywise operations may overwrite an operand.
		k.release(dst, s)
		k.emit(entrywise[g.Op], dst, k.use(g.A), k.use(g.B))
		return
	}
	k.release(dst, s)
}

// appendRows has a stack that is last used here made in the top of this one. A matrix
// that grows row by row is then never copied.
func (k *compiler) appendRows(g circuit.Gate, dst int32) {
	top := k.fresh(k.c.Shape(g.A))
	k.tops[top] = k.whole(dst)
	k.topsOf[k.whole(dst)] = append(k.topsOf[k.whole(dst)], top)
	k.register[g.A] = top + 1
	k.work -= float64(k.shapes[top].Rows * k.shapes[top].Cols)
	k.emit(opStack, dst, top, k.use(g.B))
}

// isInPlace reports whether the top of a stack was made where it belongs.
func (p *Program) isInPlace(stack field.Instr) bool {
	return p.whole(int32(stack.A)) == p.whole(int32(stack.Dst()))
}

// whole returns the register that owns this one's memory.
func (p *Program) whole(register int32) int32 {
	if whole, ok := p.tops[register]; ok {
		return whole
	}
	return register
}

var entrywise = [...]field.Op{
	circuit.Add: field.OpAdd, circuit.Sub: field.OpSub, circuit.Mul: field.OpMul, circuit.Hadamard: field.OpMul,
}

// isProduct reports whether r is a product, and not just of scalars.
func (k *compiler) isProduct(r circuit.Ref) bool {
	if k.c.IsScalar() {
		return false
	}
	g := k.c.Gate(r)
	return g.Op == circuit.Mul && (k.c.Shape(g.A) != scalar || k.c.Shape(g.B) != scalar)
}

var scalar = circuit.Shape{Rows: 1, Cols: 1}

func (k *compiler) isInput(r circuit.Ref) bool { return k.c.Gate(r).A == circuit.None }

// use returns the register of gate r, giving it one if this is its last use.
func (k *compiler) use(r circuit.Ref) int32 {
	if k.register[r] == 0 {
		if k.isInput(r) {
			k.register[r] = k.fresh(k.c.Shape(r)) + 1
		} else {
			k.register[r] = k.allocate(k.c.Shape(r)) + 1
		}
	}
	return k.register[r] - 1
}

func (k *compiler) fresh(s circuit.Shape) int32 {
	if !k.c.IsScalar() {
		k.shapes = append(k.shapes, s)
		k.lives = append(k.lives, life{last: k.length})
	}
	k.registers++
	return int32(k.registers - 1)
}

// allocate returns the register freed last, which is likeliest to be in cache.
func (k *compiler) allocate(s circuit.Shape) (register int32) {
	if n := len(k.freeScalars); s == scalar && n > 0 {
		register = k.freeScalars[n-1]
		k.freeScalars = k.freeScalars[:n-1]
		return register
	}
	if free := k.free[s]; len(free) > 0 {
		register, k.free[s] = free[len(free)-1], free[:len(free)-1]
		return register
	}
	return k.fresh(s)
}

func (k *compiler) release(register int32, s circuit.Shape) {
	if s == scalar {
		k.freeScalars = append(k.freeScalars, register)
	} else {
		register = k.whole(register)
		s = k.shapes[register]
		k.free[s] = append(k.free[s], register)
	}
}

func (p *Program) shape(register int) circuit.Shape {
	if p.c.IsScalar() {
		return scalar
	}
	return p.shapes[register]
}

// Work is about the number of products and sums of residues in one run.
func (p *Program) Work() float64 { return p.work }
