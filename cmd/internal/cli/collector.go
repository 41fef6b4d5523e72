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
	// largeHeap is the size from which the heap may grow by only largeGrowth per cent between
	// collections. Such a heap is mostly matrices, which are quick to collect.
	largeHeap, largeGrowth = 128 << 20, 25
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

// watchHeap runs after each collection, until the heap is large.
func watchHeap(struct{}) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	if live[0].Value.Uint64() >= largeHeap {
		debug.SetGCPercent(largeGrowth)
		return
	}
	runtime.AddCleanup(new(*int), watchHeap, struct{}{})
}
