package format_test

import (
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/acit/acit/internal/testkit/need"
	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/format"
)

func sample(name string) string {
	return string(oracle.Must(os.ReadFile(filepath.Join(need.Root(), "testdata", "formats", name))))
}

func read(src string, count int) (*format.File, error) {
	return format.Read(strings.NewReader(src), format.Options{Count: count})
}

func written(write func(io.Writer, *mta.Automaton) error, a *mta.Automaton) (string, error) {
	var out strings.Builder
	err := write(&out, a)
	return out.String(), err
}

// The weights here are worked out from the files, on paper.
func TestEachFormatMeansWhatItSays(t *testing.T) {
	padded := map[string]string{"": "0", "1": "1", "0 1 0": "2", "1 1": "3/2"}
	for _, c := range []struct {
		file    string
		count   int
		weights map[string]string
	}{
		{"names.json", 0, map[string]string{"": "-50", "b": "-300", "é": "-500/3"}},
		{"padded.mpl", 0, padded},
		{"padded.sage", 0, padded},
		{"padded.m", 0, padded},
		{"padded.wl", 0, padded},
		{"less.txt", 0, map[string]string{"0_1 1_0": "1", "1_0 0_1": "0", "1_1": "0"}},
		{"less.txt", 1, map[string]string{"": "0", "101": "5", "0110": "6"}},
		{"runs.timbuk", 0, map[string]string{"a": "0", "f(a, a)": "2", "f(f(a, a))": "2"}},
		{"grammar.rtg", 0, map[string]string{"é": "-1/4", "PRP$": "1/4", "f(é, g(PRP$))": "-1/2", "g(é)": "0"}},
	} {
		a := oracle.Must(read(sample(c.file), c.count)).Automaton
		for src, want := range c.weights {
			if got := oracle.Must(a.Weight(t.Context(), oracle.Must(a.Parse(src)))); got.String() != want {
				t.Errorf("%s: %q weighs %v, want %s", c.file, src, got, want)
			}
		}
	}
}

var oddNames = []string{"a", "0", "-1", "0_1", "x/2", "x/0", "é", `"`, "a b", "\n#", `\`, "M_0", "0_0"}

func TestReadingWhatWasWrittenGivesTheSameAutomaton(t *testing.T) {
	oracle.Each(t, 300, func(t *testing.T, rng *rand.Rand) {
		plain := oracle.Random(rng, oracle.AnyKind(rng))
		for i, j := range rng.Perm(len(oddNames))[:len(plain.Symbols)] {
			if plain.Symbols[i].Name != "" {
				plain.Symbols[i].Name = oddNames[j]
			}
		}
		a, writers := plain.MTA(), []func(io.Writer, *mta.Automaton) error{format.WriteJSON, format.WriteWalnut, format.WriteSage}
		if !a.IsWord() {
			writers = writers[:1]
		}
		for _, write := range writers {
			src := oracle.Must(written(write, a))
			f, err := read(src, 0)
			if err != nil || f.Automaton.States() != plain.N || len(a.Missing(f.Automaton)) > 0 || plain.N < 4 && plain.Minus(oracle.Of(f.Automaton)).Lowest() >= 0 ||
				oracle.Must(written(write, f.Automaton)) != src {
				t.Fatalf("%v in\n%s", err, src)
			}
		}
	})
}

const twoStates = `{"states": ["left", "right"], "final": [1, 0], "symbols": {`

var mistakes = map[string]string{
	"":                                 "1: the file is empty",
	"circ 1\noutput(0)":                "decide it with `pit check`",
	"hello":                            "not an automaton in a known format",
	`{"sates": 1}`:                     `1:2: unknown key "sates"; did you mean "states"?`,
	`{"states": 1, "states": 2}`:       `1:15: the key "states" is repeated`,
	`{"states": 1, "symbols": {}}`:     `the key "final" is missing`,
	`{"version": 2}`:                   "reads version 1",
	`{"states": 1, "final": [1/2]}`:    "quote a fraction",
	twoStates:                          "is the file cut off?",
	twoStates + `"f/2": [[1, 0]]}}`:    `has 1 row, but arity 2 with 2 states needs 4×2`,
	twoStates + `"a": [[1], [1, 0]]}}`: "has 1 weight, and needs 2",
	twoStates + `"f": {"arity": 2, "matrix": [[1, 0]]}}}`:                          "arity 2 with 2 states needs 4×2",
	twoStates + "\n" + `"a": {"transitions": [{"from": ["lfet"], "to": 0}]}}}`:     `2:33: unknown state "lfet"; did you mean "left"?`,
	twoStates + `"a": {"transitions": [{"from": [0], "to": 2}]}}}`:                 "there is no state 2",
	twoStates + `"a": {"transitions": [{"from": [0], "to": 1, "weight": "p"}]}}}`:  `"p" is not listed as a parameter`,
	"v := Vector[row]([1,0]);\nM_0 := Matrix([[1]]);\nw := Vector[column]([0,1]);": "2:8: M_0 is 1×1",
	"v = [1];\nM_0 = [1];": "without the vector w",
	"v = [1];\nM_0 = [1];\nw = [1];\nfor i = 1:3, v = v * M_0; end": "4:1: expected Walnut's closing loop",
	"msd_2\n0 1\n0 -> 0\n* -> 1\n1 0":                               "4:1: several targets",
	"msd_2\n0 1\n2 -> 0":                                            "3:1: 2 is not a digit of tape 1",
	"msd_2\n0 1\n0 -> 5":                                            "the target 5 has no line",
	"Ops\nAutomaton a\nStates\nFinal States\nTransitions\nf(p -> q": `6:5: expected ")"`,
	"s\ns -> t # 2\nt -> s # 0.5\ns -> a":                           "diverges",
	"s\ns -> f(a # 1":                                               "2:10: expected a symbol or a state",
}

func TestMistakesNameTheirPlace(t *testing.T) {
	for src, want := range mistakes {
		if _, err := read(src, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", src, err, want)
		}
	}
}

func TestPaddingThatNeverSettlesIsWarnedOf(t *testing.T) {
	if f := oracle.Must(read(sample("less.txt"), 2)); len(f.Warnings) != 1 {
		t.Errorf("infinitely many n are above i, and the warnings are %q", f.Warnings)
	}
}

// fuzz checks that whatever a reader accepts survives the way through JSON.
func fuzz(f *testing.F, from string, seeds ...string) {
	for _, name := range seeds {
		f.Add(sample(name))
	}
	for src := range mistakes {
		f.Add(src)
	}
	f.Fuzz(func(t *testing.T, src string) {
		file, err := format.Read(strings.NewReader(src), format.Options{From: from, Count: len(src) % 2})
		if err != nil {
			return
		}
		once := oracle.Must(written(format.WriteJSON, file.Automaton))
		if back, err := read(once, 0); err != nil && !strings.Contains(err.Error(), "too many digits") || err == nil && oracle.Must(written(format.WriteJSON, back.Automaton)) != once {
			t.Fatalf("%v in\n%s", err, once)
		}
	})
}

func FuzzJSON(f *testing.F) { fuzz(f, "json", "names.json", "../size.json", "../weather.json") }
func FuzzWalnut(f *testing.F) {
	fuzz(f, "walnut", "padded.mpl", "padded.sage", "padded.m", "padded.wl")
}
func FuzzWalnutAutomaton(f *testing.F) { fuzz(f, "walnut-automaton", "less.txt") }
func FuzzTimbuk(f *testing.F)          { fuzz(f, "timbuk", "runs.timbuk") }
func FuzzTiburon(f *testing.F)         { fuzz(f, "tiburon", "grammar.rtg") }
func FuzzNLTK(f *testing.F)            { fuzz(f, "nltk", "../split.pcfg") }
func FuzzPRISM(f *testing.F)           { fuzz(f, "prism", "../chains/coin.tra") }
func FuzzStorm(f *testing.F)           { fuzz(f, "storm", "../chains/coin-storm.tra") }
func FuzzDRN(f *testing.F)             { fuzz(f, "drn", "../chains/biased.drn") }
func FuzzLabels(f *testing.F) {
	f.Add("0=\"init\" 1=\"a\"\n0: 0 1\n")
	f.Add("#DECLARATION\ninit a\n#END\n0 init a\n")
	f.Fuzz(func(t *testing.T, src string) {
		labels, err := format.ReadLabels(strings.NewReader(src))
		if err != nil {
			return
		}
		read, err := format.Read(strings.NewReader("dtmc\n0 1 1\n"), format.Options{Labels: labels})
		if err == nil && read.Automaton.States() != 2 {
			t.Errorf("labels have changed the chain to %d states", read.Automaton.States())
		}
	})
}
func FuzzAnyFormat(f *testing.F) {
	fuzz(f, "", "names.json", "padded.m", "less.txt", "runs.timbuk", "grammar.rtg")
}
