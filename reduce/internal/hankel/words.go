package hankel

import (
	"context"
	"math/big"
	"slices"

	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// A Suffix is its letters, by their indices.
type Suffix = []int

// Words is a table whose rows are prefixes, and whose columns are suffixes.
type Words struct {
	Rows, Letters int
	Column        func(Suffix) []*big.Rat
}

// Find starts from the empty suffix, and puts letters in front.
func (t Words) Find(ctx context.Context, most int) (Block[Suffix], error) {
	next := func(block []Suffix) []Suffix {
		if len(block) == 0 {
			return []Suffix{nil}
		}
		return t.Longer(block[len(block)-1:])
	}
	return Find(ctx, Table[Suffix]{t.Rows, t.Column, next}, most)
}

// Longer returns the suffixes with the first letter in front, then with the second, and so on.
func (t Words) Longer(suffixes []Suffix) (longer []Suffix) {
	for letter := range t.Letters {
		for _, suffix := range suffixes {
			longer = append(longer, slices.Concat(Suffix{letter}, suffix))
		}
	}
	return longer
}

// Solve returns the μ(σ) with H·μ(σ) = H_σ, for a closed block H. In that automaton the
// vector of a word is its weights before the block's suffixes, and γ picks the first.
func (t Words) Solve(ctx context.Context, b Block[Suffix]) ([]Matrix, error) {
	X, err := b.Solve(ctx, t.Longer(b.Columns))
	n := len(b.Columns)
	μ := make([]Matrix, t.Letters)
	for _, row := range X {
		for letter := range μ {
			μ[letter] = append(μ[letter], row[letter*n:][:n:n])
		}
	}
	return μ, err
}

// Automaton returns the word automaton with these weights, whose γ picks the first state.
func Automaton(α []weight.Weight, letters []string, μ []Matrix) (*mta.Automaton, error) {
	b := mta.NewBuilder(len(α))
	initial := b.Initial()
	for q, w := range α {
		initial.Add(nil, mta.State(q), w)
	}
	for letter, name := range letters {
		table := b.Symbol(name, 1)
		for from, row := range μ[letter] {
			for to, w := range row {
				table.Add([]mta.State{mta.State(from)}, mta.State(to), w)
			}
		}
	}
	if len(α) > 0 {
		b.Final().Add(nil, 0, weight.Int(1))
	}
	return b.Build()
}
