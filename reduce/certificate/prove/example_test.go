package prove_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/acit/acit/reduce/certificate/prove"
	"github.com/acit/acit/reduce/minimise"
	"github.com/acit/acit/reduce/mta/format"
)

func ExampleDimension() {
	f, err := format.Read(strings.NewReader(
		`{"states": 2, "initial": [1, 3], "symbols": {"a": [[2, 0], [0, 2]]}, "final": [1, 2]}`), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	c, err := prove.Dimension(context.Background(), f.Automaton, minimise.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Claim, c.Minimal.States())
	// Output: dimension 1
}
