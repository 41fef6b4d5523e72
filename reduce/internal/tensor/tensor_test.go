package tensor

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// edge returns an integer near a place where a word overflows.
func edge(rng *rand.Rand) *big.Rat {
	x := new(big.Int).Lsh(big.NewInt(1), []uint{0, 31, 61, 62, 63, 64}[rng.IntN(6)])
	x.Add(x, big.NewInt(rng.Int64N(3)-1))
	if rng.IntN(2) == 0 {
		x.Neg(x)
	}
	return new(big.Rat).SetInt(x)
}

func TestMapIsExactAtTheEdgeOfAWord(t *testing.T) {
	const n = 3
	oracle.Each(t, 100, func(t *testing.T, rng *rand.Rand) {
		var plain [n][n]*big.Rat
		var μ [n * n * n]*big.Rat
		m := NewMatrix(n, n)
		for at := range n * n {
			plain[at/n][at%n] = edge(rng)
			if w := weight.FromRat(plain[at/n][at%n]); !w.IsZero() {
				m.Set(at/n, at%n, w)
			}
		}
		add := func(b *mta.Builder, at int, x *big.Rat) {
			b.Symbol("f", 2).Add([]mta.State{mta.State(at / n / n), mta.State(at / n % n)}, mta.State(at%n), weight.FromRat(x))
		}
		given, want := mta.NewBuilder(n), mta.NewBuilder(n)
		for at := range μ {
			μ[at] = edge(rng)
			add(given, at, μ[at])
			for to := range μ {
				x := new(big.Rat).Mul(μ[at], plain[at/n/n][to/n/n])
				x.Mul(x, plain[at/n%n][to/n%n])
				add(want, to, x.Mul(x, plain[at%n][to%n]))
			}
		}
		of := func(b *mta.Builder) Tensor { return Of(oracle.Must(b.Build()).Symbols()[0], n) }
		got := oracle.Must(of(given).Map(t.Context(), m, m, Budget{Entries: 100, Work: MaxWork}))
		if !got.IsMultiple(of(want), weight.Int(1)) {
			t.Errorf("got %v, want %v", got.values, of(want).values)
		}
		if _, err := of(given).Map(t.Context(), m, m, Budget{Entries: 1, Work: MaxWork}); !errors.Is(err, limit.ErrExceeded) {
			t.Errorf("past its budget it gives %v", err)
		}
	})
}
