package format_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/acit/acit/reduce/certificate/format"
)

func ExampleReadJSON() {
	c, err := format.ReadJSON(strings.NewReader(
		`{"certificate": 1, "claim": "different", "prime": 101, "trees": [{"symbol": "leaf"}]}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Claim, c.Prime)
	// Output: different 101
}
