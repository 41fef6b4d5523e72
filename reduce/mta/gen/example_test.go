package gen_test

import (
	"context"
	"fmt"

	"github.com/acit/acit/reduce/minimise"
	"github.com/acit/acit/reduce/mta/gen"
)

func ExampleRandom() {
	ctx := context.Background()
	a, err := gen.Random(ctx, gen.Options{States: 10, Dimension: 4, Arities: []int{0, 2}, Seed: 1})
	if err != nil {
		fmt.Println(err)
		return
	}
	d, err := minimise.Dimension(ctx, a, minimise.Options{})
	fmt.Println(a.States(), d.Minimal, err)
	// Output: 10 4 <nil>
}
