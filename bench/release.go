//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// release is the commit that the targets are measured against.
const release = "86bca1d"

// hasRelease builds its commands into the folder release.
func (b *bench) hasRelease() bool {
	return b.has("the release, from git", `test -d release || { mkdir source && git -C "$ROOT" archive `+release+
		` | tar -x -C source && cd source && go build -o ../release/ ./cmd/...; }`)
}

// besideRelease times a line, and the release on its own line until the target is well shown.
func (b *bench) besideRelease(name, ours, theirs string, target float64) measure {
	const margin = 1.5
	m := b.median("%s", ours)
	cutoff := max(margin*target*m.seconds, 5)
	b.write("line", theirs)
	const released = `PATH="$BENCH/release:$PATH"`
	old := b.run("%s timeout %.1f sh line; test $? = 124 && echo cut; true", released, cutoff)
	beside := "the release, cut off at " + seconds(old.seconds)
	if !strings.HasSuffix(old.output, "cut") {
		old = b.median("%s sh line", released)
		b.agree(name, m.output, old.output)
		beside = "the release " + old.String()
	}
	row(name, m.String(), beside, old.seconds/m.seconds, fmt.Sprintf("≥ %v×", target))
	return m
}

func (b *bench) write(name, content string) {
	b.check(os.WriteFile(filepath.Join(b.dir, name), []byte(content), 0o600))
}

// A job is the main one: a construction on some arguments, and its check.
type job struct {
	construction, name, arguments string
	target                        float64
}

func (j job) String() string { return j.construction + ", " + j.name }

func (j job) line() string {
	return fmt.Sprintf("mta2acit --construction %s %s > c.circ && pit check c.circ > verdict && head -c 5 verdict",
		j.construction, j.arguments)
}

const abfirsttri = `--count 1 "$CORPUS/walnut/abfirsttri.txt"`

func (b *bench) jobs(all ...job) {
	if !b.hasCorpus() || !b.hasLarge() || !b.hasRelease() {
		return
	}
	for _, j := range all {
		b.besideRelease(j.String(), j.line(), j.line(), j.target)
	}
}

// circuits times the main job at the true dimension.
func (b *bench) circuits() {
	b.run("mta gen -n 64 --density 1 > words.json && mta gen -n 32 --density 1 --arities 0,2 > trees.json")
	b.jobs(
		job{"gram", "`comp_nara3.mpl`", `-d 112 "$CORPUS/walnut/comp_nara3.mpl"`, 3},
		job{"gram", "`A0177.timbuk`", `-d 151 "$CORPUS/timbuk/A0177.timbuk"`, 3},
		job{"gram", "`A0246.timbuk`", `-d 198 "$LARGE/trees/A0246.timbuk"`, 3},
		job{"generic", "`A0246.timbuk`", `-d 198 "$LARGE/trees/A0246.timbuk"`, 2},
		job{"gram", "dense words, 64 → 32", "-d 32 words.json", 1},
		job{"generic", "dense words, 64 → 32", "-d 32 words.json", 1},
		job{"gram", "dense trees, 32 → 16", "-d 16 trees.json", 1},
		job{"generic", "dense trees, 32 → 16", "-d 16 trees.json", 1},
	)
}

// long has the jobs on which the release takes minutes.
func (b *bench) long() {
	b.jobs(
		job{"gram", "`abfirsttri.txt`", "-d 264 " + abfirsttri, 8},
		job{"generic", "`A980.timbuk`", `-d 835 "$LARGE/trees/A980.timbuk.gz"`, 4},
	)
}

// grammars has the jobs that the release cannot do. Their unit is one that it can.
func (b *bench) grammars() {
	if !b.hasCorpus() || !b.hasLarge() || !b.hasRelease() {
		return
	}
	unit := b.median(`PATH="$BENCH/release:$PATH"; %s`, job{construction: "generic", arguments: "-d 264 " + abfirsttri}.line())
	for _, j := range []job{
		{"generic", "`chart`", `-d 1283 "$LARGE/trees/chart.json.gz"`, 3},
		{"generic", "`R2`", `-d 1783 "$LARGE/trees/R2.json.gz"`, 10},
		{"gram", "`chart`", `-d 1283 "$LARGE/trees/chart.json.gz"`, 10},
		{"gram", "`R2`", `-d 1783 "$LARGE/trees/R2.json.gz"`, 40},
		{"generic", "`wsj1`", `-d 143 "$LARGE/trees/wsj1.json.gz"`, 4},
		{"gram", "`wsj1`", `-d 143 "$LARGE/trees/wsj1.json.gz"`, 4},
	} {
		m := b.run("%s || grep -q ^nonzero verdict", j.line()) // wsj1 is minimal
		row(j.String(), m.String(), "the unit "+seconds(unit.seconds), m.seconds/unit.seconds, fmt.Sprintf("≤ %v×", j.target))
	}
}

// difference writes the largest published job's automaton to a file.
const difference = `mta convert --count 6 --tapes 1,3,2,4,5 "$LARGE/occ_%[1]s.txt.gz" > swapped.json &&
	mta diff --count 6 "$LARGE/occ_%[1]s.txt.gz" swapped.json > difference.json`

func (b *bench) sparse() {
	if !b.hasLarge() || !b.hasCorpus() || !b.hasRelease() {
		return
	}
	b.run(`PATH="$BENCH/release:$PATH"; `+difference, "tri") // so that the release can read it
	b.run("mta gen -n 64 --density 1 > words.json && mta gen -n 48 --density 1 --arities 0,2 > trees.json")
	for _, c := range []struct {
		name, arguments, dimension string
		target                     float64
	}{
		{"`barua`, 499 → 351", `"$LARGE/barua.json.gz"`, "351", 1},
		{"`fceri`, 376 → 340", `"$LARGE/fceri.json.gz"`, "340", 1},
		{"`e6`, 4,106 → 14", `"$LARGE/e6.json.gz"`, "14", 1},
		{"`crowds`, 8,607 → 108", `"$LARGE/crowds.json.gz"`, "108", 1},
		{"`occ_tri`, 6,594 → 3,951", `--count 6 "$LARGE/occ_tri.txt.gz"`, "3951", 3},
		{"its difference, 13,188 → 6,876", "difference.json", "6876", 3},
		{"dense words, 64 → 32", "words.json", "32", 1},
		{"dense trees, 48 → 24", "trees.json", "24", 1},
		{"`abfirsttri.txt`, 1,859 → 264", `--count 1 "$CORPUS/walnut/abfirsttri.txt"`, "264", 1},
	} {
		line := fmt.Sprintf("mta minimise %s > min.json && %s min.json", c.arguments, states)
		b.agree(c.name, b.besideRelease("`mta minimise`: "+c.name, line, line, c.target).output, c.dimension)
	}
}
