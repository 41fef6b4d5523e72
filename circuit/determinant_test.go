package circuit_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/testkit/oracle"
)

func TestADeterminantIsMeasuredAsIfWrittenOut(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		n := 2 + rng.IntN(12)
		b := circuit.NewBuilder()
		entries := make([]circuit.Ref, n*n)
		for i := range entries {
			entries[i] = b.Var("x")
			for range rng.IntN(3) * rng.IntN(3) * rng.IntN(20) {
				entries[i] = b.Add(entries[i], b.Var("y"))
			}
		}
		var mask []circuit.Entry
		for at, density := 0, rng.Float64()+0.2; at < n*n; at++ {
			if rng.Float64() < density {
				mask = append(mask, circuit.Entry{Row: at / n, Col: at % n, Value: big.NewInt(2)})
			}
		}
		c := oracle.Must(b.Build(b.Det(b.Hadamard(b.Reshape(b.Stack(entries...), n, n), b.Matrix(n, n, mask)))))
		got := oracle.Must(c.FlatSize(t.Context()))
		if want := oracle.Must(oracle.Must(c.WithoutDeterminants()).FlatSize(t.Context())); got != want {
			t.Fatalf("order %d: got %v, want %v", n, got, want)
		}
	}
}

// The determinant of this matrix of signs is 4^(4/2), far above the product of its entries.
func TestTheHeightOfADeterminantCountsItsTerms(t *testing.T) {
	c := oracle.Must(circuit.Parse("det([1 1 1 1; 1 -1 1 -1; 1 1 -1 -1; 1 -1 -1 1])"))
	if height, _ := oracle.Must(c.Bounds()).Height.Float64(); height < 4 {
		t.Errorf("the height of ±16 is bounded by %v", height)
	}
}
