package pit

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/limit"
)

// What counts as a small circuit, whose exact values are quick and can be read.
const (
	maxSmallWork      = 1 << 14
	maxSmallVariables = 64
	maxSmallSize      = 256 // its degree plus its height
)

// An Example is a point of small integers at which the two sides of an output differ.
type Example struct {
	Point Point
	// Row and Col, from 0, say where Left and Right stand in the output.
	Row, Col    int
	Left, Right *big.Rat
}

// SmallWitness looks for an example that a person can check, with the sides of
// [circuit.Circuit.Sides]. It returns nil if c is large, or if it finds none.
func SmallWitness(ctx context.Context, c *circuit.Circuit, output int) (*Example, error) {
	if output < 0 || output >= len(c.Outputs()) {
		return nil, fmt.Errorf("there is no output %d among %d, which count from 0", output, len(c.Outputs()))
	}
	if c.IsAlgebraic() || len(c.Vars()) > maxSmallVariables || c.Len() > maxSmallWork {
		return nil, nil
	}
	sides, err := c.Sides(output)
	if err != nil {
		return nil, err
	}
	k, err := newChecker(sides, Options{}, 1)
	if err != nil {
		return nil, err
	}
	if k.program.Work() > maxSmallWork || sizeLog2(k.plan.Bounds) > math.Log2(maxSmallSize) {
		return nil, nil
	}
	for point := range smallPoints(len(c.Vars())) {
		values, err := k.evalExact(ctx, []Point{point}, Options{})
		if errors.Is(err, limit.ErrExceeded) {
			break // in a denominator
		}
		if err != nil {
			return nil, err
		}
		if example := firstDifference(point, values[0]); example != nil {
			return example, nil
		}
	}
	return nil, nil
}

// smallPoints yields the same points in every run, with the smallest numbers first.
func smallPoints(n int) iter.Seq[Point] {
	const tries = 8 // for each range
	return func(yield func(Point) bool) {
		stream := rand.NewPCG(0, 0)
		for _, values := range []uint64{2, 3, 5, 9, 30, 300} {
			for range tries {
				point := make(Point, n)
				for i := range point {
					point[i] = big.NewRat(int64(1+stream.Uint64()%values), 1)
				}
				if !yield(point) {
					return
				}
			}
		}
	}
}

func firstDifference(point Point, v Value) *Example {
	if v.Undefined != nil {
		return nil
	}
	for i, row := range v.Outputs[0] {
		for j, left := range row {
			if right := v.Outputs[1][i][j]; left.Cmp(right) != 0 {
				return &Example{point, i, j, left, right}
			}
		}
	}
	return nil
}
