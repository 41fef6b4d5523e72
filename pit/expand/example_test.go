package expand_test

import (
	"context"
	"fmt"
	"log"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/pit/expand"
)

func ExampleExpand() {
	c, err := circuit.Parse("(x + y)^3 - (x - y)^3")
	if err != nil {
		log.Fatal(err)
	}
	result, err := expand.Expand(context.Background(), c, expand.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Text(0))
	// Output: 6*x^2*y + 2*y^3
}
