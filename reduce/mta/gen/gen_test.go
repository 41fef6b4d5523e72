package gen_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/reduce/mta/gen"
)

func TestThePlantedDimensionIsTheOracles(t *testing.T) {
	oracle.Each(t, 150, func(t *testing.T, rng *rand.Rand) {
		o := gen.Options{
			States: rng.IntN(6), Density: []float64{0, 0.1, 0.5, 1}[rng.IntN(4)], Seed: rng.Uint64(),
			Arities: [][]int{{1}, {1, 1, 1}, {0, 1}, {2, 0}, {0, 0, 1, 2}, {3, 0}}[rng.IntN(6)],
		}
		if o.Arities[0] == 3 {
			o.States = min(o.States, 3)
		}
		o.Dimension = rng.IntN(o.States + 1)
		a := oracle.Must(gen.Random(t.Context(), o))
		if d := oracle.Of(a).Dimension(); d != o.Dimension || a.States() != o.States {
			t.Fatalf("%+v has dimension %d", o, d)
		}
		if !reflect.DeepEqual(a, oracle.Must(gen.Random(t.Context(), o))) {
			t.Fatalf("%+v gives two automata", o)
		}
	})
}
