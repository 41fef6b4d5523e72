package guess_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/reduce/guess"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/gen"
	"github.com/acit/acit/reduce/mta/weight"
)

func termsOf(first, last int64, a func(n int64) int64) (terms []guess.Term) {
	for n := first; n <= last; n++ {
		terms = append(terms, guess.Term{Index: n, Value: big.NewRat(a(n), 1)})
	}
	return terms
}

func ones(n int64) int64 { return int64(bits.OnesCount64(uint64(n))) }

func word(n int64, base int) mta.Tree {
	if base == 0 {
		return mta.Word(slices.Repeat([]string{"a"}, int(n))...)
	}
	return mta.Word(strings.Split("00"+strconv.FormatInt(n, base), "")...)
}

func TestKnownSequences(t *testing.T) {
	for name, c := range map[string]struct {
		a                  func(int64) int64
		base, states       int
		first, last, holes int64
	}{
		"ones":                  {ones, 2, 2, 0, 40, 0},
		"ones from 1":           {ones, 2, 2, 1, 40, 0},
		"ones from 9":           {ones, 2, 2, 9, 90, 0},
		"ones with gaps":        {ones, 2, 2, 0, 90, 7},
		"ruler, which has no 0": {func(n int64) int64 { return 1 + int64(bits.TrailingZeros64(uint64(n))) }, 2, 3, 1, 40, 0},
		"squares in base 3":     {func(n int64) int64 { return n * n }, 3, 3, 0, 100, 0},
		"squares":               {func(n int64) int64 { return n * n }, 0, 3, 0, 6, 0},
		"squares with gaps":     {func(n int64) int64 { return n * n }, 0, 3, 1, 40, 11},
		"an odd first term":     {func(n int64) int64 { return max(n, 9-7*n) }, 0, 4, 1, 12, 0},
		"zeros":                 {func(int64) int64 { return 0 }, 0, 0, 1, 3, 0},
	} {
		terms := slices.DeleteFunc(termsOf(c.first, c.last, c.a), func(t guess.Term) bool { return c.holes > 0 && t.Index%c.holes == 2 })
		g, err := guess.Find(t.Context(), terms, c.base)
		if err != nil || g.Automaton.States() != c.states || g.Next.Value.Cmp(big.NewRat(c.a(g.Next.Index), 1)) != 0 {
			t.Errorf("%s: got %+v, %v", name, g, err)
			continue
		}
		for n := c.first; n < 3*c.last; n++ {
			if got := oracle.Must(g.Automaton.Weight(t.Context(), word(n, c.base))); !got.Equal(weight.Int(c.a(n))) {
				t.Errorf("%s: a(%d) is %v", name, n, got)
			}
		}
	}
}

func TestARandomRecurrenceNeedsTwiceItsOrderAndOneMore(t *testing.T) {
	oracle.Each(t, 100, func(t *testing.T, rng *rand.Rand) {
		order := 1 + rng.IntN(6)
		a := oracle.Must(gen.Random(t.Context(), gen.Options{States: order, Dimension: order, Arities: []int{1}, Seed: rng.Uint64()}))
		terms := termsOf(0, int64(2*order), func(n int64) int64 { return oracle.Must(a.Weight(t.Context(), word(n, 0))).Rat().Num().Int64() })
		g := oracle.Must(guess.Find(t.Context(), terms, 0))
		if g.Confirming != 1 || g.Automaton.States() != order || oracle.Of(a).Minus(oracle.Of(g.Automaton)).Lowest() >= 0 {
			t.Fatalf("got %+v", g)
		}
		if _, err := guess.Find(t.Context(), terms[:2*order], 0); !errors.Is(err, guess.ErrTooFewTerms) {
			t.Fatalf("with none to spare: %v", err)
		}
	})
}

func TestThePrimesHaveNoGuess(t *testing.T) {
	var primes []guess.Term
	for p := int64(2); len(primes) < 1000; p++ {
		if big.NewInt(p).ProbablyPrime(0) {
			primes = append(primes, guess.Term{Index: int64(len(primes) + 1), Value: big.NewRat(p, 1)})
		}
	}
	for _, base := range []int{0, 2, 3, 10} {
		for _, n := range []int{12, 25, 64, 101, 1000} {
			if g, err := guess.Find(t.Context(), primes[:n], base); !errors.Is(err, guess.ErrTooFewTerms) {
				t.Errorf("%d in base %d: got %+v, %v", n, base, g, err)
			}
		}
	}
}

var files = map[string]string{
	"1, -2, 3":                      "0:1 1:-2 2:3",
	"[1,2,\n3,4, ...]":              "0:1 1:2 2:3 3:4",
	"1\n1/2\n":                      "0:1 1:1/2",
	"1 2 4 8":                       "0:1 1:2 2:4 3:8",
	"# A000001\n1 5\n\n3\t−7 # x\n": "1:5 3:-7",
	"n,a(n)\n\"1\",\"5\"\n4,6\n":    "1:5 4:6",
	"1;5\n2;6\n":                    "1:5 2:6",
	"1 5\n2 6\n3":                   "3: expected an index and a value",
	"1 5\n1 6":                      "2: the index 1 follows 1",
	"1,2\n4,8":                      "2: this is ambiguous",
	"1\n20\n1,300":                  "3: \"1,300\" is ambiguous",
	"1, 2,, 4":                      "1: a term is missing",
	"1, two":                        "1: expected a number",
	"# nothing":                     "1: expected the terms",
}

func TestReadTerms(t *testing.T) {
	for src, want := range files {
		terms, _, err := guess.ReadTerms(strings.NewReader(src))
		var got []string
		for _, term := range terms {
			got = append(got, fmt.Sprint(term.Index, ":", term.Value.RatString()))
		}
		if err != nil && !strings.HasPrefix(err.Error(), want) || err == nil && strings.Join(got, " ") != want {
			t.Errorf("%q: got %v, %v", src, got, err)
		}
	}
}

// Whatever is guessed gives every term.
func FuzzTerms(f *testing.F) {
	for src := range files {
		f.Add(src)
	}
	f.Add("1 0\n2 1\n3 0\n4 1\n5 0\n6 1\n7 0\n9 0\n10 1\n11 0")
	f.Fuzz(func(t *testing.T, src string) {
		terms, _, err := guess.ReadTerms(strings.NewReader(src))
		if err != nil || len(src) > 200 {
			return
		}
		base := 2 * (len(src) % 2)
		g, err := guess.Find(t.Context(), terms, base)
		for i := 0; err == nil && i < len(terms); i++ {
			got, err := g.Automaton.Weight(t.Context(), word(terms[i].Index-g.Origin, base))
			if err == nil && got.Rat().Cmp(terms[i].Value) != 0 {
				t.Fatalf("term %d is %v", i, got)
			}
		}
	})
}
