//go:build unix

package main

import (
	"fmt"
	"strconv"
	"strings"
)

// compare times the three routes on a file of known dimension.
func (b *bench) compare(name, file string, dimension int, withDefault bool) {
	const job = "mta2acit --construction %s -d %d %s > c.circ 2> hint && pit check c.circ"
	direct := b.median("mta dim %s", file)
	b.agree(name, direct.output, strconv.Itoa(dimension))
	gram := "not run"
	if withDefault {
		gram = b.median(job, "gram", dimension, file).String()
	}
	fmt.Printf("| %s | %v | %v | %s |\n", name, direct, b.median(job, "generic", dimension, file), gram)
}

func (b *bench) planted(name, flags string, n int) {
	b.run("mta gen --states %d --density 1 %s > a.json", n, flags)
	b.compare(fmt.Sprintf("%s, %d → %d", name, n, n/2), "a.json", n/2, true)
}

func (b *bench) routes() {
	fmt.Print("\n| automaton | `mta dim` | generic circuit, checked | default circuit, checked |\n|---|---|---|---|\n")
	if b.hasCorpus() {
		b.compare("`A0177.timbuk`, 177 → 151", `"$CORPUS/timbuk/A0177.timbuk"`, 151, true)
		b.compare("`comp_nara3.mpl`, 633 → 112", `"$CORPUS/walnut/comp_nara3.mpl"`, 112, true)
		b.compare("`abfirsttri.txt`, 1,859 → 264", `--count 1 "$CORPUS/walnut/abfirsttri.txt"`, 264, false)
	}
	b.planted("dense words", "", 64)
	b.planted("dense words", "", 256)
	b.planted("dense binary trees", "--arities 0,2", 32)
	b.planted("dense binary trees", "--arities 0,2", 64)

	fmt.Print("\n| n | gram: gates | depth | generic: gates | depth | paper: gates | depth | nc: gates | depth |\n")
	fmt.Println(strings.Repeat("|---", 9) + "|")
	for _, n := range []int{4, 8, 16, 32} {
		fmt.Printf("| %d |", n)
		for _, construction := range []string{"gram", "generic", "paper", "nc"} {
			b.run("mta gen --states %d --density 1 | mta2acit -d %d --construction %s > c.circ", n, n/2, construction)
			s := b.stats("c.circ")
			fmt.Printf(" %.3g | %d |", s.FlatGates, s.FlatDepth)
		}
		fmt.Println()
	}
}
