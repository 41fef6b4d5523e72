// Package chunk has a list that grows without copying, so that its peak memory
// is its size.
package chunk

const (
	shift = 16
	size  = 1 << shift
)

// A List is a sequence of T. The zero List is empty.
type List[T any] struct {
	chunks [][]T
	n      int
}

// Len is the number of elements.
func (l *List[T]) Len() int { return l.n }

// At returns the address of element i, valid until the next Append.
func (l *List[T]) At(i int) *T { return &l.chunks[i>>shift][i&(size-1)] }

// Append adds x at the end.
func (l *List[T]) Append(x T) {
	last := l.n >> shift
	if last == len(l.chunks) {
		// The first chunk starts small, since most lists stay so.
		l.chunks = append(l.chunks, make([]T, 0, min(l.n, size)))
	}
	l.chunks[last] = append(l.chunks[last], x)
	l.n++
}
