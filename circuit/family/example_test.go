package family_test

import (
	"context"
	"fmt"
	"log"

	"github.com/acit/acit/circuit/family"
	"github.com/acit/acit/pit"
)

func ExampleNew() {
	for _, nearMiss := range []bool{false, true} {
		c, err := family.New("vandermonde", family.Options{N: 4, Nonzero: nearMiss})
		if err != nil {
			log.Fatal(err)
		}
		result, err := pit.Check(context.Background(), c, pit.Options{})
		fmt.Println(result.Verdict, err)
	}
	// Output:
	// zero <nil>
	// nonzero <nil>
}
