package gen_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/reduce/mta/gen"
	"github.com/acit/acit/reduce/mta/weight"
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

func TestParametersKeepTheDimensionAtEveryValue(t *testing.T) {
	oracle.Each(t, 60, func(t *testing.T, rng *rand.Rand) {
		o := gen.Options{States: 1 + rng.IntN(5), Arities: [][]int{{1, 1}, {0, 0, 2}}[rng.IntN(2)], Seed: rng.Uint64(), Parameters: []string{"p", "q"}}
		o.Dimension = rng.IntN(o.States + 1)
		values := map[string]weight.Weight{"p": weight.Int(rng.Int64N(5) - 2), "q": weight.Int(rng.Int64N(3))}
		a := oracle.Must(oracle.Must(gen.Random(t.Context(), o)).At(values))
		if got := oracle.Of(a).Dimension(); got != o.Dimension {
			t.Fatalf("%+v at %v has dimension %d", o, values, got)
		}
	})
}
