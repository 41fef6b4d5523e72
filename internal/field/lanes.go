package field

import (
	"math"
	"math/big"
)

// A Vector holds one residue for each of the eight primes of a Lanes.
type Vector [Width]uint64

// An Instr sets register Dst to A op B. It is three words, with the operation
// in the low bits of the first. The operations that Lanes runs need no more; the others
// also have the bits above the register B.
type Instr struct{ head, A, tail uint32 }

// An Op is the operation of an Instr. Values from OpOther up are the caller's.
type Op uint8

// The operations that Lanes runs.
const (
	OpAdd Op = iota
	OpSub
	OpMul
	OpOther

	opBits = 4
	// MaxOp is the last that an Instr holds.
	MaxOp Op = 1<<(2*opBits) - 1

	registerBits = 32 - opBits
)

// NewInstr returns an instruction. Registers are below 2^28.
func NewInstr(op Op, dst, a, b int32) Instr {
	return Instr{uint32(dst)<<opBits | uint32(op)%(1<<opBits), uint32(a), uint32(op>>opBits)<<registerBits | uint32(b)}
}

// Op returns the operation.
func (in Instr) Op() Op { return Op(in.head%(1<<opBits) | in.tail>>registerBits<<opBits) }

// B returns the second operand.
func (in Instr) B() uint32 { return in.tail % (1 << registerBits) }

// Dst returns the register that is written.
func (in Instr) Dst() uint32 { return in.head >> opBits }

// Lanes runs scalar code modulo eight odd numbers of one limb at once. Nothing
// is summed before it is reduced, so R is 2^52 here. The AVX2 kernel keeps signed
// floats instead, which halves its work.
type Lanes struct {
	p, inv Vector // inv is 1/p mod 2^52
	used   int
}

// NewLanes returns lanes for one to eight moduli.
func NewLanes(moduli []uint64) *Lanes {
	l := &Lanes{used: len(moduli)}
	for i := range Width {
		l.p[i] = moduli[i%len(moduli)]
		l.inv[i] = inverse52(l.p[i])
	}
	return l
}

// Set stores x in one lane of v.
func (l *Lanes) Set(v *Vector, lane int, x *big.Int) {
	p := l.p[lane]
	if r := residue(x, p); inUse == tierAVX2 {
		v[lane] = math.Float64bits(float64(int64((r+p/2)%p - p/2)))
	} else {
		v[lane] = mulMod(r, 1<<LimbBits, p)
	}
}

// Get returns one lane of v.
func (l *Lanes) Get(v *Vector, lane int) uint64 {
	if inUse == tierAVX2 {
		return lift(uint64(int64(math.Float64frombits(v[lane]))), l.p[lane])
	}
	return mulLane(v[lane], 1, l.p[lane], l.inv[lane])
}

// Run executes the code, whose registers must all lie in regs.
func (l *Lanes) Run(code []Instr, regs []Vector) { run(code, regs, l) }
