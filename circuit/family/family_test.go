package family_test

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/acit/acit/circuit/family"
	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/pit"
)

func TestEachFamilyIsRightBothWays(t *testing.T) {
	for _, name := range family.Names() {
		oracle.Each(t, 60, func(t *testing.T, rng *rand.Rand) {
			largest := map[string]int{"amitsur-levitzki": 3, "tutte": 30}[name]
			o := family.Options{N: 1 + rng.IntN(1+rng.IntN(cmp.Or(largest, 7))), Seed: rng.Uint64(), Nonzero: rng.IntN(2) == 0}
			switch name {
			case "sparse":
				o.Terms = 1 + rng.IntN(40)
			case "branching-program":
				o.Width = 1 + rng.IntN(5)
			}
			c := oracle.Must(family.New(name, o))
			r := oracle.Must(pit.Check(t.Context(), c, pit.Options{Seed: &o.Seed}))
			if (r.Verdict == pit.Nonzero) != o.Nonzero || r.Verdict == pit.Unproven || (c.Meaning().Nonzero != "") != o.Nonzero {
				t.Fatalf("%s %+v is %v", name, o, r.Verdict)
			}
			if o.N > 5 || name == "circulation" && o.N > 2 {
				return // the oracle expands determinants
			}
			point := make(oracle.Vector, len(c.Vars()))
			for i := range point {
				point[i] = big.NewRat(rng.Int64N(1<<30), 1)
			}
			if oracle.Evaluate(c, point).IsZero() == o.Nonzero {
				t.Fatalf("%s %+v: the oracle disagrees", name, o)
			}
		})
	}
}
