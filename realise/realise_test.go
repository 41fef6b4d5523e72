package realise_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/realise"
	"github.com/acit/acit/reduce/minimise"
)

func build(rows, cols int, entry func(i, j int) *big.Rat) realise.Matrix {
	m := make(realise.Matrix, rows)
	for i := range m {
		for j := range cols {
			m[i] = append(m[i], entry(i, j))
		}
	}
	return m
}

func times(a, b realise.Matrix, cols int) realise.Matrix {
	return build(len(a), cols, func(i, j int) *big.Rat {
		sum := new(big.Rat)
		for k := range b {
			sum.Add(sum, new(big.Rat).Mul(a[i][k], b[k][j]))
		}
		return sum
	})
}

// markov returns C·Aᵏ·B for k below count.
func markov(s realise.System, count int) (all []realise.Matrix) {
	inputs := len(s.D[0])
	for x := s.B; len(all) < count; x = times(s.A, x, inputs) {
		all = append(all, times(s.C, x, inputs))
	}
	return all
}

func TestMinimalSystemsKeepTheirResponse(t *testing.T) {
	oracle.Each(t, 200, func(t *testing.T, rng *rand.Rand) {
		entry := func(int, int) *big.Rat { return big.NewRat(rng.Int64N(3)/2*(rng.Int64N(7)-3), 1+rng.Int64N(4)) }
		n, m, p := 1+rng.IntN(6), 1+rng.IntN(2), 1+rng.IntN(2)
		s := realise.System{A: build(n, n, entry), B: build(n, m, entry), C: build(p, n, entry), D: build(p, m, entry)}
		want := markov(s, 2*n+1)
		var hankel oracle.Matrix
		for _, row := range build(n*p, n*m, func(i, j int) *big.Rat { return want[i/p+j/m][i%p][j%m] }) {
			hankel = append(hankel, row)
		}
		minimal := oracle.Must(realise.Minimal(t.Context(), s, minimise.Options{}))
		for _, language := range []realise.Language{realise.MATLAB, realise.Julia, realise.NumPy} {
			var text strings.Builder
			if err := minimal.Write(&text, language); err != nil {
				t.Fatal(err)
			}
			back, _, err := realise.Read(t.Context(), strings.NewReader(text.String()), "")
			if err != nil || back.Order() != hankel.Rank() || fmt.Sprint(markov(back, 2*n+1), back.D) != fmt.Sprint(want, s.D) {
				t.Fatalf("the order should be %d, and reading gives %v:\n%s", hankel.Rank(), err, &text)
			}
		}
	})
}

var spellings = map[string]string{
	"%{\nA = 1\n%}\nA = [1 -2 ... more\n; .5 5.]; B = [1_0; 1d1]; C = [1; 2]'; sys = 1":                            "",
	"using ControlSystems\n#= A = 1 =#\nA = [1 -2\n1//2 5]\nB = [10, 1f1]\nC = [1 2]\nD = 0\nsys = ss(A, B, C, D)": "",
	"import numpy as np\nA = np.array([[1, -2],\n [0.5, 5.]], dtype=float)\nB = np.array([10, 10])\n" +
		"C = np.matrix('1 2')\nD = np.zeros((1, 1))": "",
	"A = [1 - 2]; B = 1; C = 1":                        "two readings",
	"A = [1, 2,\n3, 4]; B = 1; C = 1":                  "two readings",
	"% MATLAB\nA = [[1, 2], [3, 4]]; B = 1; C = 1":     "side by side",
	"import numpy\nA = [[1//2]]; B = [[1]]; C = [[1]]": "rounds it down",
	"import numpy\nA = [[1]]; B = A * A; C = [[1]]":    "entrywise",
	"A = [1 2; 3 4]; B = [1; 2; 3]; C = [1 2]":         "B is 3×1",
	"A = k; B = 1; C = 1":                              "no value",
	"A = 1; B = 1":                                     "no line C",
	"A = 1; B = 1; C = 1\nsys = ss(-A, B, C, 0)":       "ss",
}

func TestSpellings(t *testing.T) {
	const want = "{[[1/1 -2/1] [1/2 5/1]] [[10/1] [10/1]] [[1/1 2/1]] [[0/1]]}"
	for src, refusal := range spellings {
		s, _, err := realise.Read(t.Context(), strings.NewReader(src), "")
		if refusal == "" && (err != nil || fmt.Sprint(s) != want) || refusal != "" && !strings.Contains(fmt.Sprint(err), refusal) {
			t.Errorf("%s\ngives %v, %v", src, s, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for src := range spellings {
		f.Add(src)
	}
	f.Fuzz(func(t *testing.T, src string) {
		if s, _, err := realise.Read(t.Context(), strings.NewReader(src), ""); err == nil && len(s.B) != s.Order() {
			t.Errorf("A and B do not fit in %v", s)
		}
	})
}
