package hankel

import (
	"context"
	"math/big"
	"slices"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/reduce/internal/residues"
	"github.com/acit/acit/reduce/internal/sparse"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// maxPrimes bounds a weight's numerator and denominator together, at about 2^16 bits.
const maxPrimes = 1 << 11

// A Matrix is its rows.
type Matrix [][]weight.Weight

// Extended returns the block's suffixes, and then those with each letter in front.
func (b Block) Extended() [][]int {
	all := slices.Clone(b.Suffixes)
	for letter := range b.Letters {
		for _, suffix := range b.Suffixes {
			all = append(all, slices.Concat([]int{letter}, suffix))
		}
	}
	return all
}

// Solve returns the μ(σ) with H·μ(σ) = H_σ, for a closed block H. In that automaton the
// vector of a word is its weights before the block's suffixes, and γ picks the first.
func (b Block) Solve(ctx context.Context) ([]Matrix, error) {
	n := len(b.Prefixes)
	equations := make([][]*big.Rat, n)
	for _, suffix := range b.Extended() {
		column := b.Column(suffix)
		for i, row := range b.Prefixes {
			equations[i] = append(equations[i], column[row])
		}
	}
	var images []residues.Image
	for attempt := 1; len(images) <= maxPrimes; {
		p, err := drawPrime(ctx)
		if err != nil {
			return nil, err
		}
		image, ok := solveModulo(p, equations)
		if !ok || slices.ContainsFunc(images, func(m residues.Image) bool { return m.Prime == image.Prime }) {
			continue
		}
		// The newest prime has no part in the fractions, and so tests them.
		if len(images) == attempt {
			attempt *= 2
			values, _, ok := residues.Fractions(ctx, images)
			agrees := func(w weight.Weight, x uint64) bool { return sparse.Residue(p, w) == x }
			if ok && slices.EqualFunc(values, image.Values, agrees) {
				return b.matrices(values), nil
			}
		}
		images = append(images, image)
	}
	return nil, limit.Errorf("the weights need more than the limit of %d bits", maxPrimes*(field.LimbBits-1))
}

// solveModulo brings (H | H_σ …) to (I | μ(σ) …), and lists the right part row by row.
func solveModulo(p field.Word, equations [][]*big.Rat) (residues.Image, bool) {
	image := residues.Image{Prime: uint64(p)}
	n := len(equations)
	if n == 0 {
		return image, true
	}
	f := field.New(new(big.Int).SetUint64(uint64(p)), nil)
	m := f.Zero(n, len(equations[0]))
	for i, row := range equations {
		for j, x := range row {
			r, ok := residue(p, x)
			if !ok {
				return image, false
			}
			f.SetWord(m, i, j, r)
		}
	}
	e := f.NewEchelon(m.Cols)
	e.Insert(m)
	if e.Rank() < n || slices.Max(e.Pivots()) >= n {
		return image, false
	}
	width := m.Cols - n
	image.Values = make([]uint64, n*width)
	for i, pivot := range e.Pivots() {
		for j, x := range f.Words(e.Rest(), i) {
			image.Values[pivot*width+j] = x
		}
	}
	return image, true
}

func (b Block) matrices(values []weight.Weight) []Matrix {
	n := len(b.Prefixes)
	μ := make([]Matrix, b.Letters)
	for i := range n {
		for letter := range μ {
			μ[letter] = append(μ[letter], values[(i*b.Letters+letter)*n:][:n:n])
		}
	}
	return μ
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
