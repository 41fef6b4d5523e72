package mta_test

import (
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

func TestWeightsOfDifferencesAndProducts(t *testing.T) {
	oracle.Each(t, 200, func(t *testing.T, rng *rand.Rand) {
		kind := oracle.AnyKind(rng)
		a := oracle.Random(rng, kind)
		b := a.Like(rng, kind)
		difference, product := oracle.Must(mta.Difference(a.MTA(), b.MTA())), oracle.Must(mta.Product(t.Context(), a.MTA(), b.MTA()))
		for height := range 4 {
			tree := a.RandomTree(rng, height)
			x, y := a.Weight(tree), b.Weight(tree)
			for m, want := range map[*mta.Automaton]*big.Rat{a.MTA(): x, difference: new(big.Rat).Sub(x, y), product: new(big.Rat).Mul(x, y)} {
				if got := oracle.Must(m.Weight(t.Context(), a.Nodes(tree))); got.Rat().Cmp(want) != 0 {
					t.Fatalf("%v weighs %v on %d states, want %v", a.Nodes(tree), got, m.States(), want)
				}
			}
		}
	})
}

func TestBuilderRefusesMistakes(t *testing.T) {
	one := weight.Int(1)
	for want, mistake := range map[string]func(b *mta.Builder){
		"no state 2":        func(b *mta.Builder) { b.Final().Add(nil, 2, one) },
		"has arity 2":       func(b *mta.Builder) { b.Symbol("f", 2).Add([]mta.State{0}, 0, one) },
		`did you mean "pp"`: func(b *mta.Builder) { b.Final().Add(nil, 0, weight.Parameter("pq")) },
		"only unary":        func(b *mta.Builder) { b.Initial(); b.Symbol("f", 2) },
		"needs a name":      func(b *mta.Builder) { b.Symbol("", 1) },
	} {
		b := mta.NewBuilder(2, "pp")
		mistake(b)
		if _, err := b.Build(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTreesAndWordsAsText(t *testing.T) {
	for src, want := range map[string]string{
		"t = f(a, a); f(t, t)": "f(f(a, a), f(a, a))",
		` "a b" ( x() ) ; `:    `"a b"(x)`,
		"f(a":                  `1:4: expected "," or ")", found nothing more`,
		"f(a) b":               `1:6: expected the end of the tree, found "b"`,
	} {
		tree, err := mta.ParseTree(src)
		if tree.String() != want && (err == nil || err.Error() != want) {
			t.Errorf("%q gives %v, %v; want %s", src, tree, err, want)
		}
	}
	for _, word := range []mta.Tree{mta.Word(), mta.Word("ab"), mta.Word("a", "é"), mta.Word(" "), mta.Word(`"`, "0_-1")} {
		for _, together := range []bool{false, true} {
			if back, err := mta.ParseWord(word.Text(together), together); err != nil || !reflect.DeepEqual(back, word) {
				t.Errorf("%s reads back as %v, %v", word.Text(together), back, err)
			}
		}
	}
}

func FuzzParseTree(f *testing.F) {
	f.Add(`t = f(a, "b c"); g(t, t(), é)`)
	f.Add(`0 1 "x y"`)
	f.Fuzz(func(t *testing.T, src string) {
		for _, parse := range []func(string) (mta.Tree, error){mta.ParseTree, func(s string) (mta.Tree, error) { return mta.ParseWord(s, false) }} {
			if tree, err := parse(src); err == nil {
				if back, err := parse(tree.String()); err != nil || back.String() != tree.String() {
					t.Fatalf("%v reads back as %v, %v", tree, back, err)
				}
			}
		}
	})
}
