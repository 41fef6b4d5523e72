package machine

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
)

const (
	// MaxDegree bounds that of an extension: finding its polynomial takes about k⁴ steps, beside k³·log p.
	MaxDegree = 131
	// MaxExtendedBits keeps a coefficient, and a sum of two, in a word.
	MaxExtendedBits = 63
)

// An extension is the field F_p[t]/(f) of p^k elements. Outside, an element is the
// number whose digits in base p are its coefficients.
type extension struct {
	p uint64
	f []uint64 // t^k is the polynomial with these k coefficients
}

// A polynomial has k coefficients, the constant first. It is never changed once made.
type polynomial []uint64

// newExtension takes a prime k. It draws polynomials from a fixed stream until one is
// irreducible, so the field is the same in every run. If t^(p^k) = t, the factors of f are
// distinct and of degree 1 or k; and they are all linear only if t^p = t.
func newExtension(p uint64, k int) *extension {
	e := &extension{p: p, f: make([]uint64, k)}
	t := make(polynomial, k)
	t[1] = 1
	exponent := new(big.Int).SetUint64(p)
	for stream := rand.NewPCG(p, uint64(k)); ; {
		for i := range e.f {
			e.f[i] = stream.Uint64() % p
		}
		x := power(e, t, exponent)
		if slices.Equal(x, t) {
			continue
		}
		if slices.Equal(e.frobenius(x, k-1), t) {
			return e
		}
	}
}

// frobenius raises x = t^p to the power p that many times. The map is linear, and takes t^i to x^i.
func (e *extension) frobenius(x polynomial, times int) polynomial {
	images := []polynomial{e.decode(big.NewInt(1))}
	for len(images) < len(x) {
		images = append(images, e.times(images[len(images)-1], x))
	}
	for range times {
		next := make(polynomial, len(x))
		for i, c := range x {
			e.addMultiple(next, c, images[i])
		}
		for i := range next {
			next[i] %= e.p
		}
		x = next
	}
	return x
}

func (e *extension) size() *big.Int {
	p := new(big.Int).SetUint64(e.p)
	return p.Exp(p, big.NewInt(int64(len(e.f))), nil)
}

func (e *extension) polynomial() *big.Int {
	low := e.encode(e.minus(make(polynomial, len(e.f)), e.f))
	return low.Add(low, e.size())
}

func (e *extension) decode(x *big.Int) polynomial {
	z := make(polynomial, len(e.f))
	rest, digit := new(big.Int).Set(x), new(big.Int)
	p := new(big.Int).SetUint64(e.p)
	for i := 0; i < len(z) && rest.Sign() != 0; i++ {
		rest.QuoRem(rest, p, digit)
		z[i] = digit.Uint64()
	}
	return z
}

func (e *extension) encode(x polynomial) *big.Int {
	z, p := new(big.Int), new(big.Int).SetUint64(e.p)
	for _, digit := range slices.Backward(x) {
		z.Mul(z, p)
		z.Add(z, new(big.Int).SetUint64(digit))
	}
	return z
}

func (e *extension) characteristic() uint64 { return e.p }

func (e *extension) isZero(x *polynomial) bool { return slices.Max(*x) == 0 }

func (e *extension) plus(x, y polynomial) polynomial {
	z := make(polynomial, len(x))
	for i := range z {
		z[i] = (x[i] + y[i]) % e.p
	}
	return z
}

func (e *extension) minus(x, y polynomial) polynomial {
	z := make(polynomial, len(x))
	for i := range z {
		z[i] = (x[i] + e.p - y[i]) % e.p
	}
	return z
}

func (e *extension) times(x, y polynomial) polynomial {
	k := len(e.f)
	z := make(polynomial, 2*k-1)
	for i, c := range x {
		e.addMultiple(z[i:], c, y)
	}
	for i := k - 2; i >= 0; i-- {
		e.addMultiple(z[i:], z[i+k]%e.p, e.f)
	}
	for i := range k {
		z[i] %= e.p
	}
	return z[:k]
}

// maxLazyPrime lets the 2k products that reach one coefficient add up unreduced.
const maxLazyPrime = 1 << 27

func (e *extension) addMultiple(z polynomial, c uint64, x polynomial) {
	switch {
	case c == 0:
	case e.p < maxLazyPrime:
		for i, d := range x {
			z[i] += c * d
		}
	default:
		for i, d := range x {
			hi, lo := bits.Mul64(c, d)
			z[i] = (z[i] + bits.Rem64(hi, lo, e.p)) % e.p
		}
	}
}
