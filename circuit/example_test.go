package circuit_test

import (
	"context"
	"log"
	"os"

	"github.com/acit/acit/circuit"
)

func ExampleBuilder() {
	b := circuit.NewBuilder()
	x := b.Var("x")
	c, err := b.Build(b.Sub(b.Mul(x, x), b.Int(-4)))
	if err == nil {
		err = c.WriteFlat(context.Background(), os.Stdout)
	}
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// circ 1
	// var x
	// g1 = x * x
	// g2 = 0
	// g3 = 4
	// g4 = g2 - g3
	// g5 = g1 - g4
	// output(g5)
}
