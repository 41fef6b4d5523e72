package circuit

import (
	"fmt"
	"slices"
)

// A reading is what a circuit keeps of the text that it was read from. Some doubts are
// settled only by what is asked of the circuit later.
type reading struct {
	warnings    []string
	commutators []string  // warnings that hold if the variables do not commute
	imaginary   []string  // undeclared variables with a name that elsewhere is √−1
	conjugates  bool      // a quote transposed, which elsewhere conjugates too
	assigned    []outline // the names of the values
}

func (r reading) with(other reading) reading {
	return reading{
		slices.Concat(r.warnings, other.warnings), slices.Concat(r.commutators, other.commutators),
		slices.Concat(r.imaginary, other.imaginary), r.conjugates || other.conjugates,
		slices.Concat(r.assigned, other.assigned),
	}
}

// in says which of two texts the warnings are about.
func (r reading) in(which string) reading {
	r = r.with(reading{})
	for _, warnings := range [][]string{r.warnings, r.commutators} {
		for i, warning := range warnings {
			warnings[i] = "in " + which + ", at " + warning
		}
	}
	return r
}

// Warnings lists the places where the circuit's text has a second reading, which a user of
// another program may have meant. Show them with any verdict. Those of the result of
// [Circuit.Noncommutative] come on top of those of the circuit that it was made from.
func (c *Circuit) Warnings() []string {
	warnings := slices.Clone(c.reading.warnings)
	for _, name := range slices.Compact(slices.Sorted(slices.Values(c.reading.imaginary))) {
		isRoot := slices.ContainsFunc(c.relations, func(u Relation) bool { return c.varName(u.Root) == name })
		isLetter := name == "i" && slices.Contains(c.vars, "h") // as in a matrix of a to i
		if !isRoot && !isLetter {
			warnings = append(warnings, fmt.Sprintf("%s is a variable here; for the imaginary unit, add the option assume '%[1]s^2 = -1'", name))
		}
	}
	if c.reading.conjugates && c.mayBeComplex() {
		warnings = append(warnings, "' only transposes here; in MATLAB and Julia it conjugates too, so write .' to confirm that")
	}
	return warnings
}

func (c *Circuit) mayBeComplex() bool {
	for r := Ref(0); c.Has(Sqrt) && int(r) < c.Len(); r++ {
		if g := c.Gate(r); g.Op == Sqrt && c.Value(g.A).Sign() < 0 {
			return true
		}
	}
	return len(c.relations) > 0
}
