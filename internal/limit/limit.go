// Package limit holds the limits on input that docs/limits.md states.
package limit

import (
	"fmt"
	"math"

	"github.com/acit/acit"
)

const (
	// States keeps state indices in 32 bits, with room for a difference.
	States = 1 << 24
	// Arity is ten times that of real grammars.
	Arity = 64
	// Transitions bounds an automaton, at about 40 bytes each.
	Transitions = 1 << 26
	// Digits bounds a number as written: reading one is quadratic.
	Digits = 100_000
	// DecimalExponent bounds the e of 1e300, which a few bytes can make huge.
	DecimalExponent = 10_000
	// ExponentBits bounds the e of x^e in a circuit, at up to two gates a bit.
	ExponentBits = 1 << 16
	// Degree bounds a power of a parameter or of an unknown.
	Degree = 10_000
	// Terms bounds the products of terms in one product of polynomials.
	Terms = 1 << 18
	// Nesting bounds brackets, and so the parsers' recursion.
	Nesting = 10_000
	// Gates keeps a register number and an operation in one 32-bit word.
	Gates = 1<<28 - 1
	// Variables bounds the matrices of variables in a circuit, each of whose entries has a name.
	Variables = 1 << 22
	// Entries bounds the value of one gate, at 2 GiB a limb.
	Entries = 1 << 28
	// FlatGates bounds a flat circuit that is written out, at about 35 GB.
	FlatGates = 1 << 30
	// ExactBits bounds an exact value: over a million digits.
	ExactBits = 1 << 22
	// Text bounds a file that is read whole, and a line of one that is not.
	Text = 1 << 30
)

// ErrExceeded matches every refusal at a limit.
var ErrExceeded = acit.ErrLimit

type exceeded string

func (e exceeded) Error() string { return string(e) }

func (exceeded) Is(target error) bool { return target == ErrExceeded }

// Errorf returns a refusal.
func Errorf(format string, args ...any) error { return exceeded(fmt.Sprintf(format, args...)) }

// Check refuses n things if that is more than most.
func Check(things string, n float64, most int) error {
	if n <= float64(most) {
		return nil
	}
	return Errorf("too many %s: %s, and the limit is %d", things, Count(n), most)
}

// Count writes a whole number, in full if it is short.
func Count(n float64) string {
	switch {
	case n < 1e13:
		return fmt.Sprintf("%.0f", n)
	case math.IsInf(n, 1):
		return "over 1e+308"
	default:
		return fmt.Sprintf("%.2g", n)
	}
}

// Size writes a number of bytes, such as "1.5 GiB".
func Size(bytes float64) string {
	units := []string{"B", "KiB", "MiB", "GiB", "TiB"}
	for bytes >= 1000 && len(units) > 1 {
		bytes /= 1024
		units = units[1:]
	}
	return fmt.Sprintf("%.3g %s", bytes, units[0])
}
