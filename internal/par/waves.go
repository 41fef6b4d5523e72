package par

import (
	"context"

	"golang.org/x/sync/errgroup"
)

// A Task is one of the jobs of Waves.
type Task struct {
	// Index is its number, and Slot its place in its wave.
	Index, Slot int
	// Team has its share of the cores.
	Team *Team
	// Progress takes the fraction of this task that is done.
	Progress func(done float64)
}

// Waves runs n tasks of equal cost, at most width at a time. A wave gives each
// task a core, and cores left over help within the tasks. Tasks left over join the
// wave before them, since sharing cores by turns loses less than sharing a task.
// Results go to each in order, until it returns false. progress, if not nil, is
// told the fraction done.
func Waves[T any](ctx context.Context, n, width int, progress func(done float64),
	run func(context.Context, Task) (T, error), each func(T) bool,
) error {
	for first := 0; first < n; {
		size := n - first
		if size >= 2*Cores() || size > width {
			size = max(1, min(width, Cores()))
		}
		results := make([]T, size)
		g, ctx := errgroup.WithContext(ctx)
		for slot := range results {
			task := Task{first + slot, slot, NewTeam(Cores() / size), func(done float64) {
				if slot == 0 && progress != nil {
					progress((float64(first) + done*float64(size)) / float64(n))
				}
			}}
			g.Go(func() (err error) {
				results[slot], err = run(ctx, task)
				return err
			})
		}
		if err := g.Wait(); err != nil {
			return err
		}
		for _, result := range results {
			if !each(result) {
				return nil
			}
		}
		first += size
	}
	return nil
}
