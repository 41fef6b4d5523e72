package consistency

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/acit/acit/reduce/internal/hankel"
	"github.com/acit/acit/reduce/mta/weight"
)

const (
	// minBlockRows is the size of sample from which exact elimination takes noticeable time.
	minBlockRows = 64
	// maxBlockPrefixes bounds the rows of the Hankel matrix that are looked at, shortest first.
	maxBlockPrefixes = 1 << 12
)

// byBlock settles a sample of words that holds a full Hankel block, modulo primes. For any
// other the outcome is Undecided.
func (s *Sample) byBlock(ctx context.Context, n int) (Result, error) {
	if !s.isWords() || len(s.rows) < minBlockRows {
		return Result{}, nil
	}
	b, err := hankel.Find(ctx, s.table(), n)
	switch {
	case err != nil:
		return Result{}, err
	case len(b.Prefixes) > n:
		return Result{Outcome: Impossible, Reason: blockOfRank(len(b.Prefixes))}, nil
	case !b.Closed:
		return Result{}, nil
	}
	var α []weight.Weight
	for _, suffix := range b.Suffixes {
		x := b.Column(suffix)[0]
		if x == nil {
			return Result{}, nil
		}
		α = append(α, weight.FromRat(x))
	}
	μ, err := b.Solve(ctx)
	if err != nil {
		return Result{}, err
	}
	var letters []string
	for _, σ := range s.symbols[1:] {
		letters = append(letters, σ.Name)
	}
	a, err := hankel.Automaton(α, letters, μ)
	if err != nil {
		return Result{}, err
	}
	return s.check(ctx, a)
}

func blockOfRank(rank int) string {
	return fmt.Sprintf("the sample holds a Hankel block of rank %d", rank)
}

// table has a row for each prefix, the empty one first. In a sample of words that is node
// and symbol 0, and letter i is symbol i + 1.
func (s *Sample) table() hankel.Table {
	type step struct{ node, letter int }
	after := map[step]int{}
	lengths := make([]int, len(s.nodes))
	prefixes := []int{0}
	for i := 1; i < len(s.nodes); i++ {
		before := s.nodes[i].children[0]
		after[step{before, s.nodes[i].symbol - 1}] = i
		lengths[i] = lengths[before] + 1
		prefixes = append(prefixes, i)
	}
	slices.SortStableFunc(prefixes, func(i, j int) int { return lengths[i] - lengths[j] })
	prefixes = prefixes[:min(len(prefixes), maxBlockPrefixes)]

	column := func(suffix []int) []*big.Rat {
		weights := make([]*big.Rat, len(prefixes))
		for i, node := range prefixes {
			known := true
			for j := 0; j < len(suffix) && known; j++ {
				node, known = after[step{node, suffix[j]}]
			}
			if row, isRow := s.rowOf[node]; known && isRow {
				weights[i] = s.rows[row].weight
			}
		}
		return weights
	}
	return hankel.Table{Rows: len(prefixes), Letters: len(s.symbols) - 1, Column: column}
}
