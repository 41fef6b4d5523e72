package mag

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestSumsRoundUpAndStayClose(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	bounds, exact := []Bound{1, 3}, []*big.Int{big.NewInt(1), big.NewInt(3)}
	for n := 2; n < 4000; n++ {
		i, j := n-1, n-1-rng.IntN(2)*rng.IntN(min(n, 90))
		bounds, exact = append(bounds, Add(bounds[i], bounds[j])), append(exact, new(big.Int).Add(exact[i], exact[j]))
		if got := bounds[n].Float(); got.Cmp(new(big.Float).SetInt(exact[n])) < 0 || FloatLog2(got) > 1.05*float64(exact[n].BitLen()) {
			t.Fatalf("step %d: %s for a number of %d bits", n, Text(got), exact[n].BitLen())
		}
		if Max(bounds[n], bounds[j]) != bounds[n] || LogSum(Log2(exact[i]), Log2(exact[j])) < Bound(exact[n].BitLen()-1) {
			t.Fatalf("step %d: Max or LogSum is too small", n)
		}
	}
	if exact[len(exact)-1].BitLen() < 2000 {
		t.Fatal("the test stayed in the range of floats")
	}
}
