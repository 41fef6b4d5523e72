package circuit

import (
	"errors"
	"fmt"
	"iter"
	"math/big"

	"github.com/acit/acit/internal/text"
)

// Stack returns the blocks one below the other.
func (b *Builder) Stack(blocks ...Ref) Ref {
	switch len(blocks) {
	case 0:
		return b.fail(errors.New("a stack needs a block"))
	case 1:
		b.has(blocks[0])
		return blocks[0]
	}
	// By halves, so that an entry is copied log n times, and not n.
	top := b.Stack(blocks[:len(blocks)/2]...)
	bottom := b.Stack(blocks[len(blocks)/2:]...)
	s, t := b.Shape(top), b.Shape(bottom)
	if s.Cols != t.Cols {
		return b.fail(fmt.Errorf("cannot put a row of %s below one of %d", text.Plural(t.Cols, "column"), s.Cols))
	}
	return b.push(Stack, Shape{s.Rows + t.Rows, s.Cols}, top, bottom)
}

// Beside returns the blocks from left to right.
func (b *Builder) Beside(blocks ...Ref) Ref {
	if len(blocks) == 1 {
		return b.Stack(blocks...)
	}
	columns := make([]Ref, len(blocks))
	for i, block := range blocks {
		if s, t := b.Shape(blocks[0]), b.Shape(block); s.Rows != t.Rows {
			return b.fail(fmt.Errorf("cannot put a %v matrix beside a %v one", t, s))
		}
		columns[i] = b.Transpose(block)
	}
	return b.Transpose(b.Stack(columns...))
}

// Entry returns the entry of x in row i and column j, both from 0.
func (b *Builder) Entry(x Ref, i, j int) Ref {
	s := b.Shape(x)
	if uint(i) >= uint(s.Rows) || uint(j) >= uint(s.Cols) {
		return b.fail(fmt.Errorf("entry (%d, %d) is outside a %v matrix; rows and columns count from 0", i, j, s))
	}
	// Entries of one row share it, so that each costs one product with a unit vector.
	key := [2]int{int(x), i}
	if _, ok := b.rows[key]; !ok {
		b.rows[key] = b.Transpose(b.row(x, i))
	}
	return b.row(b.rows[key], j)
}

// row picks by a product with a unit vector, which costs no flat gate.
func (b *Builder) row(x Ref, i int) Ref {
	rows := b.Shape(x).Rows
	if rows == 1 {
		return x
	}
	return b.Mul(b.ones(1, rows, func(yield func(i, j int) bool) { yield(0, i) }), x)
}

// ones returns the constant with a 1 in each of these places.
func (b *Builder) ones(rows, cols int, places iter.Seq2[int, int]) Ref {
	var entries []Entry
	one := big.NewInt(1)
	for i, j := range places {
		entries = append(entries, Entry{i, j, one})
	}
	return b.Matrix(rows, cols, entries)
}

// order returns the size of a square matrix. For any other it fails.
func (b *Builder) order(x Ref, lacks string) int {
	s := b.Shape(x)
	if s.Rows != s.Cols {
		b.fail(fmt.Errorf("a %v matrix has no %s", s, lacks))
		return 1
	}
	b.checkDense(s)
	if b.err != nil {
		return 1
	}
	return s.Rows
}

// Trace returns the sum of the diagonal of x.
func (b *Builder) Trace(x Ref) Ref {
	n := b.order(x, "trace")
	if n == 1 {
		return b.Stack(x)
	}
	diagonal := b.ones(1, n*n, func(yield func(i, j int) bool) {
		for i := range n {
			yield(0, i*n+i)
		}
	})
	return b.Mul(diagonal, b.Reshape(x, n*n, 1))
}

// Det returns the determinant of x.
func (b *Builder) Det(x Ref) Ref {
	if b.order(x, "determinant") == 1 {
		return b.Stack(x)
	}
	return b.push(Det, scalar, x, None)
}
