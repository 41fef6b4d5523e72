package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/acit/acit/internal/limit"
)

const (
	// runtimeBytes allows for Go's runtime and a small input.
	runtimeBytes = 48 << 20
	// A heap of largeHeap bytes or more that is mostly matrices may grow by only smallGrowth per
	// cent between collections. Matrices hold no pointers, so those are quick.
	largeHeap, smallGrowth, usualGrowth = 128 << 20, 25, 100
)

// holdCollector keeps garbage within bounds. Left alone, the collector lets the heap grow to
// twice what is live.
func holdCollector() {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(1.25*limit.Allowed(0)) + runtimeBytes)
	}
	if os.Getenv("GOGC") == "" {
		watchHeap(struct{}{})
	}
}

// watchHeap runs after each collection.
func watchHeap(struct{}) {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(samples)
	live, scanned := samples[0].Value.Uint64(), samples[1].Value.Uint64()
	if live >= largeHeap && 3*scanned < live {
		debug.SetGCPercent(smallGrowth)
	} else {
		debug.SetGCPercent(usualGrowth)
	}
	runtime.AddCleanup(new(*int), watchHeap, struct{}{})
}
