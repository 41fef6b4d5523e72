package dfao_test

import (
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/internal/prime"
	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/reduce/dfao"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// finite returns an automaton whose letters each send a state to plus or minus another, so
// that α has a finite orbit.
func finite(rng *rand.Rand) *mta.Automaton {
	n := rng.IntN(5)
	b := mta.NewBuilder(n)
	number := func() weight.Weight { return weight.FromRat(big.NewRat(rng.Int64N(4)-1, 1+rng.Int64N(2))) }
	initial := b.Initial()
	for q := range mta.State(n) {
		initial.Add(nil, q, number())
		b.Final().Add(nil, q, number())
	}
	for _, letter := range []string{"0", "1", "2"}[:1+rng.IntN(3)] {
		table := b.Symbol(letter, 1)
		for q := range mta.State(n) {
			table.Add([]mta.State{q}, mta.State(rng.IntN(n)), weight.Int([]int64{1, 1, 1, -1, 0}[rng.IntN(5)]))
		}
	}
	return oracle.Must(b.Build())
}

// A state is what a word weighs before every word shorter than n, found exactly.
func TestAgreesWithAnEnumerationOfExactVectors(t *testing.T) {
	oracle.Each(t, 150, func(t *testing.T, rng *rand.Rand) {
		a := finite(rng)
		d := oracle.Must(dfao.Build(t.Context(), a, dfao.Options{Seed: new(rng.Uint64())}))
		suffixes := [][]string{nil}
		for i := 0; i < len(suffixes) && len(suffixes[i]) < a.States()-1; i++ {
			for _, letter := range d.Letters {
				suffixes = append(suffixes, append(slices.Clone(suffixes[i]), letter))
			}
		}
		weigh := func(word []string) weight.Weight { return oracle.Must(a.Weight(t.Context(), mta.Word(word...))) }
		var firstWords [][]string
		states := map[string]mta.State{}
		stateOf := func(word []string) mta.State {
			var future string
			for _, suffix := range suffixes {
				future += weigh(slices.Concat(word, suffix)).String() + " "
			}
			if _, ok := states[future]; !ok {
				states[future] = mta.State(len(firstWords))
				firstWords = append(firstWords, word)
			}
			return states[future]
		}
		for q := stateOf(nil); int(q) < len(firstWords); q++ {
			for i, letter := range d.Letters {
				if next := stateOf(append(slices.Clone(firstWords[q]), letter)); d.Next(q, i) != next || !d.Outputs[q].Equal(weigh(firstWords[q])) {
					t.Fatalf("state %d, letter %s", q, letter)
				}
			}
		}
		if len(d.Outputs) != len(firstWords) || d.ErrorLog2 > -64 {
			t.Fatalf("%d states for %d, with the error %v", len(d.Outputs), len(firstWords), d.ErrorLog2)
		}
	})
}

// The two letters lead to vectors that differ by the very prime that names the states.
func TestACollisionOfNamesIsExposed(t *testing.T) {
	seed := uint64(1)
	p := oracle.Must(prime.Plan{Bits: field.LimbBits}.Draw(t.Context(), prime.Source{Seed: seed}.Stream(0)))
	b := mta.NewBuilder(2)
	b.Initial().Add(nil, 0, weight.Int(1))
	b.Final().Add(nil, 1, weight.Int(1))
	b.Symbol("0", 1).Add([]mta.State{0}, 1, weight.Int(1))
	b.Symbol("1", 1).Add([]mta.State{0}, 1, weight.Int(1+p.Int64()))
	if d := oracle.Must(dfao.Build(t.Context(), oracle.Must(b.Build()), dfao.Options{Seed: &seed})); len(d.Outputs) != 4 {
		t.Errorf("got the outputs %v", d.Outputs)
	}
}

// Changing the sign of every other state sends the same series the general way.
func TestRefinementAgreesWithTheGeneralSearch(t *testing.T) {
	oracle.Each(t, 300, func(t *testing.T, rng *rand.Rand) {
		n := 1 + rng.IntN(40)
		plain := mta.NewBuilder(n)
		signed := mta.NewBuilder(n)
		sign := func(q int) int64 { return int64(1 - q%2*2) }
		plain.Initial().Add(nil, 0, weight.Int(1))
		signed.Initial().Add(nil, 0, weight.Int(1))
		for q := range n {
			output := rng.Int64N(8) / 6
			plain.Final().Add(nil, mta.State(q), weight.Int(output))
			signed.Final().Add(nil, mta.State(q), weight.Int(output*sign(q)))
			for _, letter := range []string{"0", "1"} {
				to := rng.IntN(n)
				w := rng.Int64N(8)
				plain.Symbol(letter, 1).Add([]mta.State{mta.State(q)}, mta.State(to), weight.Int(min(w, 1)))
				signed.Symbol(letter, 1).Add([]mta.State{mta.State(q)}, mta.State(to), weight.Int(min(w, 1)*sign(q)*sign(to)))
			}
		}
		var texts [2]strings.Builder
		for i, b := range []*mta.Builder{plain, signed} {
			d := oracle.Must(dfao.Build(t.Context(), oracle.Must(b.Build()), dfao.Options{}))
			if err := d.WriteWalnut(&texts[i], []string{"msd_2"}); err != nil {
				t.Fatal(err)
			}
			if d.WriteWalnut(io.Discard, []string{"msd_3"}) == nil {
				t.Fatal("an automaton without the digit 2 is written for base 3")
			}
		}
		if texts[0].String() != texts[1].String() {
			t.Fatalf("got\n%s\nwant\n%s", &texts[0], &texts[1])
		}
	})
}

// A long cycle passes the point at which the search looks for growth, and has none.
func TestALongPeriodIsNotTakenForGrowth(t *testing.T) {
	b := mta.NewBuilder(2 + 3 + 5 + 7 + 11)
	first := mta.State(0)
	for i, length := range []mta.State{2, 3, 5, 7, 11} {
		b.Initial().Add(nil, first, weight.Int(1))
		b.Final().Add(nil, first, weight.Int(1<<i))
		for q := range length {
			b.Symbol("0", 1).Add([]mta.State{first + q}, first+(q+1)%length, weight.Int(1))
		}
		first += length
	}
	if d := oracle.Must(dfao.Build(t.Context(), oracle.Must(b.Build()), dfao.Options{})); len(d.Outputs) != 2310 {
		t.Errorf("got %d states", len(d.Outputs))
	}
}
