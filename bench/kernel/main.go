// Kernel is our side of the rows that time no whole command. It takes the
// arguments of bench/peers/flint.c, and prints seconds and an answer as that does.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/big"
	"os"
	"strconv"
	"time"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/field"
	"github.com/acit/acit/pit"
)

func main() {
	if len(os.Args) != 4 {
		log.Fatal("usage: kernel mul|rank P N, or kernel flat P FILE")
	}
	p, _ := new(big.Int).SetString(os.Args[2], 10)
	if n, err := strconv.Atoi(os.Args[3]); err == nil && os.Args[1] == "mul" {
		mul(p, n)
	} else if err == nil && os.Args[1] == "rank" {
		rank(p, n)
	} else if err := flat(p, os.Args[3]); err != nil {
		log.Fatal(err)
	}
}

func best(work func()) float64 {
	least := math.Inf(1)
	for range 5 {
		start := time.Now()
		work()
		least = min(least, time.Since(start).Seconds())
	}
	return least
}

// matrices fills two as the peers do.
func matrices(f *field.Field, n int) (a, b field.Matrix) {
	state := uint64(1)
	a, b = f.Zero(n, n), f.Zero(n, n)
	for _, m := range []field.Matrix{a, b} {
		for i := range n * n {
			state = state*6364136223846793005 + 1442695040888963407
			f.Set(m, i/n, i%n, new(big.Int).SetUint64(state>>8))
		}
	}
	return a, b
}

func mul(p *big.Int, n int) {
	f := field.New(p, nil)
	a, b := matrices(f, n)
	c := f.Zero(n, n)
	seconds := best(func() { f.Mul(c, a, b, field.Store) })
	var sum uint64
	for i := range n * n {
		sum = 31*sum + f.Word(c, i/n, i%n)
	}
	fmt.Println(seconds, sum)
}

func rank(p *big.Int, n int) {
	f := field.New(p, nil)
	a, _ := matrices(f, n)
	var found int
	seconds := best(func() { found = len(f.NewEchelon(n).Insert(a)) })
	fmt.Println(seconds, found)
}

// flat evaluates a circuit without variables many times over, and prints the seconds for each.
func flat(p *big.Int, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	c, err := circuit.Read(context.Background(), file)
	if err != nil {
		return err
	}
	points := make([]pit.Point, 1024) // enough to hide the compiling, which the peer does not time
	var values []pit.Value
	seconds := best(func() { values, err = pit.Eval(context.Background(), c, p, points, pit.Options{}) })
	if err == nil {
		fmt.Println(seconds/float64(len(points)), values[0].Outputs[0][0][0].RatString())
	}
	return err
}
