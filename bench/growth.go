//go:build unix

package main

import (
	"fmt"
	"strings"
)

// joined formats each number below n, and puts a separator between them.
func joined(n int, separator string, format func(i int) string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = format(i)
	}
	return strings.Join(parts, separator)
}

// writeGrowing writes inputs of size n, in a folder of that name.
func (b *bench) writeGrowing(n int) {
	b.run("mkdir -p %d", n)
	write := func(name, content string) { b.write(fmt.Sprintf("%d/%s", n, name), content+"\n") }
	numbered := func(format, separator string) string {
		return joined(n, separator, func(i int) string { return fmt.Sprintf(format, i) })
	}
	write("modulo.txt", "msd_2\n"+joined(n+1, "\n", func(q int) string {
		return fmt.Sprintf("%d %d\n0 -> %d\n1 -> %d", q, 1-min(q, 1), 2*q%(n+1), (2*q+1)%(n+1))
	}))
	write("entries.circ", fmt.Sprintf("var X(1, %d)\n%s", n, numbered("X[0, %d]", " + ")))
	write("sum.circ", numbered("x%d", " + "))
	write("columns.csv", numbered("x%d", ",")+"\n"+numbered("%d", ","))
	write("parameters.json", fmt.Sprintf(`{"parameters": [%s], "states": 1, "initial": [1], "final": [1], "symbols": {%s}}`,
		numbered(`"p%d"`, ", "), numbered(`"%d": [["p%[1]d"]]`, ", ")))
}

// growth shows that some costs follow the size of the input, and not its square.
func (b *bench) growth() {
	b.writeGrowing(3000)
	b.writeGrowing(30000)
	for _, line := range []string{
		"mta dfao modulo.txt", "pit check entries.circ", "pit eval --points columns.csv sum.circ", "mta dim parameters.json",
	} {
		m := b.medians("cd 30000; "+line+" > out 2>&1; test $? -le 1", "cd 3000; "+line+" > out 2>&1; test $? -le 1")
		row("`"+line+"`, 30,000", m[0].String(), "3,000: "+m[1].String(), m[0].seconds/m[1].seconds, "about 10×")
	}
	b.write("det.circ", "var X(500, 500)\ndet(X) - det(X')\n")
	m := b.medians("pit stats det.circ", "pit check det.circ")
	row("`pit stats`: a determinant of order 500", m[0].String(), "the check "+m[1].String(), m[1].seconds/m[0].seconds, "≥ 1×")
}
