//go:build !purego

package field

import "golang.org/x/sys/cpu"

var useIFMA = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512IFMA

// Each kernel below checks useIFMA itself, and jumps to its portable twin if it
// is not set.

//go:noescape
func pack(dst, src []uint64, pitch, depth, cols int)

//go:noescape
func tile(s *sums, t *tileArgs)

//go:noescape
func finishOne(dst []uint64, pitch int, s *sums, rows, cols int, mode Mode, m *modulus)

//go:noescape
func mulOne(dst, x, y []uint64, step int, mode Mode, m *modulus)

//go:noescape
func spread(t []uint64, s *sums)

//go:noescape
func mulWide(t, x []uint64, xStride int, y []uint64, yStride, step, n, limbs int)

//go:noescape
func redc(t []uint64, n int, m *modulus)

//go:noescape
func fold(dst []uint64, dstStride int, src []uint64, srcStride, n int, m *modulus)

//go:noescape
func combine(dst, base, src []uint64, terms []term, m *modulus)

//go:noescape
func transposeStrip(dst []uint64, dstPitch int, src []uint64, srcPitch, rows, cols int)

//go:noescape
func run(code []Instr, regs []Vector, l *Lanes)
