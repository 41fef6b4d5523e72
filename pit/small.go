package pit

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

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
	// Modulus is 0, unless there are relations. It is then a small prime, modulo which they hold at
	// the point and the sides differ. Vars names the point's entries, with any square roots among them.
	Modulus int64
	Vars    []string
}

// SmallWitness looks for an example that a person can check, with the sides of
// [circuit.Circuit.Sides]. It returns nil if c is large, or if it finds none.
func SmallWitness(ctx context.Context, c *circuit.Circuit, output int) (*Example, error) {
	if output < 0 || output >= len(c.Outputs()) {
		return nil, fmt.Errorf("there is no output %d among %d, which count from 0", output, len(c.Outputs()))
	}
	if len(c.Vars()) > maxSmallVariables || c.Len() > maxSmallWork {
		return nil, nil
	}
	if c.IsAlgebraic() {
		return smallRoots(ctx, c, output)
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
			example.Vars = c.Vars()
			return example, nil
		}
	}
	return nil, nil
}

// smallRoots tries small primes, since the roots need not be rational.
func smallRoots(ctx context.Context, c *circuit.Circuit, output int) (*Example, error) {
	const tries = 6 // for each prime
	first := len(c.Outputs())
	c, roots, err := c.Unassumed()
	if err != nil {
		return nil, err
	}
	sides, err := c.Sides(output)
	if err != nil {
		return nil, err
	}
	k, err := compile(c)
	if err != nil || k.program.Work() > maxSmallWork {
		return nil, err
	}
	stream := rand.NewPCG(0, 0)
	for _, p := range []int64{5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 71, 73, 97} {
		for range tries {
			point := make(Point, len(c.Vars()))
			for i := range point {
				point[i] = big.NewRat(int64(stream.Uint64()%uint64(p)), 1)
			}
			for i := 0; i < len(roots) && point != nil && err == nil; i++ {
				point, err = withRoot(ctx, c, p, point, roots[i], first+i)
			}
			if err != nil {
				return nil, err
			}
			if point == nil {
				continue
			}
			values, err := Eval(ctx, sides, big.NewInt(p), []Point{point}, Options{})
			if err != nil {
				return nil, err
			}
			if example := firstDifference(point, values[0]); example != nil {
				example.Modulus = p
				example.Vars = c.Vars()
				return example, nil
			}
		}
	}
	return nil, nil
}

// withRoot changes one entry of a point so that an output is zero modulo p, or else returns nil.
func withRoot(ctx context.Context, c *circuit.Circuit, p int64, point Point, root, output int) (Point, error) {
	points := make([]Point, p)
	for i := range points {
		points[i] = slices.Clone(point)
		points[i][root] = big.NewRat((point[root].Num().Int64()+int64(i))%p, 1)
	}
	values, err := Eval(ctx, c, big.NewInt(p), points, Options{})
	for i, v := range values {
		if err == nil && v.Undefined == nil && v.Outputs[output][0][0].Sign() == 0 {
			return points[i], nil
		}
	}
	return nil, err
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
				return &Example{Point: point, Row: i, Col: j, Left: left, Right: right}
			}
		}
	}
	return nil
}
