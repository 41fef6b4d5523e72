package consistency_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/acit/acit/internal/testkit/need"
	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/reduce/consistency"
	"github.com/acit/acit/reduce/minimise"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/gen"
)

const fibonacci = "word,weight\n,0\na,1\na a,1\na a a,2\na a a a,3\na a a a a,5\n"

func sample(src string) *consistency.Sample {
	return oracle.Must(consistency.ReadSample(strings.NewReader(src)))
}

func gadget(t *testing.T, system string) *consistency.Sample {
	var csv strings.Builder
	if err := oracle.Must(consistency.Gadget(t.Context(), oracle.Must(consistency.ReadSystem(strings.NewReader(system))))).WriteCSV(&csv); err != nil {
		t.Fatal(err)
	}
	return sample(csv.String())
}

func expect(t *testing.T, s *consistency.Sample, n int, want consistency.Outcome) *mta.Automaton {
	t.Helper()
	r, err := consistency.Fit(t.Context(), s, n, consistency.Options{Timeout: time.Minute})
	if err != nil || r.Outcome != want || want == consistency.Fitted && r.Automaton.States() > n {
		t.Fatalf("%d states: got %+v, %v; want outcome %d", n, r, err, want)
	}
	return r.Automaton
}

func weigh(t *testing.T, a *mta.Automaton, word string) string {
	return oracle.Must(a.Weight(t.Context(), oracle.Must(mta.ParseWord(word, false)))).String()
}

func TestLinearAlgebraAloneSettlesFullSamples(t *testing.T) {
	t.Setenv("PATH", "")
	if next := weigh(t, expect(t, sample(fibonacci), 2, consistency.Fitted), "a a a a a a"); next != "8" {
		t.Errorf("the next term is %s", next)
	}
	expect(t, sample(fibonacci), 1, consistency.Impossible)
	expect(t, sample(fibonacci), 1000, consistency.Fitted)
	expect(t, &consistency.Sample{}, 0, consistency.Fitted)
	expect(t, gadget(t, "2*x = 3"), 3, consistency.Fitted)
	expect(t, gadget(t, "x = 3\nx = 4"), 3, consistency.Impossible)
	expect(t, gadget(t, "x^2 = 4"), 3, consistency.NoSolver)

	oracle.Each(t, 60, func(t *testing.T, rng *rand.Rand) {
		a, s := oracle.Random(rng, oracle.Kind{States: 3, Words: true}), &consistency.Sample{}
		for _, word := range a.Trees(2 * a.N) {
			if err := s.Add(a.Nodes(word), a.Weight(word)); err != nil {
				t.Fatal(err)
			}
		}
		if d := a.Dimension(); d > 0 {
			expect(t, s, d-1, consistency.Impossible)
			if a.Minus(oracle.Of(expect(t, s, d, consistency.Fitted))).Lowest() >= 0 {
				t.Fatal("words shorter than 2n determine the series, and this is another")
			}
		}
	})
}

// The blocks of these samples need not have ε for a row or a column.
func TestASampleOfAnAutomatonIsNeverImpossible(t *testing.T) {
	need.Tools(t, "z3")
	oracle.Each(t, 60, func(t *testing.T, rng *rand.Rand) {
		a, s := oracle.Random(rng, oracle.Kind{States: 2, Arity: 2}), &consistency.Sample{}
		if rng.IntN(2) == 0 {
			a = oracle.Random(rng, oracle.Kind{States: 2, Words: true})
		}
		var trees []*oracle.Tree
		for range rng.IntN(12) {
			tree := a.RandomTree(rng, 1+rng.IntN(3))
			if trees = append(trees, tree); s.Add(a.Nodes(tree), a.Weight(tree)) != nil {
				t.Fatal("contradictory")
			}
		}
		r := oracle.Must(consistency.Fit(t.Context(), s, a.N, consistency.Options{Timeout: 300 * time.Millisecond}))
		if r.Outcome == consistency.Impossible {
			t.Fatal(r.Reason)
		}
		for i := 0; i < len(trees) && r.Outcome == consistency.Fitted; i++ {
			if fitted := oracle.Of(r.Automaton); fitted.Weight(first(fitted.Tree(a.Nodes(trees[i])))).Cmp(a.Weight(trees[i])) != 0 {
				t.Fatalf("%v has another weight", a.Nodes(trees[i]))
			}
		}
	})
}

func first(t *oracle.Tree, _ int) *oracle.Tree { return t }

func TestGadgets(t *testing.T) {
	need.Tools(t, "z3")
	for system, roots := range map[string]string{
		"x^2 - 4 = 0": "2 -2", "x*y = 6\nx + y = 5": "2 3", "x^2 = 1\nx != 1": "-1", "x^2 = 2 or 3*x = 1 or x^2 = -1": "1/3", "(x^2 - 3)*(x - 7) == 0": "7",
	} {
		if x := weigh(t, expect(t, gadget(t, system), 3, consistency.Fitted), "s x_x t"); !strings.Contains(" "+roots+" ", " "+x+" ") {
			t.Errorf("%q: x = %s", system, x)
		}
	}
	expect(t, gadget(t, "x^2 + 1 = 0"), 3, consistency.Impossible)
	expect(t, gadget(t, "x^2 - 4 = 0"), 2, consistency.Impossible)
	expect(t, gadget(t, "x^2 - 2 = 0"), 3, consistency.Irrational)
	expect(t, sample("word\tweight\n\t1\na a\t2\n"), 1, consistency.Irrational)
	if r := oracle.Must(consistency.Fit(t.Context(), gadget(t, "x^2 = 4"), 3, consistency.Options{Timeout: 1})); r.Outcome != consistency.TimedOut {
		t.Errorf("got %+v in a nanosecond", r)
	}
}

func TestZ3ReadsTheSentence(t *testing.T) {
	need.Tools(t, "z3")
	for _, c := range []struct {
		sample *consistency.Sample
		n      int
		want   string
	}{
		{sample(fibonacci), 2, "sat"},
		{sample(fibonacci), 1, "unsat"},
		{sample("tree,weight\n\"\"\"\\n(assert false)\"\"\",1\n"), 1, "sat"},
		{gadget(t, "x^2 = 2"), 3, "sat"},
		{gadget(t, "x^2 = -2"), 3, "unsat"},
	} {
		var script strings.Builder
		if err := consistency.WriteSentence(t.Context(), &script, c.sample, c.n); err != nil {
			t.Fatal(err)
		}
		z3 := exec.CommandContext(t.Context(), "z3", "-in")
		z3.Stdin = strings.NewReader(script.String())
		if got, err := z3.Output(); strings.TrimSpace(string(got)) != c.want {
			t.Errorf("got %s, %v; want %s for\n%s", got, err, c.want, &script)
		}
	}
}

func TestMistakesNameTheirPlace(t *testing.T) {
	for src, want := range map[string]string{
		fibonacci + "a  a,1.0\na a,2": `9: contradictory rows: "a a" weighs 2 here and 1 on line 4`,
		"wrod,weight\n":               `1: there is no column "word"`,
		"word;weight\na;1,234":        "2: column \"weight\": \"1,234\" is ambiguous",
		"tree,weight\nf(a, a),1":      "2: 3 cells under a header of 2; quote",
		"a,1\n":                       "1: expected a header line",
	} {
		if _, err := consistency.ReadSample(strings.NewReader(src)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", src, err, want)
		}
	}
	for src, want := range map[string]string{"x = 1\nx = 2 or y = 3 +": "2:17: expected a number", "x^2 - 2": `1:8: expected "="`, "x <= 1": "1:3: expected an operator"} {
		if _, err := consistency.ReadSystem(strings.NewReader(src)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", src, err, want)
		}
	}
	if (&consistency.Sample{}).Add(mta.Tree{{Symbol: "f", Children: []int{0}}}, new(big.Rat)) == nil {
		t.Error("a node is its own child")
	}
}

func FuzzReadSample(f *testing.F) {
	f.Add(fibonacci)
	f.Add("Title\nWeight;Tree\n0,5;f(a, a)\n;\n")
	f.Fuzz(func(t *testing.T, src string) {
		if s, err := consistency.ReadSample(strings.NewReader(src)); err == nil {
			var once, twice strings.Builder
			if s.WriteCSV(&once) != nil || sample(once.String()).WriteCSV(&twice) != nil || once.String() != twice.String() {
				t.Fatalf("wrote\n%s\nand then\n%s", &once, &twice)
			}
		}
	})
}

func FuzzReadSystem(f *testing.F) {
	f.Add("x^2 = 2 or (y)or(z_1 ≠ 1) # or\nx*y == 1/2")
	f.Add("x != 0 or y = 1")
	f.Fuzz(func(t *testing.T, src string) {
		if system, err := consistency.ReadSystem(strings.NewReader(src)); err == nil && len(system) == 0 {
			t.Fatal("an empty system")
		}
	})
}

func TestALargeSampleIsSettledByItsBlock(t *testing.T) {
	oracle.Each(t, 20, func(t *testing.T, rng *rand.Rand) {
		n := 1 + rng.IntN(4)
		a := oracle.Must(gen.Random(t.Context(), gen.Options{States: n + 1, Dimension: n, Arities: []int{1, 1}, Seed: rng.Uint64()}))
		sample, spoilt := &consistency.Sample{}, &consistency.Sample{}
		const words = 1 << 9
		for _, i := range rng.Perm(words - 1) {
			word := mta.Word(strings.Split(strings.NewReplacer("0", "a", "1", "b").Replace(strconv.FormatInt(int64(i+1), 2)[1:]), "")...)
			w := oracle.Must(a.Weight(t.Context(), word)).Rat()
			wrong := new(big.Rat).Add(w, big.NewRat(int64((i+2)/words), 1)) // on the last word alone
			if err := errors.Join(sample.Add(word, w), spoilt.Add(word, wrong)); err != nil {
				t.Fatal(err)
			}
		}
		fit := func(s *consistency.Sample, n int) consistency.Result {
			return oracle.Must(consistency.Fit(t.Context(), s, n, consistency.Options{}))
		}
		r := fit(sample, n)
		if r.Outcome != consistency.Fitted || oracle.Must(minimise.Equivalent(t.Context(), a, r.Automaton, minimise.Options{})).Witness != nil {
			t.Fatalf("got %+v", r)
		}
		if fit(sample, n-1).Outcome != consistency.Impossible || fit(spoilt, n).Outcome != consistency.Impossible {
			t.Fatal("too few states, or a wrong row, are not refuted")
		}
	})
}
