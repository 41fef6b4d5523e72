package minimise_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/acit/acit/reduce/minimise"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/format"
)

func ExampleMinimise() {
	ctx := context.Background()
	f, err := format.Read(strings.NewReader(
		`{"states": 2, "initial": [1, 3], "symbols": {"a": [[0.5, 0], [0, 0.5]]}, "final": [1, 2]}`), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	small, err := minimise.Minimise(ctx, f.Automaton, minimise.Options{})
	if err != nil {
		log.Fatal(err)
	}
	w, err := small.Weight(ctx, mta.Word("a", "a"))
	fmt.Println(small.States(), w, err)
	// Output: 1 7/4 <nil>
}
