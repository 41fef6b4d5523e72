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

func (c *chainRules) add(upper, lower mta.State, w *big.Rat, at int) {
	*c = append(*c, chainRule{upper, lower, w, at})
}

// closure returns, for each state x, the total weight of the nonempty chains
// from each s down to x. The sums must converge absolutely.
func (c chainRules) closure(cur *cursor) chainMatrix {
	signed, sizes, at := chainMatrix{}, chainMatrix{}, map[mta.State]int{}
	for _, u := range c {
		signed.add(u.lower, u.upper, u.weight)
		sizes.add(u.lower, u.upper, new(big.Rat).Abs(u.weight))
		at[u.lower] = u.at
	}
	if sizes.close(cur, at); !slices.ContainsFunc(c, func(u chainRule) bool { return u.weight.Sign() < 0 }) {
		return sizes
	}
	signed.close(cur, at)
	return signed
}

// close replaces m by m + m² + …, by Kleene's algorithm: it admits one state at
// a time as a way through, where a loop of weight w counts 1/(1 − w).
func (m chainMatrix) close(cur *cursor, at map[mta.State]int) {
	into := map[mta.State][]mta.State{}
	for i, row := range m {
		for j := range row {
			into[j] = append(into[j], i)
		}
	}
	work := 0.0
	for _, k := range slices.Sorted(maps.Keys(m)) {
		star := big.NewRat(1, 1)
		if loop := m[k][k]; loop != nil && star.Sub(star, loop).Sign() <= 0 {
			cur.failf(at[k], "this chain rule lies on loops of total weight %s, so their sum diverges", loop.RatString())
		}
		work += float64(len(into[k]) * len(m[k]) * (1 + star.Num().BitLen()/64))
		if cur.fail(at[k], limit.Check("steps in summing chain rules", work, maxChainWork)); cur.err != nil {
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
