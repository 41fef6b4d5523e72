//go:build !linux

package field

func newWords(length, capacity int) []uint64 { return make([]uint64, length, capacity) }
