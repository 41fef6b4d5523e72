//go:build unix

package e2e

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// A dialect is how the users of one tool type. Each field is a format.
type dialect struct {
	name                     string
	product, power, fraction string
	matrix, matrixProduct    string // of order 2
	determinant, equation    string
}

var dialects = []dialect{
	{"MATLAB", "%s*%s", "%s^%d", "%d/%d", "[%s, %s; %s, %s]", "%s*%s", "det(%s)", "%s == %s"},
	{"MATLAB, by entries", "%s.*%s", "%s.^%d", "%d./%d", "[%s %s; %s %s]", "%s*%s", "det(%s)", "%s == %s"},
	{"Julia", "%s*%s", "%s^%d", "%d//%d", "[%s %s; %s %s]", "%s*%s", "det(%s)", "%s == %s"},
	{"SymPy", "%s*%s", "%s**%d", "Rational(%d, %d)", "Matrix([[%s, %s], [%s, %s]])", "%s*%s", "%s.det()", "Eq(%s, %s)"},
	{"Mathematica", "%s %s", "%s^%d", "%d/%d", "{{%s, %s}, {%s, %s}}", "%s.%s", "Det[%s]", "%s == %s"},
	{"Maple", "%s*%s", "%s^%d", "%d/%d", "Matrix([[%s, %s], [%s, %s]])", "%s . %s", "Determinant(%s)", "%s = %s"},
	{"FORM", "%s*%s", "%s^%d", "%d/%d", "", "", "", "%s - %s;"},
	{"Fortran", "%s*%s", "%s**%d", "%d.0d0/%d.0d0", "", "", "", "%s == %s"},
}

// A spelt expression has its text in some dialect, and one that means only one thing.
type spelt struct{ text, plain string }

func spell(format, plainFormat string, parts ...spelt) spelt {
	var texts, plains []any
	for _, p := range parts {
		texts = append(texts, p.text)
		plains = append(plains, p.plain)
	}
	return spelt{fmt.Sprintf(format, texts...), fmt.Sprintf(plainFormat, plains...)}
}

func (d dialect) scalar(rng *rand.Rand, depth int) spelt {
	if depth == 0 {
		if rng.IntN(3) > 0 {
			name := []string{"x", "y", "z"}[rng.IntN(3)]
			return spelt{name, name}
		}
		p, q := 1+rng.IntN(9), 1+rng.IntN(4)
		return spelt{"(" + fmt.Sprintf(d.fraction, p, q) + ")", fmt.Sprintf("(%d/%d)", p, q)}
	}
	left, right := d.scalar(rng, depth-1), d.scalar(rng, rng.IntN(depth))
	switch rng.IntN(5) {
	case 0:
		return spell("(%s + %s)", "(%s + %s)", left, right)
	case 1:
		return spell("(-%s - %s)", "(0 - %s - %s)", left, right)
	case 2:
		k := 2 + rng.IntN(2)
		return spelt{"(-" + fmt.Sprintf(d.power, left.text, k) + ")", fmt.Sprintf("(0 - (%s^%d))", left.plain, k)}
	default:
		return spell("("+d.product+")", "(%s*%s)", left, right)
	}
}

func (d dialect) expression(rng *rand.Rand) spelt {
	if d.matrix == "" || rng.IntN(2) == 0 {
		return d.scalar(rng, 3)
	}
	matrix := func() spelt {
		return spell(d.matrix, "[%s, %s; %s, %s]", d.scalar(rng, 1), d.scalar(rng, 0), d.scalar(rng, 0), d.scalar(rng, 1))
	}
	if rng.IntN(2) == 0 {
		return spell(d.determinant, "matdet(%s)", matrix())
	}
	return spell(d.determinant, "matdet(%s)", spell("("+d.matrixProduct+")", "(%s*%s)", matrix(), matrix()))
}

// PARI/GP expands each expression. Equated with that expansion it is true, and with one more it is false.
func TestNoSpellingGetsAWrongVerdictInSilence(t *testing.T) {
	needTools(t, "| gp")
	s, rng := newShell(t), rand.New(rand.NewPCG(19, 2))
	for _, d := range dialects {
		var all []spelt
		var script strings.Builder
		for range 25 {
			e := d.expression(rng)
			all = append(all, e)
			fmt.Fprintf(&script, "print(%s);\n", e.plain)
		}
		s.write("expand.gp", script.String())
		expansions := strings.Split(strings.TrimSpace(s.exits(0, "gp -q < expand.gp").stdout), "\n")
		if len(expansions) != len(all) {
			t.Fatalf("PARI/GP gave %q", expansions)
		}
		answered := 0
		for i, e := range all {
			want := rng.IntN(2) // the exit status, and what is added
			equation := fmt.Sprintf(d.equation, e.text, fmt.Sprintf("(%s + %d)", expansions[i], want))
			got := s.run("pit check -e '" + equation + "'")
			if got.status == want {
				answered++
			} else if got.status != 2 && !strings.Contains(got.stderr, "warning") {
				t.Errorf("%s: %s gives %v", d.name, equation, got)
			}
		}
		if answered == 0 && d.name != "Fortran" { // whose d0 only draws a warning
			t.Errorf("nothing in the spelling of %s was answered", d.name)
		}
	}
}
