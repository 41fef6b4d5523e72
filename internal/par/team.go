// Package par spreads short loops over threads.
package par

import (
	"runtime"
	"sync/atomic"
	"time"
)

// linger is how long an idle helper waits for the next loop. Waking a sleeping
// thread takes about as long as one matrix operation, so helpers stay awake
// between operations.
const linger = 300 * time.Microsecond

// A Team runs one loop at a time on a fixed number of threads. It needs no
// closing. The nil Team runs everything on the calling thread.
type Team struct {
	size    int
	helpers atomic.Int32
	current atomic.Pointer[loop]
}

type loop struct {
	n          int64
	body       func(i int)
	next, done atomic.Int64
}

// NewTeam returns a team of the given size, the caller included.
func NewTeam(size int) *Team { return &Team{size: max(size, 1)} }

// Cores is the number of threads that can run at once.
func Cores() int { return runtime.GOMAXPROCS(0) }

// Size is the number of threads in the team.
func (t *Team) Size() int {
	if t == nil {
		return 1
	}
	return t.size
}

// Do calls body(0), …, body(n-1) in any order and returns when all have.
func (t *Team) Do(n int, body func(i int)) {
	if t.Size() == 1 || n == 1 {
		for i := range n {
			body(i)
		}
		return
	}
	l := &loop{n: int64(n), body: body}
	t.current.Store(l)
	for int(t.helpers.Load()) < t.size-1 {
		t.helpers.Add(1)
		go t.help()
	}
	l.work()
	spin(func() bool { return l.done.Load() == l.n }, time.Duration(1<<62))
	t.current.Store(nil)
}

// Split calls body on ranges that together make up [0, n), a few per thread.
func (t *Team) Split(n int, body func(lo, hi int)) {
	parts := min(n, 4*t.Size())
	t.Do(parts, func(i int) { body(i*n/parts, (i+1)*n/parts) })
}

func (l *loop) work() {
	for i := l.next.Add(1) - 1; i < l.n; i = l.next.Add(1) - 1 {
		l.body(int(i))
		l.done.Add(1)
	}
}

func (t *Team) help() {
	defer t.helpers.Add(-1)
	var l *loop
	hasWork := func() bool {
		l = t.current.Load()
		return l != nil && l.next.Load() < l.n
	}
	for spin(hasWork, linger) {
		l.work()
	}
}

// spin waits for ready, at most for about the given time.
func spin(ready func() bool, patience time.Duration) bool {
	for start := time.Now(); time.Since(start) < patience; runtime.Gosched() {
		for range 1000 {
			if ready() {
				return true
			}
		}
	}
	return false
}
