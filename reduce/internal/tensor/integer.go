package tensor

import (
	"math/big"

	"github.com/acit/acit/reduce/mta/weight"
)

// An integer is a word, unless large is set. It never changes. Most entries are made only to
// be multiplied again, and a large one takes a third of the memory of a Weight.
type integer struct {
	small int64
	large *big.Int
}

func integerOf(w weight.Weight) integer {
	if n, ok := w.Int64(); ok {
		return integer{small: n}
	}
	return integer{large: w.Rat().Num()}
}

// big returns x, in scratch if it is small. The result must not be changed.
func (x integer) big(scratch *big.Int) *big.Int {
	if x.large != nil {
		return x.large
	}
	return scratch.SetInt64(x.small)
}

func (x integer) weight() weight.Weight {
	if x.large != nil {
		return weight.FromRat(new(big.Rat).SetInt(x.large))
	}
	return weight.Int(x.small)
}
