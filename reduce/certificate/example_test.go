package certificate_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/acit/acit/reduce/certificate"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/format"
)

func ExampleCertificate_Verify() {
	f, err := format.Read(strings.NewReader(
		`{"states": 2, "initial": [1, 3], "symbols": {"a": [[2, 0], [0, 2]]}, "final": [1, 2]}`), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	// No word can show that an automaton differs from itself.
	c := certificate.Certificate{Claim: certificate.Different, Prime: 101, Trees: mta.Word("a")}
	err = c.Verify(context.Background(), f.Automaton, f.Automaton)
	fmt.Println(errors.Is(err, certificate.ErrNotProven))
	// Output: true
}
