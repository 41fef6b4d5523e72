//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
)

// dfao runs the whole published jobs, from Walnut's file to Walnut's file.
func (b *bench) dfao() {
	if !b.hasLarge() {
		return
	}
	for _, c := range []struct {
		name, states, target string
		published            float64
	}{{"fib", "19133", "", 16}, {"tri", "920930", "≥ 500×, 2 GiB", (15*60 + 44) * 60}} {
		m := b.run(difference+" && mta dfao --numeration msd_%[1]s difference.json -o dfao.txt 2> log", c.name)
		b.agree(c.name, b.run("grep -cv -e '->' -e '^$' -e msd dfao.txt && rm dfao.txt").output, c.states)
		row(fmt.Sprintf("`mta dfao`, the whole job: `occ_%s`, %s states", c.name, c.states), m.String(),
			"published: "+seconds(c.published)+" on 96 threads", c.published/m.seconds, c.target)
	}
}

func (b *bench) families() {
	for _, arguments := range []string{"vandermonde -n 30", "cayley-hamilton -n 8", "amitsur-levitzki -n 3", "tutte -n 200"} {
		m := b.median("pit gen %s | pit check", arguments)
		row("`pit gen "+arguments+"`, checked", m.String(), "a second", 1/m.seconds, "≥ 1×")
	}
}

// linear shows how time and memory grow with the transitions.
func (b *bench) linear() {
	var runs [2][2]measure
	for i, n := range []int{100_000, 1_000_000} {
		rng := rand.New(rand.NewPCG(1, 1))
		same := make([]int, n)
		next := make([]int, n)
		targets := [][]int{make([]int, n), make([]int, n)}
		var final []int
		for q := range n {
			same[q] = q
			next[q] = (q + 1) % n
			targets[0][q] = rng.IntN(n)
			targets[1][q] = rng.IntN(n)
			if rng.IntN(2) == 0 {
				final = append(final, q)
			}
		}
		b.write("cycle.json", deterministic([][]int{next}, []int{0}, same))
		b.write("a.json", deterministic(targets, final, same))
		b.write("b.json", deterministic(targets, final, rng.Perm(n)))
		runs[i] = [2]measure{b.median("mta dim cycle.json"), b.median("mta equiv a.json b.json")}
		b.agree("the cycle", runs[i][0].output, strconv.Itoa(n))
	}
	for i, name := range []string{"`mta dim`: a cycle", "`mta equiv`: a random deterministic automaton, renumbered"} {
		small, large := runs[0][i], runs[1][i]
		row(name+", 1,000,000 states", large.String(), "100,000 states: "+small.String(), large.seconds/small.seconds,
			"about 10×, 2 GiB")
	}
}

// deterministic writes an automaton that starts in state 0, with each state q numbered name[q].
func deterministic(targets [][]int, final, name []int) string {
	var out strings.Builder
	separator := func(i int) string { return ","[:min(i, 1)] }
	fmt.Fprintf(&out, `{"states":%d,"initial":{"%d":1},"final":{`, len(name), name[0])
	for i, q := range final {
		fmt.Fprintf(&out, `%s"%d":1`, separator(i), name[q])
	}
	out.WriteString(`},"symbols":{`)
	for letter, next := range targets {
		fmt.Fprintf(&out, `%s"%d":{"transitions":[`, separator(letter), letter)
		for q, to := range next {
			fmt.Fprintf(&out, `%s{"from":[%d],"to":%d}`, separator(q), name[q], name[to])
		}
		out.WriteString("]}")
	}
	return out.String() + "}}"
}
