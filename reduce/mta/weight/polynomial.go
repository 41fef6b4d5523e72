package weight

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// A Term is a nonzero coefficient times powers of distinct parameters, which
// are in order of name.
type Term struct {
	Coefficient *big.Rat
	Powers      []Power
}

// A Power is a parameter to a positive exponent.
type Power struct {
	Parameter string
	Exponent  int
}

// Parameter returns the weight that is just this parameter.
func Parameter(name string) Weight {
	return Weight{terms: &[]Term{{big.NewRat(1, 1), []Power{{name, 1}}}}}
}

// Terms returns the terms of w, the constant one first. They must not be changed.
func (w Weight) Terms() []Term {
	switch {
	case w.terms != nil:
		return *w.terms
	case w.small == 0:
		return nil
	default:
		return []Term{{Coefficient: w.Rat()}}
	}
}

// Degree is the total degree of w, and 0 for a number.
func (w Weight) Degree() int {
	if w.terms == nil {
		return 0
	}
	return degree((*w.terms)[len(*w.terms)-1])
}

// Parameters returns the names that occur in w, in order.
func (w Weight) Parameters() []string {
	if w.terms == nil {
		return nil
	}
	var names []string
	for _, t := range *w.terms {
		for _, p := range t.Powers {
			names = append(names, p.Parameter)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// At returns w with the given parameters replaced. It fails as TryMul does.
func (w Weight) At(values map[string]Weight) (Weight, error) {
	if w.Degree() == 0 {
		return w, nil
	}
	var sum summands
	for _, t := range *w.terms {
		product := FromRat(t.Coefficient)
		for _, p := range t.Powers {
			base, ok := values[p.Parameter]
			if !ok {
				base = Parameter(p.Parameter)
			}
			factor, err := base.pow(big.NewInt(int64(p.Exponent)))
			if err == nil {
				product, err = product.TryMul(factor)
			}
			if err != nil {
				return Weight{}, err
			}
		}
		sum = append(sum, product)
	}
	return sum.total(), nil
}

// summands are added by halves: one by one would be quadratic in their terms.
type summands []Weight

func (s summands) total() Weight {
	switch len(s) {
	case 0:
		return Weight{}
	case 1:
		return s[0]
	default:
		return s[:len(s)/2].total().Add(s[len(s)/2:].total())
	}
}

func degree(t Term) (sum int) {
	for _, p := range t.Powers {
		sum += p.Exponent
	}
	return sum
}

// compare orders terms by degree, then by their parameters.
func compare(s, t Term) int {
	return cmp.Or(degree(s)-degree(t), slices.CompareFunc(s.Powers, t.Powers, func(p, q Power) int {
		return cmp.Or(strings.Compare(p.Parameter, q.Parameter), q.Exponent-p.Exponent)
	}))
}

// fromSorted adds up like terms.
func fromSorted(terms []Term) Weight {
	sums := terms[:0]
	for _, t := range terms {
		if last := len(sums) - 1; last >= 0 && slices.Equal(sums[last].Powers, t.Powers) {
			sums[last].Coefficient = new(big.Rat).Add(sums[last].Coefficient, t.Coefficient)
		} else {
			sums = append(sums, t)
		}
	}
	sums = slices.DeleteFunc(sums, func(t Term) bool { return t.Coefficient.Sign() == 0 })
	switch {
	case len(sums) == 0:
		return Weight{}
	case len(sums) == 1 && len(sums[0].Powers) == 0:
		return constant(sums[0].Coefficient)
	default:
		return Weight{terms: &sums}
	}
}

func merge(a, b []Term) []Term {
	all := make([]Term, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		if compare(a[0], b[0]) > 0 {
			a, b = b, a
		}
		all = append(all, a[0])
		a = a[1:]
	}
	return append(append(all, a...), b...)
}

func multiply(a, b []Term) []Term {
	all := make([]Term, 0, len(a)*len(b))
	for _, s := range a {
		for _, t := range b {
			powers := slices.Clone(s.Powers)
			for _, p := range t.Powers {
				i, found := slices.BinarySearchFunc(powers, p.Parameter, func(q Power, name string) int {
					return strings.Compare(q.Parameter, name)
				})
				if found {
					powers[i].Exponent += p.Exponent
				} else {
					powers = slices.Insert(powers, i, p)
				}
			}
			all = append(all, Term{new(big.Rat).Mul(s.Coefficient, t.Coefficient), powers})
		}
	}
	slices.SortFunc(all, compare)
	return all
}

func spell(terms []Term) string {
	var out strings.Builder
	for i, t := range terms {
		size, negative := strings.CutPrefix(t.Coefficient.RatString(), "-")
		switch {
		case i > 0 && negative:
			out.WriteString(" - ")
		case i > 0:
			out.WriteString(" + ")
		case negative:
			out.WriteString("-")
		}
		var factors []string
		if size != "1" || len(t.Powers) == 0 {
			factors = append(factors, size)
		}
		for _, p := range t.Powers {
			factors = append(factors, p.Parameter)
			if p.Exponent > 1 {
				factors[len(factors)-1] += "^" + strconv.Itoa(p.Exponent)
			}
		}
		out.WriteString(strings.Join(factors, "*"))
	}
	return out.String()
}
