package words_test

import (
	"context"
	"fmt"
	"log"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/words"
)

func ExampleAutomaton() {
	c, err := circuit.Parse("x*y - 2*y*x")
	if err != nil {
		log.Fatal(err)
	}
	a, err := words.Automaton(context.Background(), c)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Weight(context.Background(), mta.Word("y", "x")))
	// Output: -2 <nil>
}
