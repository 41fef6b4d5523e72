package weight_test

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/reduce/mta/weight"
)

func TestArithmeticAroundTheEdgesOfAWord(t *testing.T) {
	edges := []int64{0, 1, -1, 3, 1 << 31, -1 << 31, 3037000500, 1 << 62, math.MaxInt64, math.MinInt64 + 1, math.MinInt64}
	for _, m := range edges {
		for _, n := range edges {
			v, w, x, y := weight.Int(m), weight.Int(n), big.NewRat(m, 1), big.NewRat(n, 1)
			if !v.Add(w).Equal(weight.FromRat(new(big.Rat).Add(x, y))) || v.Mul(w).Rat().Cmp(new(big.Rat).Mul(x, y)) != 0 || v.Equal(w) != (m == n) {
				t.Errorf("%d and %d give the sum %v and the product %v", m, n, v.Add(w), v.Mul(w))
			}
		}
	}
}

var weights = map[string]string{
	"0.1":                   "1/10",
	"−2/3":                  "-2/3",
	"1e-3":                  "1/1000",
	"010":                   "10",
	"(p + q)^2 - (p - q)^2": "4*p*q",
	"(1 - p)/2":             "1/2 - 1/2*p",
	"2^-2":                  "1/4",
	"1/0":                   "division by zero",
	"1/p":                   "only polynomials",
	"0x10":                  "16",
	"1 # 2":                 "cannot hold",
	"p^10001":               "past the limit",
	"9^9^9":                 "too large",
	"(a+b+c+d+e+f+g)^100":   "too many terms",
}

func TestParse(t *testing.T) {
	for src, want := range weights {
		if w, err := weight.Parse(src); err == nil && w.String() != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, %v; want %s", src, w, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, src := range []string{"-2/3", "1e-3", "(1 - p)^2*q/.5"} {
		f.Add(src)
	}
	f.Fuzz(func(t *testing.T, src string) {
		if w, err := weight.Parse(src); err == nil && len(w.String()) < 1000 && !oracle.Must(weight.Parse(w.String())).Equal(w) {
			t.Fatalf("%v does not read back", w)
		}
	})
}

func TestPowersAgreeWithRepeatedProducts(t *testing.T) {
	for _, base := range []string{"1 - p", "p + q", "p^2*q/3 - 2*q*r", "p - 2*p^2 + p^5/7", "1 + p + q"} {
		factor := oracle.Must(weight.Parse(base))
		want := weight.Int(1)
		for e := range 9 {
			if got := oracle.Must(weight.Parse(fmt.Sprintf("(%s)^%d", base, e))); got.String() != want.String() {
				t.Errorf("(%s)^%d = %v, want %v", base, e, got, want)
			}
			want = want.Mul(factor)
		}
	}
	if terms := oracle.Must(weight.Parse("(1-p)^10000")).Terms(); len(terms) != 10001 {
		t.Errorf("the highest degree gives %d terms", len(terms))
	}
}
