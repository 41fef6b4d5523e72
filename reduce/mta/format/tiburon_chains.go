package format

import (
	"maps"
	"math/big"
	"slices"

	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/reduce/mta"
)

// maxChainWork bounds the products in summing chains, which can be cubic.
const maxChainWork = 1 << 21

// A chainMatrix holds a weight for pairs of states, by row.
type chainMatrix map[mta.State]map[mta.State]*big.Rat

func (m chainMatrix) add(i, j mta.State, w *big.Rat) {
	if m[i] == nil {
		m[i] = map[mta.State]*big.Rat{}
	}
	if old := m[i][j]; old != nil {
		w = new(big.Rat).Add(old, w)
	}
	m[i][j] = w
}

// chainRules are the rules s -> x between states.
type chainRules []chainRule

type chainRule struct {
	upper, lower mta.State
	weight       *big.Rat
	at           int
}

// closure returns, for each state x, the total weight of the nonempty chains
// from each s down to x. The sums must converge absolutely.
func (c chainRules) closure(cur *cursor) chainMatrix {
	signed, sizes := chainMatrix{}, chainMatrix{}
	at := map[mta.State]int{}
	for _, u := range c {
		signed.add(u.lower, u.upper, u.weight)
		sizes.add(u.lower, u.upper, new(big.Rat).Abs(u.weight))
		at[u.lower] = u.at
	}
	sizes.checkWork(cur, at)
	sizes.close(cur, at)
	if !slices.ContainsFunc(c, func(u chainRule) bool { return u.weight.Sign() < 0 }) {
		return sizes
	}
	signed.close(cur, at)
	return signed
}

// checkWork refuses a closure that would take too long. It goes through the steps of
// close with the sizes of the numbers in their place, which is far quicker.
func (m chainMatrix) checkWork(cur *cursor, at map[mta.State]int) {
	const wordBits = 64
	bits := map[mta.State]map[mta.State]int{}
	own := map[mta.State]int{} // the size of a state's own rules
	for i, row := range m {
		bits[i] = map[mta.State]int{}
		for j, w := range row {
			bits[i][j] = max(w.Num().BitLen(), w.Denom().BitLen())
			own[i] = max(own[i], bits[i][j])
		}
	}
	into := m.columns()
	work := 0.0
	minor := 0 // every entry is a quotient of minors on the states admitted so far
	for _, k := range slices.Sorted(maps.Keys(m)) {
		minor += own[k]
		loop := bits[k][k]
		work += float64(len(into[k]) * len(bits[k]) * (1 + loop/wordBits))
		cur.fail(at[k], limit.Check("steps in summing chain rules", work, maxChainWork))
		if cur.err != nil {
			return
		}
		for _, i := range into[k] {
			row := bits[i]
			there := row[k] + loop
			for j, onward := range bits[k] {
				old, ok := row[j]
				if !ok {
					into[j] = append(into[j], i)
				}
				row[j] = min(minor, max(old, there+onward))
			}
		}
	}
}

// columns returns the rows that have an entry in each column.
func (m chainMatrix) columns() map[mta.State][]mta.State {
	into := map[mta.State][]mta.State{}
	for i, row := range m {
		for j := range row {
			into[j] = append(into[j], i)
		}
	}
	return into
}

// close replaces m by m + m² + …, by Kleene's algorithm: it admits one state at
// a time as a way through, where a loop of weight w counts 1/(1 − w).
func (m chainMatrix) close(cur *cursor, at map[mta.State]int) {
	into := m.columns()
	for _, k := range slices.Sorted(maps.Keys(m)) {
		star := big.NewRat(1, 1)
		if loop := m[k][k]; loop != nil {
			star.Sub(star, loop)
		}
		if star.Sign() <= 0 {
			cur.failf(at[k], "this chain rule lies on loops of total weight %s, so their sum diverges", m[k][k].RatString())
		}
		if cur.err != nil {
			return
		}
		onward := maps.Clone(m[k])
		for _, i := range into[k] {
			there := new(big.Rat).Quo(m[i][k], star)
			for j, w := range onward {
				if m[i][j] == nil {
					into[j] = append(into[j], i)
				}
				m.add(i, j, new(big.Rat).Mul(there, w))
			}
		}
	}
}
