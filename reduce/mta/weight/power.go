package weight

import (
	"maps"
	"math/big"
	"slices"

	"github.com/acit/acit/internal/limit"
)

// maxPowerBits bounds all the coefficients of a power together. It admits (1 − p)^10000.
const maxPowerBits = 1 << 28

// pow returns w^e, for e ≥ 0. It fails as TryMul does.
func (w Weight) pow(e *big.Int) (power Weight, err error) {
	terms := w.Terms()
	onALine := len(terms) == 2 || len(terms) > 2 && len(w.Parameters()) == 1
	if onALine && e.IsInt64() && e.Int64() > 2 && e.Int64() <= int64(limit.Degree/w.Degree()) {
		return powerOnALine(terms, int(e.Int64()))
	}
	power = Int(1)
	for i := e.BitLen() - 1; i >= 0 && err == nil; i-- {
		power, err = power.TryMul(power)
		if err == nil && e.Bit(i) == 1 {
			power, err = power.TryMul(w)
		}
	}
	return power, err
}

// powerOnALine raises terms whose monomials are m·t^i, for one m and one t: a binomial,
// or a polynomial in one parameter. Squaring would multiply all pairs of terms. Instead,
// g = f^e has f·g′ = e·f′·g, which gives each coefficient from the few before it
// (J. C. P. Miller's recurrence).
func powerOnALine(f []Term, e int) (Weight, error) {
	steps := []int{0, 1} // the i of each term
	if len(f) > 2 {
		steps = make([]int, len(f))
		for j, t := range f {
			steps[j] = degree(t) - degree(f[0])
		}
	}
	span := steps[len(steps)-1]
	size := float64(e) * float64(bits(f)+len(f)/2) * float64(e*span+1) * float64(len(f)-1)
	if size > maxPowerBits {
		return Weight{}, limit.Errorf("the power is too large to write: its coefficients pass the limit of %d bits", maxPowerBits)
	}
	lowest, err := FromRat(f[0].Coefficient).pow(big.NewInt(int64(e)))
	if err != nil {
		return Weight{}, err
	}
	g := []Term{{lowest.Rat(), between(f[0], f[len(f)-1], e, 0, span)}}
	for k := 1; k <= e*span; k++ {
		sum := new(big.Rat)
		for j := 1; j < len(f) && steps[j] <= k; j++ {
			i := steps[j]
			x := big.NewRat(int64(e*i-(k-i)), int64(k))
			x.Mul(x, f[j].Coefficient)
			x.Quo(x, f[0].Coefficient)
			sum.Add(sum, x.Mul(x, g[k-i].Coefficient))
		}
		g = append(g, Term{sum, between(f[0], f[len(f)-1], e, k, span)})
	}
	slices.SortFunc(g, compare)
	return fromSorted(g), nil
}

// between returns the monomial first^e·t^k, where last = first·t^span.
func between(first, last Term, e, k, span int) (powers []Power) {
	exponents := map[string]int{}
	for _, p := range first.Powers {
		exponents[p.Parameter] += p.Exponent * (e*span - k)
	}
	for _, p := range last.Powers {
		exponents[p.Parameter] += p.Exponent * k
	}
	for _, name := range slices.Sorted(maps.Keys(exponents)) {
		if exponents[name] > 0 {
			powers = append(powers, Power{name, exponents[name] / span})
		}
	}
	return powers
}
