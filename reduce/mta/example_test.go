package mta_test

import (
	"context"
	"fmt"
	"log"

	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// One state gives a tree the weight p^forks / 2^leaves.
func ExampleBuilder() {
	b := mta.NewBuilder(1, "p")
	half, _ := weight.Parse("1/2")
	b.Symbol("a", 0).Add(nil, 0, half)
	b.Symbol("f", 2).Add([]mta.State{0, 0}, 0, weight.Parameter("p"))
	b.Final().Add(nil, 0, weight.Int(1))
	a, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	tree, _ := mta.ParseTree("f(a, f(a, a))")
	fmt.Println(a.Weight(context.Background(), tree))
	// Output: 1/8*p^2 <nil>
}
