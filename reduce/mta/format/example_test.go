package format_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/format"
)

// This Walnut automaton accepts the pairs i < n. Counting i leaves the value of n.
func ExampleRead() {
	const less = "msd_2 msd_2\n0 0\n0 0 -> 0\n1 1 -> 0\n0 1 -> 1\n1 1\n* * -> 1\n"
	f, err := format.Read(strings.NewReader(less), format.Options{Count: 1})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(f.Automaton.Weight(context.Background(), mta.Word("1", "0", "1")))
	// Output: 5 <nil>
}
