package dfao_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/acit/acit/reduce/dfao"
	"github.com/acit/acit/reduce/mta/format"
)

func ExampleBuild() {
	f, err := format.Read(strings.NewReader(
		`{"states": 1, "initial": [1], "symbols": {"0": [[1]], "1": [[-1]]}, "final": [1]}`), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	d, err := dfao.Build(context.Background(), f.Automaton, dfao.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Outputs, d.Next(0, 1))
	// Output: [1 -1] 1
}
