package pit_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"slices"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/pit"
)

func ExampleCheck() {
	c, err := circuit.Parse("(x + y)^2 == x^2 + 2*x*y + y^2")
	if err != nil {
		log.Fatal(err)
	}
	result, err := pit.Check(context.Background(), c, pit.Options{})
	fmt.Println(result.Verdict, result.Plan.ErrorLog2 <= -64, err)
	// Output: zero true <nil>
}

func ExampleCheck_relations() {
	c, err := circuit.Parse("assume v^2 = 1 - u^2\nu/(1 - v) == (1 + v)/u")
	if err != nil {
		log.Fatal(err)
	}
	result, err := pit.Check(context.Background(), c, pit.Options{})
	fmt.Println(result.Verdict, err)
	// Output: zero <nil>
}

func ExampleRank() {
	c, err := circuit.Parse("[u, v; u*w, v*w]")
	if err != nil {
		log.Fatal(err)
	}
	result, err := pit.Rank(context.Background(), c, pit.Options{})
	fmt.Println(result.Rank, err)
	// Output: 1 <nil>
}

// A deterministic identity test of one's own. It reads a degree bound d off the
// gates, and tries the Kronecker points (t, t^(d+1)), which hit every nonzero
// polynomial in two variables over a large enough field.
func Example_hittingSet() {
	c, err := circuit.Parse("(x - y)*(x*x - y)*(x*x*x - y)")
	if err != nil {
		log.Fatal(err)
	}
	degrees := make([]int64, c.Len())
	for r := range degrees {
		switch g := c.Gate(circuit.Ref(r)); g.Op {
		case circuit.Const:
		case circuit.Var:
			degrees[r] = 1
		case circuit.Mul, circuit.Hadamard:
			degrees[r] = degrees[g.A] + degrees[g.B]
		case circuit.Add, circuit.Sub:
			degrees[r] = max(degrees[g.A], degrees[g.B])
		case circuit.Transpose, circuit.Reshape, circuit.Stack, circuit.Div, circuit.Det, circuit.Adjugate, circuit.Sqrt:
			log.Fatal("this test takes only sums and products")
		}
	}
	d, p := slices.Max(degrees), big.NewInt(1000003)

	var points []pit.Point
	for t := range d*(d+1) + 1 {
		y := new(big.Int).Exp(big.NewInt(t), big.NewInt(d+1), p)
		points = append(points, pit.Point{big.NewRat(t, 1), new(big.Rat).SetInt(y)})
	}
	values, err := pit.Eval(context.Background(), c, p, points, pit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	hit := slices.IndexFunc(values, func(v pit.Value) bool { return !v.IsZero() })
	fmt.Printf("degree %d, %d points, first hit at t = %d\n", d, len(points), hit)
	// Output: degree 6, 43 points, first hit at t = 2
}
