package pit_test

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/testkit/need"
	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/pit"
)

func verdict(t *testing.T, c *circuit.Circuit, field string) pit.Verdict {
	t.Helper()
	return oracle.Must(pit.Check(t.Context(), oracle.Must(c.Coordinates()), pit.Options{Field: field, Seed: new(uint64(1))})).Verdict
}

// polynomial returns a random expression, which Singular reads too.
func polynomial(rng *rand.Rand, depth int, names ...string) string {
	if depth == 0 {
		if rng.IntN(4) == 0 {
			return strconv.Itoa(1 + rng.IntN(4))
		}
		return names[rng.IntN(len(names))]
	}
	return fmt.Sprintf("(%s %c %s)", polynomial(rng, depth-1, names...), "+-**"[rng.IntN(4)], polynomial(rng, depth-1, names...))
}

// singular returns the value of each expression in a ring, after some statements.
func singular(t *testing.T, setup string, expressions ...string) (values []string) {
	script := setup + "short = 0;\n"
	for _, e := range expressions {
		script += fmt.Sprintf("print(\"=\" + string(%s));\n", e)
	}
	cmd := exec.CommandContext(t.Context(), "Singular", "-q")
	cmd.Stdin = strings.NewReader(script)
	output := string(oracle.Must(cmd.Output()))
	for line := range strings.Lines(output) {
		if value, ok := strings.CutPrefix(strings.TrimSpace(line), "="); ok {
			values = append(values, value)
		}
	}
	if len(values) != len(expressions) {
		t.Fatalf("Singular says\n%s", output)
	}
	return values
}

// An expression equals its normal form, and that of a near miss only if Singular says so.
func TestRelationsAndCharacteristicsAgreeWithSingular(t *testing.T) {
	need.Tools(t, "Singular")
	oracle.Each(t, 40, func(t *testing.T, rng *rand.Rand) {
		field := []string{"", "", "2", "3", "7", "32003"}[rng.IntN(6)]
		relations := []string{
			fmt.Sprintf("y^%d = %s", 2+rng.IntN(2), polynomial(rng, 2, "x", "a")),
			fmt.Sprintf("z^2 = %s", polynomial(rng, 1, "x", "y")),
		}[:rng.IntN(3)]
		ideal := "0"
		for _, relation := range relations {
			ideal += ", " + strings.Replace(relation, "=", "-", 1)
		}
		f := polynomial(rng, 4, "x", "y", "z", "a")
		near := strings.Replace(f, "+", "-", 1)
		setup := fmt.Sprintf("ring r = %s, (z, y, x, a), lp;\nideal i = std(ideal(%s));\n", cmp.Or(field, "0"), ideal)
		forms := singular(t, setup, "reduce(poly("+f+"), i)", "reduce(poly("+near+"), i)")
		for i, left := range []string{f, near} {
			c := oracle.Must(oracle.Must(circuit.Parse(left + " == " + forms[0])).Assuming(relations...))
			if got := verdict(t, c, field); (got == pit.Zero) != (forms[i] == forms[0]) || got == pit.Unproven {
				t.Fatalf("%s == %s with %q over %q is %v", left, forms[0], relations, field, got)
			}
		}
	})
}

// The sum of two points on a curve lies on it, and so on.
func TestDivisionAndRootsUnderRelations(t *testing.T) {
	const curve = "assume y1^2 = x1^3 + a x1 + b\nassume y2^2 = x2^3 + a x2 + b\n" +
		"l = (y2 - y1)/(x2 - x1)\nx3 = l^2 - x1 - x2\ny3 = l*(x1 - x3) - y1\n"
	for src, want := range map[string]pit.Verdict{
		curve + "output(y3^2 == x3^3 + a x3 + b)":                                         pit.Zero,
		curve + "output(y3^2 == x3^3 + a x3 - b)":                                         pit.Nonzero,
		"assume y^2 = (1 - x^2)/(1 - d x^2)\nx^2 + y^2 == 1 + d x^2 y^2":                  pit.Zero,
		"assume y^2 = 1/x\nassume z^3 = 1/(y + 1)\nz^6 (1 + 2y + 1/x) == 1":               pit.Zero,
		"assume y^2 = 1/x\nassume z^3 = 1/(y + 1)\nz^6 (1 + 2y + x) == 1":                 pit.Nonzero,
		"assume y^2 = x^2\ny == x":                                                        pit.Nonzero,
		"assume y^2 = x^2\n(y - x)/(y + x)":                                               pit.Zero, // where it is defined, y = x
		"f = y^4\nassume y^2 = x\noutput(det([f y; y 1]) == x^2 - x)":                     pit.Zero,
		"sqrt(12)*sqrt(1/3) == 2, sqrt(-2)*sqrt(-8) == -4, sqrt(10)*sqrt(15) == 5sqrt(6)": pit.Zero,
		"(sqrt(2) + sqrt(3))^2 == 5 + 2sqrt(6), 1/(sqrt(2) - 1) == sqrt(2) + 1":           pit.Zero,
		"sqrt(2)*sqrt(3) == -sqrt(6)":                                                     pit.Nonzero,
		"sqrt(-2)*sqrt(-3) == sqrt(6)":                                                    pit.Nonzero,
	} {
		c := oracle.Must(circuit.Read(t.Context(), strings.NewReader(src)))
		var saved strings.Builder
		if err := c.Write(&saved); err != nil {
			t.Fatal(err)
		}
		for _, c := range []*circuit.Circuit{c, oracle.Must(circuit.Read(t.Context(), strings.NewReader(saved.String())))} {
			if got := verdict(t, c, ""); got != want {
				t.Errorf("%s\nis %v", src, got)
			}
		}
		if _, err := c.Flatten(t.Context()); err == nil {
			t.Errorf("%s\nlost its relations", src)
		}
	}
	c := oracle.Must(oracle.Must(circuit.Parse("1/(y - x) + 1/(y + x)")).Assuming("y^2 = x^2"))
	if _, err := pit.Check(t.Context(), oracle.Must(c.Coordinates()), pit.Options{}); !errors.As(err, new(*pit.DivisorError)) {
		t.Errorf("divisors whose product is zero give %v", err)
	}
}

func TestProductsOfRootsAgreeWithFloats(t *testing.T) {
	oracle.Each(t, 100, func(t *testing.T, rng *rand.Rand) {
		var sides [2]string
		var values [2]complex128
		for i := range sides {
			a, b := rng.IntN(15)-2, []int{1, 2, 8, 18, -2}[rng.IntN(5)]
			sides[i] = fmt.Sprintf("sqrt(%d)*sqrt(%d)", a, b)
			values[i] = cmplx.Sqrt(complex(float64(a), 0)) * cmplx.Sqrt(complex(float64(b), 0))
			if i == 0 && rng.IntN(2) == 0 {
				sides[1] = fmt.Sprintf("sqrt(%d)", a*b)
				values[1] = cmplx.Sqrt(complex(float64(a*b), 0))
				break
			}
		}
		src := sides[0] + " == " + sides[1]
		if got := verdict(t, oracle.Must(circuit.Parse(src)), ""); (got == pit.Zero) != (cmplx.Abs(values[0]-values[1]) < 1e-9) {
			t.Fatalf("%s is %v", src, got)
		}
	})
}

// words expands a scalar circuit in variables of one letter that do not commute.
func words(c *circuit.Circuit, r circuit.Ref) map[string]int64 {
	g := c.Gate(r)
	if g.Op == circuit.Const {
		return map[string]int64{"": c.Value(r).Int64()}
	}
	if g.Op == circuit.Var {
		return map[string]int64{c.Vars()[c.VarIndex(r)]: 1}
	}
	left, right := words(c, g.A), words(c, g.B)
	product := map[string]int64{}
	for v, y := range right {
		if g.Op != circuit.Mul {
			left[v] += map[circuit.Op]int64{circuit.Add: y, circuit.Sub: -y}[g.Op]
			continue
		}
		for u, x := range left {
			product[u+v] += x * y
		}
	}
	if g.Op == circuit.Mul {
		return product
	}
	return left
}

func TestNoncommutativeAgreesWithTheExpansionIntoWords(t *testing.T) {
	ask := func(src, field string) pit.Verdict {
		c, _, err := oracle.Must(circuit.Parse(src)).Noncommutative(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return verdict(t, c, field)
	}
	oracle.Each(t, 100, func(t *testing.T, rng *rand.Rand) {
		f := polynomial(rng, 3, "a", "b", "c")
		c := oracle.Must(circuit.Parse(f))
		expansion := words(c, c.Outputs()[0].Gate)
		right, reversed := "0", "0"
		symmetric := true
		for _, word := range slices.Sorted(maps.Keys(expansion)) {
			letters := strings.Split(word, "")
			right += fmt.Sprintf(" + (%d) %s", expansion[word], strings.Join(letters, " "))
			slices.Reverse(letters)
			reversed += fmt.Sprintf(" + (%d) %s", expansion[word], strings.Join(letters, " "))
			symmetric = symmetric && expansion[strings.Join(letters, "")] == expansion[word]
		}
		if ask(f+" == "+right, []string{"", "2"}[rng.IntN(2)]) != pit.Zero || (ask(f+" == "+reversed, "") == pit.Zero) != symmetric {
			t.Fatalf("%s is not %s", f, right)
		}
	})
	for src, want := range map[string]pit.Verdict{
		"[a b]*c == [a*c, b*c], c*[a b] == [c*a, c*b], a/2 + a/2 == a": pit.Zero,
		"transpose([a b])*[a b] == [a*a, a*b; b*a, b*b]":               pit.Zero,
		"(a b - b a)^2 c == c (a b - b a)^2":                           pit.Nonzero, // Hall's identity of 2×2 matrices
	} {
		if got := ask(src, ""); got != want {
			t.Errorf("%s is %v", src, got)
		}
	}
}

func TestAWitnessInAnExtensionIsReproduced(t *testing.T) {
	for _, p := range []string{"2", "3", "251", "2^61 - 1"} {
		// The polynomial vanishes on all of F_p.
		c := oracle.Must(circuit.Parse(fmt.Sprintf("(x^(%s) - x)/(y + 1)", p)))
		w := oracle.Must(pit.Check(t.Context(), c, pit.Options{Field: p})).Witness
		at := pit.Point{new(big.Rat).SetInt(w.Point[0]), new(big.Rat).SetInt(w.Point[1])}
		v := oracle.Must(pit.EvalExtension(t.Context(), c, w.Prime, w.Degree, []pit.Point{at}, pit.Options{}))
		if w.Degree < 2 || w.Value.Sign() == 0 || entries(v[0])[0].Num().Cmp(w.Value) != 0 {
			t.Errorf("over %s: %+v gives %v", p, w, v)
		}
	}
}
