//go:build unix

package main

// certificates times a proof and its check, beside the work that they vouch for.
func (b *bench) certificates() {
	if !b.hasCorpus() {
		return
	}
	m := b.medians("mta prove "+abfirsttri+" > proof.json && mta verify proof.json "+abfirsttri, "mta minimise "+abfirsttri+" > min.json")
	row("`mta prove`, `mta verify`: `abfirsttri.txt`", m[0].String(), "`mta minimise` "+m[1].String(), m[0].seconds/m[1].seconds, "≤ 30×")
}

// lean times Lean's check of a dimension.
func (b *bench) lean() {
	if !b.hasCorpus() || !b.has("Lean 4", "command -v lean") {
		return
	}
	const trial = 45 // seconds
	b.run(`mta prove --to lean "$CORPUS/walnut/comp_tri1.mpl" > Proof.lean`)
	m := b.run("lean Proof.lean")
	row("Lean: `comp_tri1.mpl`", m.String(), "a trial "+seconds(trial), trial/m.seconds, "≥ 1×")
}

// expand times results that are far smaller than what a computer algebra system meets on the way.
func (b *bench) expand() {
	if !b.has("Singular", "command -v Singular") {
		return
	}
	const powers = "(x+y+z+w+1)^60 - (x+y+z+w+1)^30*(1+w+z+y+x)^30 + x*y^2 - 3/7"
	b.write("powers.circ", powers+"\n")
	b.write("powers.sing", "ring r = 0, (x, y, z, w), dp; "+powers+"; quit;\n")
	ours := b.median("pit expand powers.circ")
	b.agree("powers", ours.output, "x*y^2 - 3/7")
	const cutoff = 20 // seconds
	theirs := b.run("timeout %d Singular -q powers.sing; test $? = 124 && echo cut off; true", cutoff)
	row("`pit expand`: powers that cancel", ours.String(), "Singular "+seconds(theirs.seconds)+" ("+theirs.output+")",
		theirs.seconds/ours.seconds, "≥ 10×")
}
