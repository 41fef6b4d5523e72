package expand

import (
	"encoding/binary"
	"math/big"
	"math/bits"

	"github.com/acit/acit/internal/field"
)

// A monomial is its powers in eight bytes each, so that it can be a key.
type monomial string

func monomialOf(powers []Power) monomial {
	var key []byte
	for _, u := range powers {
		key = binary.BigEndian.AppendUint64(key, uint64(u.Var)<<logBits|uint64(u.Exponent))
	}
	return monomial(key)
}

func (m monomial) powers() (powers []Power) {
	for i := 0; i < len(m); i += 8 {
		both := binary.BigEndian.Uint64([]byte(m[i : i+8]))
		powers = append(powers, Power{int(both >> logBits), int64(both % (1 << logBits))})
	}
	return powers
}

// residues has the coefficients of each entry, modulo the product of the primes so far.
type residues struct {
	modulus *big.Int
	entries []map[monomial]*big.Int
}

func newResidues(entries int) *residues {
	r := &residues{modulus: big.NewInt(1)}
	for range entries {
		r.entries = append(r.entries, map[monomial]*big.Int{})
	}
	return r
}

// add takes one more prime, by the Chinese remainder theorem.
func (r *residues) add(p field.Word, terms []map[monomial]uint64) {
	if p.Big(r.modulus) == 0 {
		return
	}
	inverse := p.Inverse(p.Big(r.modulus))
	var step big.Int
	for i, known := range r.entries {
		for m := range terms[i] {
			if known[m] == nil {
				known[m] = new(big.Int)
			}
		}
		for m, x := range known {
			step.SetUint64(p.Mul(p.Add(terms[i][m], p.Neg(p.Big(x))), inverse))
			x.Add(x, step.Mul(&step, r.modulus))
		}
	}
	r.modulus.Mul(r.modulus, new(big.Int).SetUint64(uint64(p)))
}

// polynomials returns nil unless every coefficient is a fraction that is far shorter than the modulus.
func (r *residues) polynomials() []Polynomial {
	all := make([]Polynomial, len(r.entries))
	for i, known := range r.entries {
		for m, x := range known {
			fraction := r.fraction(x)
			if fraction == nil {
				return nil
			}
			all[i] = append(all[i], Term{fraction, m.powers()})
		}
	}
	return all
}

// fraction follows Euclid's algorithm, which keeps remainder ≡ cofactor·x, and so passes every short fraction that x can be.
func (r *residues) fraction(x *big.Int) *big.Rat {
	const margin = 20
	room := r.modulus.BitLen() - margin - bits.Len(uint(r.modulus.BitLen()))
	previous, remainder := new(big.Int).Set(r.modulus), new(big.Int).Set(x)
	before, cofactor := big.NewInt(0), big.NewInt(1)
	var q big.Int
	for remainder.BitLen()+cofactor.BitLen() > room {
		if remainder.Sign() == 0 || cofactor.BitLen() > room {
			return nil
		}
		q.QuoRem(previous, remainder, previous)
		previous, remainder = remainder, previous
		before, cofactor = cofactor, before.Sub(before, q.Mul(&q, cofactor))
	}
	return new(big.Rat).SetFrac(remainder, cofactor)
}
