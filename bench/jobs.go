//go:build unix

package main

import (
	"fmt"
	"strconv"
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
		b.run("deterministic %d", n)
		runs[i] = [2]measure{b.median("mta dim cycle.json"), b.median("mta equiv a.json b.json")}
		b.agree("the cycle", runs[i][0].output, strconv.Itoa(n))
	}
	for i, name := range []string{"`mta dim`: a cycle", "`mta equiv`: a random deterministic automaton, renumbered"} {
		small, large := runs[0][i], runs[1][i]
		row(name+", 1,000,000 states", large.String(), "100,000 states: "+small.String(), large.seconds/small.seconds,
			"about 10×, 2 GiB")
	}
}
