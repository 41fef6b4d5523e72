package pit_test

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/pit"
)

// coefficientRank is that of the matrix whose rows are the monomials in some variables, and whose
// columns are those in the others.
func coefficientRank(words map[string]*big.Rat, before string) int {
	index := [2]map[string]int{{}, {}}
	cells := map[[2]int]*big.Rat{}
	for word, x := range words {
		var parts [2]string
		for _, letter := range slices.Sorted(strings.SplitSeq(word, "")) {
			parts[min(strings.Count(before, letter), 1)] += letter
		}
		var cell [2]int
		for side, part := range parts {
			if _, ok := index[side][part]; !ok {
				index[side][part] = len(index[side])
			}
			cell[side] = index[side][part]
		}
		if cells[cell] == nil {
			cells[cell] = new(big.Rat)
		}
		cells[cell].Add(cells[cell], x)
	}
	m := make(oracle.Matrix, len(index[0]))
	for i := range m {
		for j := range len(index[1]) {
			m[i] = append(m[i], cmp.Or(cells[[2]int{i, j}], new(big.Rat)))
		}
	}
	return m.Rank()
}

func TestWidthIsTheRankOfTheCoefficients(t *testing.T) {
	oracle.Each(t, 100, func(t *testing.T, rng *rand.Rand) {
		f := oracle.RandomFormula(rng, 4, "a", "b", "c", "d")
		c := oracle.Must(circuit.Parse(f.String()))
		order := slices.Clone(c.Vars())
		rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		w := oracle.Must(pit.Width(t.Context(), c, order, 0, pit.Options{}))
		for cut, got := range w.Cuts {
			if want := coefficientRank(f.Words(), strings.Join(order[:cut+1], "")); got != want || !w.Plan.Proven {
				t.Fatalf("%v has width %d after %v, want %d", f, got, order[:cut+1], want)
			}
		}
	})
}
