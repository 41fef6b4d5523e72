package reduce_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/acit/acit/pit"
	"github.com/acit/acit/reduce"
	"github.com/acit/acit/reduce/mta/format"
)

func ExampleCompile() {
	ctx := context.Background()
	f, err := format.Read(strings.NewReader(
		`{"states": 2, "initial": [1, 3], "symbols": {"a": [[2, 0], [0, 2]]}, "final": [1, 1]}`), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for d := range 2 {
		c, err := reduce.Compile(ctx, f.Automaton, d, reduce.Options{})
		if err != nil {
			log.Fatal(err)
		}
		result, err := pit.Check(ctx, c, pit.Options{})
		fmt.Println(d, result.Verdict, err)
	}
	// Output:
	// 0 nonzero <nil>
	// 1 zero <nil>
}
