package realise_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/acit/acit/realise"
	"github.com/acit/acit/reduce/minimise"
)

func ExampleMinimal() {
	const typed = "A = [1 0; 0 2]; B = [1; 1]; C = [1 0];"
	s, _, err := realise.Read(context.Background(), strings.NewReader(typed), realise.MATLAB)
	if err != nil {
		log.Fatal(err)
	}
	minimal, err := realise.Minimal(context.Background(), s, minimise.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Order(), minimal.Order())
	// Output: 2 1
}
