// Deterministic N writes three automata of N states: cycle.json, a random a.json on two
// letters, and b.json, which is a.json renumbered. It is a program of its own because the
// system charges a command with the peak memory of the process that started it.
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: deterministic N")
	}
	n, err := strconv.Atoi(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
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
	write("cycle.json", [][]int{next}, []int{0}, same)
	write("a.json", targets, final, same)
	write("b.json", targets, final, rng.Perm(n))
}

// write saves an automaton that starts in state 0, with each state q numbered name[q].
func write(path string, targets [][]int, final, name []int) {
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
	out.WriteString("}}")
	if err := os.WriteFile(path, []byte(out.String()), 0o600); err != nil {
		log.Fatal(err)
	}
}
