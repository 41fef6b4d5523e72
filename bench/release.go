//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// release is the commit that the targets are measured against.
const release = "2f2f30c"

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

// circuits times the main job at the true dimension.
func (b *bench) circuits() {
	if !b.hasCorpus() || !b.hasRelease() {
		return
	}
	b.run("mta gen -n 50 --arities 0,0,1,6 > arity6.json")
	for _, c := range []struct {
		construction, name, arguments string
		target                        float64
	}{
		{"generic", "`abfirsttri.txt`", `-d 264 --count 1 "$CORPUS/walnut/abfirsttri.txt"`, 50},
		{"generic", "`comp_nara3.mpl`", `-d 112 "$CORPUS/walnut/comp_nara3.mpl"`, 5},
		{"generic", "`A0177.timbuk`", `-d 151 "$CORPUS/timbuk/A0177.timbuk"`, 5},
		{"generic", "arity 6, 50 → 25", "-d 25 arity6.json", 5},
		{"gram", "`comp_nara3.mpl`", `-d 112 "$CORPUS/walnut/comp_nara3.mpl"`, 1.5},
	} {
		const job = "mta2acit %s > %s && pit check %[2]s > verdict && head -1 verdict"
		name := c.construction + ", " + c.name
		ours := fmt.Sprintf(job, "--construction "+c.construction+" "+c.arguments, "c.circ")
		b.besideRelease(name, ours, fmt.Sprintf(job, c.arguments, "old.circ"), c.target)
		both := b.medians("pit stats c.circ", "pit check c.circ")
		row("`pit stats`: "+name, seconds(both[0].seconds), "the check "+seconds(both[1].seconds),
			both[1].seconds/both[0].seconds, "≥ 1×")
	}
}

// difference writes the largest published job's automaton to a file.
const difference = `mta convert --count 6 --tapes 1,3,2,4,5 "$LARGE/occ_%[1]s.txt.gz" > swapped.json &&
	mta diff --count 6 "$LARGE/occ_%[1]s.txt.gz" swapped.json > difference.json`

func (b *bench) sparse() {
	if !b.hasLarge() || !b.hasCorpus() || !b.hasRelease() {
		return
	}
	b.run(difference, "tri")
	b.run("mta gen -n 64 --density 1 > words.json && mta gen -n 48 --density 1 --arities 0,2 > trees.json")
	for _, c := range []struct {
		name, arguments, dimension string
		target                     float64
	}{
		{"`barua`, 499 → 351", `"$LARGE/barua.json.gz"`, "351", 50},
		{"`fceri`, 376 → 340", `"$LARGE/fceri.json.gz"`, "340", 50},
		{"`e6`, 4,106 → 14", `"$LARGE/e6.json.gz"`, "14", 50},
		{"`crowds`, 8,607 → 108", `"$LARGE/crowds.json.gz"`, "108", 20},
		{"`occ_tri`, 6,594 → 3,951", `--count 6 "$LARGE/occ_tri.txt.gz"`, "3951", 8},
		{"its difference, 13,188 → 6,876", "difference.json", "6876", 8},
		{"dense words, 64 → 32", "words.json", "32", 1},
		{"dense trees, 48 → 24", "trees.json", "24", 1},
		{"`abfirsttri.txt`, 1,859 → 264", `--count 1 "$CORPUS/walnut/abfirsttri.txt"`, "264", 1},
	} {
		line := fmt.Sprintf("mta minimise %s > min.json && %s min.json", c.arguments, states)
		b.agree(c.name, b.besideRelease("`mta minimise`: "+c.name, line, line, c.target).output, c.dimension)
	}
}

// fit takes all the words of up to 11 letters.
func (b *bench) fit() {
	if !b.hasRelease() {
		return
	}
	words := []string{""}
	for i := 0; len(words[i]) < 2*11; i++ {
		words = append(words, words[i]+"a ", words[i]+"b ")
	}
	b.write("words", strings.Join(words, "\n")+"\n")
	b.run("mta gen -n 20 -d 20 --seed 2 > a.json && mta eval a.json < words > weights")
	b.run("{ echo word,weight; paste -d, words weights; } > sample.csv")
	line := "mta fit -d 20 sample.csv > fitted.json && " + states + " fitted.json"
	b.run("%s && mta equiv a.json fitted.json", line)
	b.besideRelease("`mta fit`: 4,095 words, 20 states", line, line, 20)
}
