package oracle

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
)

// A Formula is a variable of one letter, a number, or a sum, a difference or a product of two others.
type Formula struct {
	Name        string
	Number      *big.Rat
	Op          byte
	Left, Right *Formula
}

// RandomFormula returns one of at most that depth.
func RandomFormula(rng *rand.Rand, depth int, names ...string) *Formula {
	switch {
	case depth > 0 && rng.IntN(8) > 0:
		return &Formula{Op: "+-**"[rng.IntN(4)], Left: RandomFormula(rng, depth-1, names...), Right: RandomFormula(rng, depth-1, names...)}
	case rng.IntN(4) > 0:
		return &Formula{Name: names[rng.IntN(len(names))]}
	default:
		return &Formula{Number: big.NewRat(rng.Int64N(2000), 1+rng.Int64N(3))}
	}
}

func (f *Formula) String() string {
	switch {
	case f.Left != nil:
		return fmt.Sprintf("(%v %c %v)", f.Left, f.Op, f.Right)
	case f.Number != nil:
		return "(" + f.Number.RatString() + ")"
	default:
		return f.Name
	}
}

// Words multiplies f out, without letting its variables commute. It leaves out the zeros.
func (f *Formula) Words() map[string]*big.Rat {
	words := map[string]*big.Rat{}
	add := func(word string, x *big.Rat) {
		if words[word] == nil {
			words[word] = new(big.Rat)
		}
		words[word].Add(words[word], x)
	}
	switch {
	case f.Number != nil:
		add("", f.Number)
	case f.Left == nil:
		add(f.Name, big.NewRat(1, 1))
	case f.Op == '*':
		right := f.Right.Words()
		for u, x := range f.Left.Words() {
			for v, y := range right {
				add(u+v, new(big.Rat).Mul(x, y))
			}
		}
	default:
		words = f.Left.Words()
		for v, y := range f.Right.Words() {
			if f.Op == '-' {
				y.Neg(y)
			}
			add(v, y)
		}
	}
	maps.DeleteFunc(words, func(_ string, x *big.Rat) bool { return x.Sign() == 0 })
	return words
}
