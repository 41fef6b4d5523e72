package pit_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/expr"
	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/pit"
)

// planted returns a product of two random matrices, as a circuit in x and as its value at x = 5/3.
func planted(rng *rand.Rand, rows, inner, cols int) (src string, plain oracle.Matrix) {
	factor := func(rows, cols int) string {
		lines := make([]string, rows)
		for i := range lines {
			entries := make([]string, cols)
			for j := range entries {
				entries[j] = []string{"0", "0", "0", "1", "-2", "x", "x^2 + 1", "1/(x + 7)"}[rng.IntN(8)]
			}
			lines[i] = "[" + strings.Join(entries, ", ") + "]"
		}
		return "[" + strings.Join(lines, ", ") + "]"
	}
	src = "(0*x + 1)*" + factor(rows, inner) + "*" + factor(inner, cols)
	entries := oracle.Evaluate(oracle.Must(circuit.Parse(src)), oracle.Vector{big.NewRat(5, 3)})
	return src, slices.Collect(slices.Chunk(entries, cols))
}

// Zeros are frequent, so that leading blocks are singular and rows must be exchanged.
func TestDetAgreesWithTheExpansionInEveryRing(t *testing.T) {
	oracle.Each(t, 150, func(t *testing.T, rng *rand.Rand) {
		n := 2 + rng.IntN(4)
		src, plain := planted(rng, n, n+rng.IntN(3), n)
		want := oracle.Vector{plain.Det()}
		c := oracle.Must(circuit.Parse("det(" + src + ")"))
		at := []pit.Point{{big.NewRat(5, 3)}}
		for _, modulus := range []string{"", "7", "35", "49*25", "2^61 - 1", "2^127 - 1", "(2^61 - 1)*(2^31 - 1)"} {
			m, _ := expr.ParseInteger(modulus)

			expected := want
			if m != nil {
				expected = modulo(want, m)
			}
			if got := entries(oracle.Must(pit.Eval(t.Context(), c, m, at, pit.Options{}))[0]); !got.Equal(expected) {
				t.Fatalf("%s modulo %s is %v, want %v", src, modulus, got, expected)
			}
		}
		// The same polynomial without the gate, in the rings that only a check takes, and flat.
		expanded := oracle.Must(c.WithoutDeterminants())
		if got := oracle.Evaluate(expanded, oracle.Vector(at[0])); !got.Equal(want) {
			t.Fatalf("%s expands to %v, want %v", src, got, want)
		}
		for _, field := range []string{"", "2", "3", "goldilocks", "bn254"} {
			if v := verdict(t, oracle.Must(circuit.Difference(c, expanded)), field); v != pit.Zero {
				t.Fatalf("%s over %q is %v", src, field, v)
			}
		}
		flat := oracle.Must(c.Flatten(t.Context()))
		if got, want := oracle.Evaluate(flat, oracle.Vector(at[0])), oracle.Evaluate(oracle.Must(c.Numerators()), oracle.Vector(at[0])); !got.Equal(want) {
			t.Fatalf("%s is %v when flat, want %v", src, got, want)
		}
		if want[0].Sign() != 0 && verdict(t, oracle.Must(circuit.Parse(fmt.Sprintf("(%s)^-1*(%[1]s) == eye(%d)", src, n))), "") != pit.Zero {
			t.Fatalf("%s has a wrong inverse", src)
		}
	})
}

func TestRankAgreesWithEliminationAtSomePoints(t *testing.T) {
	oracle.Each(t, 150, func(t *testing.T, rng *rand.Rand) {
		cols := 1 + rng.IntN(6)
		src, _ := planted(rng, 1+rng.IntN(6), 1+rng.IntN(5), cols)
		c := oracle.Must(circuit.Parse(src))
		at := func(x *big.Rat) oracle.Matrix {
			return slices.Collect(slices.Chunk(oracle.Evaluate(c, oracle.Vector{x}), cols))
		}
		r := oracle.Must(pit.Rank(t.Context(), c, pit.Options{Seed: new(rng.Uint64())}))
		if want := at(big.NewRat(1000003, 997)).Rank(); r.Rank != want || !r.Plan.Proven {
			t.Fatalf("%s: got %+v, want %d", src, r, want)
		}
		whole := at(new(big.Rat).SetInt(r.Witness.Point[0]))
		minor := make(oracle.Matrix, r.Rank)
		for i, row := range r.Witness.Rows {
			for _, col := range r.Witness.Cols {
				minor[i] = append(minor[i], whole[row][col])
			}
		}
		if modulo(oracle.Vector{minor.Det()}, r.Witness.Prime).IsZero() {
			t.Fatalf("%s: the minor of %+v is zero", src, r.Witness)
		}
	})
}

func TestARankIsPlannedForItsMinors(t *testing.T) {
	c := oracle.Must(circuit.Parse("[x x x; x x x; x x x]"))
	if r := oracle.Must(pit.Rank(t.Context(), c, pit.Options{})); r.Rank != 1 || r.Plan.Bounds.Degree.Cmp(big.NewFloat(3)) != 0 {
		t.Errorf("got %+v", r)
	}
}
