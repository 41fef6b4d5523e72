package par

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"testing"
)

func TestATeamVisitsEachIndexOnce(t *testing.T) {
	for _, team := range []*Team{nil, NewTeam(1), NewTeam(3)} {
		for n := range 40 {
			visits := make([]atomic.Int32, n)
			team.Split(n, func(lo, hi int) {
				for i := lo; i < hi; i++ {
					visits[i].Add(1)
				}
			})
			for i := range visits {
				if got := visits[i].Load(); got != 1 {
					t.Fatalf("%d threads visit %d of %d %d times", team.Size(), i, n, got)
				}
			}
		}
	}
}

func TestWavesKeepTheOrderAndTheWidth(t *testing.T) {
	for width := 1; width <= 4; width++ {
		var got []int
		run := func(_ context.Context, task Task) (int, error) {
			if task.Slot >= width {
				return 0, fmt.Errorf("slot %d at width %d", task.Slot, width)
			}
			return task.Index, nil
		}
		err := Waves(t.Context(), 20, width, nil, run, func(i int) bool {
			got = append(got, i)
			return i < 4
		})
		if err != nil || !slices.Equal(got, []int{0, 1, 2, 3, 4}) {
			t.Errorf("got %v, %v", got, err)
		}
	}
}

func TestAFailureCancelsItsWave(t *testing.T) {
	failure := errors.New("failure")
	run := func(ctx context.Context, task Task) (int, error) {
		if task.Index == 0 {
			return 0, failure
		}
		<-ctx.Done()
		return 0, ctx.Err()
	}
	if err := Waves(t.Context(), 2, 2, nil, run, func(int) bool { return true }); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}
