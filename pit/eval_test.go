package pit_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/pit"
	"github.com/acit/acit/pit/internal/machine"
)

func entries(v pit.Value) (all oracle.Vector) {
	for _, m := range v.Outputs {
		all = append(all, slices.Concat(m...)...)
	}
	return all
}

func modulo(v oracle.Vector, m *big.Int) (out oracle.Vector) {
	for _, x := range v {
		y := new(big.Int).ModInverse(x.Denom(), m)
		out = append(out, new(big.Rat).SetInt(y.Mod(y.Mul(y, x.Num()), m)))
	}
	return out
}

func TestEvalAgreesWithTheOracle(t *testing.T) {
	mersenne := func(n uint) *big.Int { return new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), n), big.NewInt(1)) }
	oracle.Each(t, 150, func(t *testing.T, rng *rand.Rand) {
		c := oracle.RandomCircuit(rng, 7, oracle.Gates{Matrices: rng.IntN(2) == 0, Division: true})
		points, want := make([]pit.Point, 1+rng.IntN(11)), []oracle.Vector{}
		for i := range points {
			points[i] = pit.Point(oracle.RandomPoint(rng, 3))
			want = append(want, oracle.Evaluate(c, oracle.Vector(points[i])))
		}
		for _, m := range []*big.Int{nil, mersenne(31), mersenne(127)} {
			for i, v := range oracle.Must(pit.Eval(t.Context(), c, m, points, pit.Options{})) {
				expected := want[i]
				if m != nil {
					expected = modulo(expected, m)
				}
				if !entries(v).Equal(expected) || (v.Undefined != nil) != (expected == nil) {
					t.Fatalf("modulo %v at %v: got %v, want %v", m, points[i], v, expected)
				}
			}
		}
	})
}

func TestEvenModuliAndFixedFieldsAgreeWithTheOracle(t *testing.T) {
	oracle.Each(t, 100, func(t *testing.T, rng *rand.Rand) {
		c := oracle.RandomCircuit(rng, 7, oracle.Gates{Matrices: true})
		even, point := big.NewInt(1000), oracle.Vector{big.NewRat(3, 7), big.NewRat(-5, 1), big.NewRat(8, 1)}
		v := oracle.Must(pit.Eval(t.Context(), c, even, []pit.Point{pit.Point(point)}, pit.Options{}))
		if !entries(v[0]).Equal(modulo(oracle.Evaluate(c, point), even)) {
			t.Fatal("wrong modulo 1000")
		}
		f := machine.Fields[rng.IntN(len(machine.Fields))]
		if w := oracle.Must(pit.Check(t.Context(), c, pit.Options{Field: f.Name, Seed: new(rng.Uint64())})).Witness; w != nil {
			for i, x := range w.Point {
				point[i].SetInt(x)
			}
			all := modulo(oracle.Evaluate(c, point), f.Modulus())
			if first := all[slices.IndexFunc(all, func(x *big.Rat) bool { return x.Sign() != 0 })]; first.Num().Cmp(w.Value) != 0 {
				t.Fatalf("%s gives %v, want %v", f.Name, w.Value, first)
			}
		} else if !oracle.Evaluate(c, point).IsZero() {
			t.Fatalf("zero over %s", f.Name)
		}
	})
}
