package expand_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/acit/acit"
	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/testkit/need"
	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/pit"
	"github.com/acit/acit/pit/expand"
)

func expanded(t *testing.T, src string, o expand.Options) (string, error) {
	r, err := expand.Expand(t.Context(), oracle.Must(circuit.Parse(src)), o)
	if err != nil {
		return "", err
	}
	if r.Check.Verdict != pit.Zero {
		t.Errorf("%s is unproven", src)
	}
	return r.Text(0), nil
}

func TestExpansions(t *testing.T) {
	for _, c := range []struct {
		src, want string
		o         expand.Options
	}{
		{src: "(x+y+z+w+1)^60 - (x+y+z+w+1)^30*(1+w+z+y+x)^30 + x*y^2 - 3/7", want: "x*y^2 - 3/7"},
		{src: "x - x", want: "0"},
		{src: "2^200/3", want: "1606938044258990275541962092341162602522202993782792835301376/3"},
		{src: "(x^3 - y^3)/(x - y)", want: "x^2 + x*y + y^2"},
		{src: "(x^(3*2^28) - 1)*(y + 1)", want: "x^805306368*y + x^805306368 - y - 1"},
		{src: "[x, 1; 0, y]^2", want: "[x^2, x + y; 0, y^2]"},
		{src: "(x + y)^4", want: "x^4 + y^4", o: expand.Options{Options: pit.Options{Field: "2"}}},
		{src: "(x - y/2)^2 + 1", want: "x^2 - 1/2*x*y + 1/4*y^2 - 1/2*y*x + 1", o: expand.Options{Noncommutative: true}},
		{src: "[a, b; b, a]*[b; 1]", want: "[(a*b + b); (b^2 + a)]", o: expand.Options{Noncommutative: true}},
	} {
		if got, err := expanded(t, c.src, c.o); got != c.want {
			t.Errorf("%s gives %s, %v", c.src, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, src := range []string{"(x+y+z+w+1)^60", "x^(2^40) - 1"} {
		if _, err := expanded(t, src, expand.Options{MaxTerms: 100}); !errors.Is(err, acit.ErrLimit) {
			t.Errorf("%s gives %v", src, err)
		}
	}
	if _, err := expanded(t, "(x^2 + 1)/x", expand.Options{}); err == nil || !strings.Contains(err.Error(), "not a polynomial") {
		t.Errorf("got %v", err)
	}
}

// PARI/GP multiplies out. It must find each result equal, and with as many terms.
func TestExpansionsAgreeWithGP(t *testing.T) {
	need.Tools(t, "gp")
	const cases = 100
	script := `terms(f) = if(type(f) == "t_POL", vecsum(apply(terms, Vec(f))), f != 0);` + "\n"
	rng := rand.New(rand.NewPCG(2, 4))
	for range cases {
		src := oracle.RandomFormula(rng, 5, "x", "y", "z").String()
		r := oracle.Must(expand.Expand(t.Context(), oracle.Must(circuit.Parse(src)), expand.Options{}))
		script += fmt.Sprintf("f = %s; print(f == %s && terms(f) == %d)\n", src, r.Text(0), len(r.Outputs[0][0][0]))
	}
	cmd := exec.CommandContext(t.Context(), "gp", "-q")
	cmd.Stdin = strings.NewReader(script)
	if output := string(oracle.Must(cmd.Output())); !strings.HasSuffix(output, strings.Repeat("1\n", cases)) {
		t.Errorf("gp says %s", output)
	}
}

func TestWordsAgreeWithMultiplyingOut(t *testing.T) {
	oracle.Each(t, 60, func(t *testing.T, rng *rand.Rand) {
		f := oracle.RandomFormula(rng, 3, "x", "y")
		r := oracle.Must(expand.Expand(t.Context(), oracle.Must(circuit.Parse(f.String())), expand.Options{Noncommutative: true}))
		want := f.Words()
		for _, term := range r.Outputs[0][0][0] {
			word := ""
			for _, u := range term.Powers {
				word += strings.Repeat(r.Vars[u.Var], int(u.Exponent))
			}
			if want[word] == nil || want[word].Cmp(term.Coefficient) != 0 {
				t.Fatalf("%v has %v on %s", f, term.Coefficient, word)
			}
		}
		if len(r.Outputs[0][0][0]) != len(want) {
			t.Fatalf("%v gives %s", f, r.Text(0))
		}
	})
}
