package guess_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/acit/acit/reduce/guess"
)

func ExampleFind() {
	terms, _, err := guess.ReadTerms(strings.NewReader("1, 1, 2, 3, 5, 8, 13"))
	if err != nil {
		log.Fatal(err)
	}
	g, err := guess.Find(context.Background(), terms, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Automaton.States(), g.Next.Value.RatString())
	// Output: 2 21
}
