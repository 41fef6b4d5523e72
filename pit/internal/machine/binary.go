package machine

import (
	"math/big"
	"math/bits"
)

// BinaryDegree is the degree of the one extension of F_2 that fits a word.
const BinaryDegree = 64

// binary is F_2[t]/(t^64 + t^4 + t^3 + t + 1), with a bit for each coefficient.
type binary struct{}

// binaryTail is t^64 in that field.
const binaryTail = 1<<4 | 1<<3 | 1<<1 | 1

func (binary) size() *big.Int { return new(big.Int).Lsh(big.NewInt(1), BinaryDegree) }

func (f binary) polynomial() *big.Int { return new(big.Int).Add(f.size(), big.NewInt(binaryTail)) }

func (binary) decode(x *big.Int) uint64 { return x.Uint64() }
func (binary) encode(x uint64) *big.Int { return new(big.Int).SetUint64(x) }
func (binary) characteristic() uint64   { return 2 }
func (binary) isZero(x *uint64) bool    { return *x == 0 }
func (binary) plus(x, y uint64) uint64  { return x ^ y }
func (binary) minus(x, y uint64) uint64 { return x ^ y }

// times is Horner's rule on the bits of y, with masks in place of branches.
func (binary) times(x, y uint64) (z uint64) {
	for bit := bits.Len64(y) - 1; bit >= 0; bit-- {
		overflow := -(z >> (BinaryDegree - 1))
		z = z<<1 ^ binaryTail&overflow
		z ^= x & -(y >> bit & 1)
	}
	return z
}
