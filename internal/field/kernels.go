package field

import "math/bits"

// The portable kernels. Each says what its twins in assembly do too.
// Lengths are whole vectors, and never zero.

// mul52 returns the high and the low 52 bits of a·b.
func mul52(a, b uint64) (hi, lo uint64) {
	hi, lo = bits.Mul64(a, b<<(64-LimbBits))
	return hi, lo >> (64 - LimbBits)
}

// lift adds p to x if x is negative.
func lift(x, p uint64) uint64 { return x + p&uint64(int64(x)>>63) }

// packGo copies depth × cols words of src in the order that tileGo reads them.
// Here that is column by column.
func packGo(dst, src []uint64, pitch, depth, cols int) {
	for k := range depth {
		for j, x := range src[k*pitch:][:cols] {
			dst[j*depth+k] = x
		}
	}
}

// tileGo sets s to the tile that t describes, and to zero in the columns that
// pad it to whole vectors. The rest of s is then arbitrary.
func tileGo(s *sums, t *tileArgs) {
	*s = sums{}
	for pair := range t.pairs {
		for j := 0; j < t.cols; j += 2 {
			b := t.b[(pair*tileCols+j)*t.depth:]
			for i := range t.rows {
				h0, l0, h1, l1 := dots(t.a[i*t.pitch+pair*t.stride:][:t.depth], b, b[t.depth:])
				at := i*tileCols + j
				s.lo[at] += l0 & limbMask
				s.hi[at] += h0<<(64-LimbBits) | l0>>LimbBits
				s.lo[at+1] += l1 & limbMask
				s.hi[at+1] += h1<<(64-LimbBits) | l1>>LimbBits
			}
		}
	}
}

// dots returns a·x and a·y in 128 bits. Two sums are what fits in the
// registers of every 64-bit CPU.
//
//go:noinline
func dots(a, x, y []uint64) (h0, l0, h1, l1 uint64) {
	x, y = x[:len(a)], y[:len(a)]
	for k, v := range a {
		var carry uint64
		hi, lo := bits.Mul64(v, x[k])
		l0, carry = bits.Add64(l0, lo, 0)
		h0, _ = bits.Add64(h0, hi, carry)
		hi, lo = bits.Mul64(v, y[k])
		l1, carry = bits.Add64(l1, lo, 0)
		h1, _ = bits.Add64(h1, hi, carry)
	}
	return h0, l0, h1, l1
}

// redcOne returns (lo + hi·2^52) / 2^104 mod p, and brings it into old. Each of
// the two steps adds the multiple of p that clears the lowest limb.
func redcOne(old, lo, hi uint64, mode Mode, p, inv uint64) uint64 {
	h, l := mul52(lo*inv&limbMask, p)
	hi += h + (lo+l)>>LimbBits
	h, l = mul52(hi*inv&limbMask, p)
	x := lift(h+(hi+l)>>LimbBits-p, p)
	switch mode {
	case AddTo:
		return lift(old+x-p, p)
	case SubFrom:
		return lift(old-x, p)
	default:
		return x
	}
}

// finishOneGo reduces rows × cols sums of a one-limb tile into dst.
func finishOneGo(dst []uint64, pitch int, s *sums, rows, cols int, mode Mode, m *modulus) {
	for i := range rows {
		row := dst[i*pitch:][:cols]
		for j := range row {
			row[j] = redcOne(row[j], s.lo[i*tileCols+j], s.hi[i*tileCols+j], mode, m.p[0], m.inv)
		}
	}
}

// mulOneGo is mulRow for one limb.
func mulOneGo(dst, x, y []uint64, step int, mode Mode, m *modulus) {
	p := m.p[0]
	for j := range dst {
		hi, lo := mul52(x[j], y[j/Width*step+j%Width])
		dst[j] = redcOne(dst[j], lo, hi, mode, p, m.inv)
	}
}

// spreadGo adds s to three planes of t, one limb to each.
func spreadGo(t []uint64, s *sums) {
	for j := range tileSize {
		t[j] += s.lo[j] & limbMask
		t[tileSize+j] += s.lo[j]>>LimbBits + s.hi[j]&limbMask
		t[2*tileSize+j] += s.hi[j] >> LimbBits
	}
}

// mulWideGo sets the 2L+1 planes of t to n products of x and y, without carries.
func mulWideGo(t, x []uint64, xStride int, y []uint64, yStride, step, n, limbs int) {
	for j := range n {
		x, y := x[j:], y[j/Width*step+j%Width:]
		var next uint64
		for column := range 2*limbs + 1 {
			sum := next
			next = 0
			for l := max(0, column-limbs+1); l <= min(column, limbs-1); l++ {
				hi, lo := mul52(x[l*xStride], y[(column-l)*yStride])
				sum, next = sum+lo, next+hi
			}
			t[column*tileSize+j] = sum
		}
	}
}

// redcGo divides n numbers in t by R modulo p. It leaves them, below 2p but
// without carries, in the last L planes.
func redcGo(t []uint64, n int, m *modulus) {
	for i := range len(m.p) + 1 {
		for j := range n {
			t := t[i*tileSize+j:]
			q := t[0] * m.inv & limbMask
			if t[0] == 0 {
				continue
			}
			hi, lo := mul52(q, m.p[0])
			next := hi + (t[0]+lo)>>LimbBits
			for l := 1; l < len(m.p); l++ {
				hi, lo = mul52(q, m.p[l])
				t[l*tileSize] += next + lo
				next = hi
			}
			t[len(m.p)*tileSize] += next
		}
	}
}

// nearest returns x rounded to an integer, for |x| < 2048.
func nearest(x float64) uint64 { return uint64(int64(x+2048.5) - 2048) }

// foldGo reduces n numbers of at least two signed limbs, each within about
// weightBudget·p of zero, from src into dst. The quotient by p, rounded, is
// read off the top two limbs in floating point; what is left lies in (−p, p).
func foldGo(dst []uint64, dstStride int, src []uint64, srcStride, n int, m *modulus) {
	top := len(m.p) - 1
	for j := range n {
		lead := float64(int64(src[top*srcStride+j]))*(1<<LimbBits) + float64(int64(src[(top-1)*srcStride+j]))
		q := nearest(lead * m.recip)
		carry := int64(0)
		for l, p := range m.p {
			carry += int64(src[l*srcStride+j] - q*p)
			dst[l*dstStride+j] = uint64(carry) & limbMask
			carry >>= LimbBits
		}
		negative, sum := uint64(carry), uint64(0)
		for l, p := range m.p {
			sum += dst[l*dstStride+j] + p&negative
			dst[l*dstStride+j] = sum & limbMask
			sum >>= LimbBits
		}
	}
}

// combineGo sets dst = base + Σ weight·(row of src) word by word, where rows are
// as long as dst and a nil base is zero. Given a modulus, of one limb, it
// reduces the sums as foldGo does. There is at least one term, and dst may be
// base or the first term's row.
func combineGo(dst, base, src []uint64, terms []term, m *modulus) {
	for _, t := range terms {
		row := src[int(t.row)*len(dst):][:len(dst)]
		w := uint64(t.weight)
		if base == nil {
			for j, x := range row {
				dst[j] = w * x
			}
		} else {
			base = base[:len(dst)]
			for j, x := range row {
				dst[j] = base[j] + w*x
			}
		}
		base = dst
	}
	if m != nil {
		p, recip := m.p[0], m.recip
		for j, x := range dst {
			dst[j] = lift(x-p*nearest(float64(int64(x))*recip), p)
		}
	}
}

// transposeStripGo writes the transpose of rows × cols words of src, at most
// eight columns, to dst, padded with zeros to whole vectors.
func transposeStripGo(dst []uint64, dstPitch int, src []uint64, srcPitch, rows, cols int) {
	for i := range rows {
		for j, x := range src[i*srcPitch:][:cols] {
			dst[j*dstPitch+i] = x
		}
	}
	for j := range cols {
		clear(dst[j*dstPitch:][rows:padded(rows)])
	}
}

// mulLane returns a·b / 2^52 mod p: a·b − q·p has a zero low limb.
func mulLane(a, b, p, inv uint64) uint64 {
	hi, lo := mul52(a, b)
	qp, _ := mul52(lo*inv&limbMask, p)
	return lift(hi-qp, p)
}

// runGo is Lanes.Run.
func runGo(code []Instr, regs []Vector, l *Lanes) {
	primes := l.p[:l.used]
	for _, in := range code {
		dst := &regs[in.Dst()]
		a := &regs[in.A]
		b := &regs[in.B()]
		switch in.Op() {
		case OpAdd:
			for i, p := range primes {
				dst[i] = lift(a[i]+b[i]-p, p)
			}
		case OpSub:
			for i, p := range primes {
				dst[i] = lift(a[i]-b[i], p)
			}
		default:
			for i, p := range primes {
				dst[i] = mulLane(a[i], b[i], p, l.inv[i])
			}
		}
	}
}
