package hankel

import (
	"context"
	"math/big"
	"slices"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/reduce/internal/residues"
	"github.com/acit/acit/reduce/internal/sparse"
	"github.com/acit/acit/reduce/mta/weight"
)

// maxPrimes bounds a weight's numerator and denominator together, at about 2^16 bits.
const maxPrimes = 1 << 11

// A Matrix is its rows.
type Matrix [][]weight.Weight

// Solve returns the X with H·X = these columns, which a closed block H leads to.
func (b Block[C]) Solve(ctx context.Context, columns []C) (Matrix, error) {
	equations := make([][]*big.Rat, len(b.Pivots))
	for _, name := range slices.Concat(b.Columns, columns) {
		column := b.Column(name)
		for i, row := range b.Pivots {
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
				return slices.Collect(slices.Chunk(values, max(1, len(columns)))), nil
			}
		}
		images = append(images, image)
	}
	return nil, limit.Errorf("the weights need more than the limit of %d bits", maxPrimes*(field.LimbBits-1))
}

// solveModulo brings (H | columns) to (I | X), and lists X row by row.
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
