// Package realise finds an exactly minimal realisation of a linear system
//
//	x′ = A·x + B·u,   y = C·x + D·u,
//
// in discrete or in continuous time. Its order is the rank of the block Hankel matrix of the
// C·Aᵏ·B. The entries are rationals, and decimals are taken exactly as they were typed. A
// numerical tolerance answers another question, and may well give a lower order.
package realise

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/minimise"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// A Matrix is its rows.
type Matrix = [][]*big.Rat

// A System has n states, m inputs and p outputs: A is n×n, B is n×m, C is p×n and D is p×m.
type System struct{ A, B, C, D Matrix }

// Order is the number of states.
func (s System) Order() int { return len(s.A) }

func (s System) inputs() int { return columns(s.D) }

func columns(m Matrix) int {
	if len(m) == 0 {
		return 0
	}
	return len(m[0])
}

func zeros(rows, cols int) Matrix {
	m := make(Matrix, rows)
	for i := range m {
		for range cols {
			m[i] = append(m[i], new(big.Rat))
		}
	}
	return m
}

func (s System) check() error {
	n, m, p := s.Order(), s.inputs(), len(s.D)
	for i, x := range []struct {
		matrix     Matrix
		rows, cols int
	}{{s.A, n, n}, {s.B, n, m}, {s.C, p, n}, {s.D, p, m}} {
		isWrong := func(row []*big.Rat) bool { return len(row) != x.cols || slices.Contains(row, nil) }
		if len(x.matrix) != x.rows || slices.ContainsFunc(x.matrix, isWrong) {
			return fmt.Errorf("%c is %d×%d, and with %s, %s and %s it must be %d×%d", 'A'+i, len(x.matrix), columns(x.matrix),
				text.Plural(n, "state"), text.Plural(m, "input"), text.Plural(p, "output"), x.rows, x.cols)
		}
	}
	return nil
}

// Minimal returns a system of the least order with the same C·Aᵏ·B for every k, and the same D.
func Minimal(ctx context.Context, s System, o minimise.Options) (System, error) {
	if err := s.check(); err != nil {
		return System{}, err
	}
	// One word automaton reads an input's name, k steps, and an output's name. It has a first
	// state, then those of the system, and a last one.
	n, m, p := s.Order(), s.inputs(), len(s.D)
	b := mta.NewBuilder(n + 2)
	add := func(letter string, from, to int, x *big.Rat) {
		b.Symbol(letter, 1).Add([]mta.State{mta.State(from)}, mta.State(to), weight.FromRat(x))
	}
	b.Initial().Add(nil, 0, weight.Int(1))
	b.Final().Add(nil, mta.State(n+1), weight.Int(1))
	for i := range n {
		for j, x := range s.A[i] {
			add("step", 1+j, 1+i, x)
		}
		for j, x := range s.B[i] {
			add(fmt.Sprint("in ", j), 0, 1+i, x)
		}
		for j, row := range s.C {
			add(fmt.Sprint("out ", j), 1+i, n+1, row[i])
		}
	}
	a, err := b.Build()
	if err == nil {
		a, err = minimise.Minimise(ctx, a, o)
	}
	if err != nil {
		return System{}, err
	}

	// Both spaces split into those three parts, so their echelon bases do too, in the same order.
	r := max(0, a.States()-2)
	minimal := System{zeros(r, r), zeros(r, m), zeros(p, r), s.D}
	for _, σ := range a.Symbols()[1:] {
		kind, number, _ := strings.Cut(σ.Name, " ")
		j, _ := strconv.Atoi(number) // a step has none
		for t := range σ.Transitions() {
			switch from, to := t.From[0]-1, t.To-1; kind {
			case "step":
				minimal.A[to][from] = t.Weight.Rat()
			case "in":
				minimal.B[to][j] = t.Weight.Rat()
			default:
				minimal.C[j][from] = t.Weight.Rat()
			}
		}
	}
	return minimal, nil
}
