package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/mta"
)

// ReorderTapes puts the tapes of a Walnut automaton in another order. order lists the
// old tapes, from 1: with 2, 1, the letter 0_1 becomes 1_0.
func (f *File) ReorderTapes(order []int) error {
	sorted := slices.Sorted(slices.Values(order))
	for i := range max(len(order), len(f.Tapes)) {
		if len(order) != len(f.Tapes) || sorted[i] != i+1 {
			return fmt.Errorf("the automaton has %s left, and the order must list each once, from 1", text.Plural(len(f.Tapes), "tape"))
		}
	}
	reordered := func(parts []string) []string {
		out := make([]string, len(order))
		for i, old := range order {
			out[i] = parts[old-1]
		}
		return out
	}

	a := f.Automaton
	letters := slices.Clone(a.Symbols()[1:])
	digits := map[string][]int{}
	for i, s := range letters {
		letters[i].Name = strings.Join(reordered(strings.Split(s.Name, "_")), "_")
		digits[letters[i].Name], _ = digitsOfLetter(letters[i].Name)
	}
	slices.SortFunc(letters, func(s, t mta.Symbol) int { return slices.Compare(digits[s.Name], digits[t.Name]) })
	b := mta.NewBuilder(0)
	for _, name := range a.StateNames() {
		b.State(name)
	}
	fill := func(table *mta.Table, s mta.Symbol) {
		for t := range s.Transitions() {
			table.Add(t.From, t.To, t.Weight)
		}
	}
	fill(b.Initial(), a.Symbols()[0])
	for _, s := range letters {
		fill(b.Symbol(s.Name, 1), s)
	}
	fill(b.Final(), a.Final())
	var err error
	f.Automaton, err = b.Build()
	f.Tapes = reordered(f.Tapes)
	return err
}

// digitsOfLetter reads a letter such as 0_-1.
func digitsOfLetter(letter string) (digits []int, ok bool) {
	for part := range strings.SplitSeq(letter, "_") {
		d, err := strconv.Atoi(part)
		if err != nil || strconv.Itoa(d) != part {
			return nil, false
		}
		digits = append(digits, d)
	}
	return digits, true
}
