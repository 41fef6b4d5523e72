package acit_test

import (
	"errors"
	"fmt"

	"github.com/acit/acit"

	"github.com/acit/acit/circuit"
)

func ExampleTextError() {
	for _, src := range []string{"x +* y", "x + 1e99999"} {
		_, err := circuit.Parse(src)
		if place, ok := errors.AsType[*acit.TextError](err); ok {
			fmt.Println(place.Line, place.Column, errors.Is(err, acit.ErrSyntax), errors.Is(err, acit.ErrLimit))
		}
	}
	// Output:
	// 1 4 true false
	// 1 5 false true
}
