package cli

import (
	"fmt"
	"math"
)

// A Bound is the part of a JSON report that says what a "yes" rests on.
type Bound struct {
	ErrorLog2 float64 `json:"error_log2,omitzero"`
	Exact     bool    `json:"exact,omitzero"`
	PrimeBits int     `json:"prime_bits,omitzero"`
	Rounds    int     `json:"rounds,omitzero"`
}

// NewBound rounds the error upward, to two decimals.
func NewBound(errorLog2 float64, exact bool, primeBits, rounds int) Bound {
	return Bound{math.Ceil(100*errorLog2) / 100, exact, primeBits, rounds}
}

// Assurance words how sure an answer is.
func Assurance(exact bool, errorBits int) string {
	if exact {
		return "certain"
	}
	return fmt.Sprintf("error below 2^-%d", errorBits)
}
