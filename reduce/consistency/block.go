package consistency

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/acit/acit/reduce/internal/hankel"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

const (
	// minBlockRows is the size of sample from which exact elimination takes noticeable time.
	minBlockRows = 64
	// maxBlockPrefixes bounds the prefixes or contexts that are looked at.
	maxBlockPrefixes = 1 << 12
)

// byBlock settles a sample that holds a full Hankel block, modulo primes. For any other the
// outcome is Undecided.
func (s *Sample) byBlock(ctx context.Context, n int) (Result, error) {
	if len(s.rows) < minBlockRows {
		return Result{}, nil
	}
	solve := s.treeBlock
	if s.isWords() {
		solve = s.wordBlock
	}
	a, rank, err := solve(ctx, n)
	switch {
	case rank > n:
		return Result{Outcome: Impossible, Reason: blockOfRank(rank)}, nil
	case a == nil:
		return Result{}, err
	default:
		return s.check(ctx, a)
	}
}

// wordBlock returns the rank of a block, with its automaton if it is full and of order at most n.
func (s *Sample) wordBlock(ctx context.Context, n int) (a *mta.Automaton, rank int, err error) {
	table := s.table()
	b, err := table.Find(ctx, n)
	rank = len(b.Pivots)
	if err != nil || !b.Closed {
		return nil, rank, err
	}
	var α []weight.Weight
	for _, suffix := range b.Columns {
		x := table.Column(suffix)[0]
		if x == nil {
			return nil, rank, nil
		}
		α = append(α, weight.FromRat(x))
	}
	μ, err := table.Solve(ctx, b)
	if err != nil {
		return nil, rank, err
	}
	var letters []string
	for _, σ := range s.symbols[1:] {
		letters = append(letters, σ.Name)
	}
	a, err = hankel.Automaton(α, letters, μ)
	return a, rank, err
}

func blockOfRank(rank int) string {
	return fmt.Sprintf("the sample holds a Hankel block of rank %d", rank)
}

// table has a row for each prefix, the empty one first. In a sample of words that is node
// and symbol 0, and letter i is symbol i + 1.
func (s *Sample) table() hankel.Words {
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
	return hankel.Words{Rows: len(prefixes), Letters: len(s.symbols) - 1, Column: column}
}
