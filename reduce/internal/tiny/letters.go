package tiny

import (
	"math/rand/v2"
	"slices"

	"github.com/acit/acit/internal/par"
	"github.com/acit/acit/reduce/internal/sparse"
	"github.com/acit/acit/reduce/mta"
)

// letters is the transitions of an automaton, by the state to which a step leads.
type letters struct {
	count int
	into  [][]term
	kinds []kind // the factor of a term is that of its kind; the first is zero
}

// A kind is a letter with one of its weights.
type kind struct{ letter, weight int32 }

func newLetters(a *mta.Automaton, backward bool) *letters {
	l := &letters{count: len(a.Symbols()), into: make([][]term, a.States()), kinds: []kind{{}}}
	known := map[kind]int32{}
	for letter, s := range a.Symbols() {
		if s.Arity != 1 {
			continue
		}
		for t := range s.Transitions() {
			k := kind{int32(letter), int32(sparse.Residue(Prime, t.Weight))}
			if known[k] == 0 {
				known[k] = int32(len(l.kinds))
				l.kinds = append(l.kinds, k)
			}
			from, to := t.From[0], t.To
			if backward {
				from, to = to, from
			}
			l.into[to] = append(l.into[to], term{int32(from), known[k]})
		}
	}
	for q, terms := range l.into {
		if len(terms)%2 == 1 {
			l.into[q] = append(terms, term{})
		}
	}
	return l
}

func random(rng *rand.Rand) int16 { return int16(rng.Int32N(Prime) - half) }

// step replaces each row by its image under a random combination of the letters, of its own.
func (l *letters) step(team *par.Team, rng *rand.Rand, m matrix) {
	seed := rng.Uint64()
	team.Split(padded(m.rows)/lanes, func(lo, hi int) {
		x, y := make([]vector, m.cols), make([]vector, m.cols)
		for strip := lo; strip < hi; strip++ {
			rows := m.slice(strip*lanes, min((strip+1)*lanes, m.rows))
			for i := range rows.rows {
				for q, entry := range rows.row(i)[:m.cols] {
					x[q][i] = entry
				}
			}
			factors := l.factors(rand.New(rand.NewPCG(seed, uint64(strip))))
			clear(y)
			for q, terms := range l.into {
				for some := range slices.Chunk(terms, maxTerms) {
					mix(&y[q], x, factors, some)
				}
			}
			for i := range rows.rows {
				row := rows.row(i)[:m.cols]
				for q := range row {
					row[q] = y[q][i]
				}
			}
		}
	})
}

func (l *letters) factors(rng *rand.Rand) []vector {
	ofLetter := make([]vector, l.count)
	for letter := range ofLetter {
		for j := range lanes {
			ofLetter[letter][j] = random(rng)
		}
	}
	factors := make([]vector, len(l.kinds))
	for i, k := range l.kinds {
		for j, r := range ofLetter[k.letter] {
			factors[i][j] = centred(int32(r) * k.weight)
		}
	}
	return factors
}
