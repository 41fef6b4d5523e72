//go:build unix

package main

import (
	"fmt"
	"strconv"
)

// routes times the circuit route and mta dim on a file of known dimension.
func (b *bench) routes(name, file string, dimension int) {
	circuit := b.median("mta2acit -d %d %s > c.circ && pit check c.circ", dimension, file)
	direct := b.median("mta dim %s", file)
	s := b.stats("c.circ")
	b.agree(name, direct.output, strconv.Itoa(dimension))
	fmt.Printf("| %s | %.3g | %.0f × %d bits | %v | %v |\n", name, s.FlatGates, s.Rounds, s.PrimeBits, circuit, direct)
}

const routesHeader = "\n| automaton | flat gates | primes | `mta2acit`, `pit check` | `mta dim` |\n|---|---|---|---|---|\n"

func (b *bench) large() {
	corpus := b.hasCorpus()
	if corpus {
		m := b.median(`mta minimise --count 1 "$CORPUS/walnut/abfirsttri.txt" > min.json`)
		b.agree("abfirsttri.txt", b.run("%s min.json", states).output, "264")
		const published = 17.4
		row("`mta minimise`: `abfirsttri.txt`, 1859 → 264", m.String(), "published: 17.4 s on 96 threads", published/m.seconds, "≥ 10×")
	}
	fmt.Print(routesHeader)
	if corpus {
		b.routes("`comp_nara3.mpl`, 633 → 112", `"$CORPUS/walnut/comp_nara3.mpl"`, 112)
		b.routes("`A0177.timbuk`, 177 → 151", `"$CORPUS/timbuk/A0177.timbuk"`, 151)
	}
	b.planted("dense binary tree", "--arities 0,2", 64)
}

func (b *bench) planted(name, flags string, n int) {
	b.run("mta gen --states %d --density 1 %s > a.json", n, flags)
	b.routes(fmt.Sprintf("%s, %d → %d", name, n, n/2), "a.json", n/2)
}

func (b *bench) growth() {
	fmt.Print(routesHeader)
	for _, n := range []int{32, 64, 128, 256} {
		b.planted("dense word", "", n)
	}
	for _, n := range []int{16, 32} {
		b.planted("dense binary tree", "--arities 0,2", n)
	}
	fmt.Print("\n| n | gram: gates | depth | paper: gates | depth | nc: gates | depth |\n|---|---|---|---|---|---|---|\n")
	for _, n := range []int{2, 4, 8, 16, 32} {
		fmt.Printf("| %d |", n)
		for _, construction := range []string{"gram", "paper", "nc"} {
			b.run("mta gen --states %d --density 1 | mta2acit -d %d --construction %s > c.circ", n, n/2, construction)
			s := b.stats("c.circ")
			fmt.Printf(" %.3g | %d |", s.FlatGates, s.FlatDepth)
		}
		fmt.Println()
	}
}
