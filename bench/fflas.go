//go:build unix

package main

import (
	"fmt"
	"math/bits"
)

// fflas compares bits of modulus times products a second, since the peer is at its best on
// primes less than half as long as ours.
func (b *bench) fflas() {
	const build = `c++ -O3 -march=native -w -o fflas "$PEERS/fflas.cpp" $(pkg-config --cflags givaro) -lgivaro -lgmpxx -lgmp -lopenblas`
	if !b.has("a C++ compiler, fflas-ffpack and libopenblas-dev", build) {
		return
	}
	// OpenBLAS takes its slowest kernels on a CPU that is newer than itself.
	const peer = `OPENBLAS_NUM_THREADS=1 OPENBLAS_CORETYPE=$(grep -q avx512f /proc/cpuinfo && echo SkylakeX || echo Haswell) fflas`
	const n = 2048
	for _, work := range []struct {
		task, name string
		products   float64
	}{{"mul", "product", n * n * n}, {"rank", "rank", n * n * n / 3.0}} {
		rate := func(bits int, m measure) float64 { return float64(bits) * work.products / m.seconds / 1e9 }
		var best float64
		var bestBits int
		for _, p := range []uint{262139, 1048573, 4194301, 8388593, 16777213, 67108859} {
			theirs := b.inner("%s %s %d %d", peer, work.task, p, n)
			if r := rate(bits.Len(p), theirs); r > best {
				best = r
				bestBits = bits.Len(p)
				b.agree(work.name, b.inner("kernel %s %d %d", work.task, p, n).output, theirs.output)
			}
		}
		ours := rate(52, b.bests(fmt.Sprint("kernel ", work.task, " ", prime, " ", n))[0])
		row(fmt.Sprintf("%s, n = %d, one thread", work.name, n), figure(ours)+" G·bit/s at 52 bits",
			fmt.Sprintf("FFLAS-FFPACK %s at %d bits", figure(best), bestBits), ours/best, "")
	}
}
