package consistency_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/acit/acit/reduce/consistency"
)

func ExampleFit() {
	squares, err := consistency.ReadSample(strings.NewReader("word,weight\n,0\na,1\na a,4\na a a,9\na a a a,16\n"))
	if err != nil {
		log.Fatal(err)
	}
	result, err := consistency.Fit(context.Background(), squares, 2, consistency.Options{})
	fmt.Println(result.Outcome == consistency.Impossible, result.Reason, err)
	// Output: true the sample holds a Hankel block of rank 3 <nil>
}
