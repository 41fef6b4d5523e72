package dfao_test

import (
	"context"
	"log"
	"os"
	"strings"

	"github.com/acit/acit/reduce/dfao"
	"github.com/acit/acit/reduce/mta/format"
)

func ExampleBuild() {
	f, err := format.Read(strings.NewReader(
		`{"states": 1, "initial": [1], "symbols": {"0": [[1]], "1": [[-1]]}, "final": [1]}`), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	d, err := dfao.Build(context.Background(), f.Automaton, dfao.Options{})
	if err != nil {
		log.Fatal(err)
	}
	err = d.WriteDot(os.Stdout)
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	//
	//	digraph automaton {
	//	  rankdir=LR;
	//	  node [shape=circle, fontname=Helvetica];
	//	  edge [fontname=Helvetica];
	//	  start [shape=point];
	//	  start -> q0;
	//	  q0 [label="0/1"];
	//	  q0 -> q0 [label="0"];
	//	  q0 -> q1 [label="1"];
	//	  q1 [label="1/-1"];
	//	  q1 -> q0 [label="1"];
	//	  q1 -> q1 [label="0"];
	//	}
}
