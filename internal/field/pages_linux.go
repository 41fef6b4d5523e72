package field

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// newWords is make, on huge pages if the memory is large and the system lends them. A column
// of a large matrix has each entry on a small page of its own, and so misses the TLB at every step.
func newWords(length, capacity int) []uint64 {
	words := make([]uint64, length, capacity)
	if size := 8 * capacity; size >= hugePage {
		// Go's allocator starts a large object on a page, as the call requires.
		bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), size)
		_ = unix.Madvise(bytes, unix.MADV_HUGEPAGE) // only advice
	}
	return words
}
