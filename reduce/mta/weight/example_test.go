package weight_test

import (
	"fmt"
	"math/big"

	"github.com/acit/acit/reduce/mta/weight"
)

func ExampleParse() {
	w, err := weight.Parse("(1 - p)^2")
	fmt.Println(w, err)
	fmt.Println(w.At(map[string]weight.Weight{"p": weight.FromRat(big.NewRat(1, 3))}))
	// Output:
	// 1 - 2*p + p^2 <nil>
	// 4/9 <nil>
}
