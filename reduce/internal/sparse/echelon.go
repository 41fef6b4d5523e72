// Package sparse saturates a space modulo a prime of one limb, at the cost of the
// transitions that its vectors touch.
//
// Real automata have many letters and few transitions, and their reduced bases have few
// entries. So a vector is a list of entries, only the rules that start in its support are
// followed, and each pivot is taken in the column that the fewest rows use. Nothing here
// is random. The caller gives credit for the work, and goes on densely when that runs out.
package sparse

import (
	"math"
	"slices"

	"github.com/acit/acit/internal/field"
)

// An Entry is a nonzero entry of a vector.
type Entry struct {
	Col   int32
	Value uint64
}

// A Vector is its entries. One that the package hands out never changes.
type Vector []Entry

// EntryBytes is the memory of an entry, with its place in a column's list.
const EntryBytes = 24

// An accumulator is a dense vector that knows which of its entries are in use.
type accumulator struct {
	p      field.Word
	values []uint64
	used   []int32
}

func (a *accumulator) add(col int32, x uint64) {
	if a.values[col] == 0 {
		a.used = append(a.used, col) // perhaps again, after it cancelled
	}
	a.values[col] = a.p.Add(a.values[col], x)
}

// take appends the vector to dst, and clears the accumulator.
func (a *accumulator) take(dst Vector) Vector {
	for _, col := range a.used {
		if x := a.values[col]; x != 0 {
			dst = append(dst, Entry{col, x})
			a.values[col] = 0
		}
	}
	a.used = a.used[:0]
	return dst
}

// An Echelon is a reduced basis: each row is 1 at its pivot, and 0 at all the others.
type Echelon struct {
	p       field.Word
	rows    []Vector  // each with its pivot first, and then ascending
	rowOf   []int32   // for a pivot, its row plus one
	users   [][]int32 // for another column, the rows that may have an entry there
	sum     accumulator
	scratch Vector
	entries int // held
	work    int // entries touched
}

func newEchelon(p field.Word, n int) *Echelon {
	return &Echelon{p: p, rowOf: make([]int32, n), users: make([][]int32, n), sum: accumulator{p: p, values: make([]uint64, n)}}
}

// Rows returns the basis. Each row starts with its pivot, and the rest is ascending.
func (e *Echelon) Rows() []Vector { return e.rows }

// Columns returns the transpose of the basis.
func (e *Echelon) Columns() []Vector {
	columns := make([]Vector, len(e.rowOf))
	for i, row := range e.rows {
		for _, x := range row {
			columns[x.Col] = append(columns[x.Col], Entry{int32(i), x.Value})
		}
	}
	return columns
}

// insert adds v, whose columns may repeat. It returns the new row, or nil if v was in the span.
func (e *Echelon) insert(v Vector) Vector {
	for _, x := range v {
		if e.rowOf[x.Col] == 0 {
			e.sum.add(x.Col, x.Value)
			continue
		}
		rest := e.rows[e.rowOf[x.Col]-1][1:]
		factor := e.p.Neg(x.Value)
		for _, y := range rest {
			e.sum.add(y.Col, e.p.Mul(y.Value, factor))
		}
		e.work += len(rest)
	}
	e.work += len(v)
	e.scratch = e.sum.take(e.scratch[:0])
	if len(e.scratch) == 0 {
		return nil
	}
	row := e.normalise(slices.Clone(e.scratch))
	pivot := row[0].Col
	for _, i := range e.users[pivot] {
		e.eliminate(i, row)
	}
	e.users[pivot] = nil
	for _, x := range row[1:] {
		e.users[x.Col] = append(e.users[x.Col], int32(len(e.rows)))
	}
	e.rows = append(e.rows, row)
	e.rowOf[pivot] = int32(len(e.rows))
	e.entries += len(row)
	return row
}

// normalise chooses the pivot that disturbs the fewest rows, puts it first, and makes it 1.
func (e *Echelon) normalise(row Vector) Vector {
	slices.SortFunc(row, func(x, y Entry) int { return int(x.Col - y.Col) })
	best := 0
	for i, x := range row {
		if len(e.users[x.Col]) < len(e.users[row[best].Col]) {
			best = i
		}
	}
	pivot := row[best]
	copy(row[1:], row[:best])
	row[0] = pivot
	inverse := e.p.Inverse(pivot.Value)
	for i := range row {
		row[i].Value = e.p.Mul(inverse, row[i].Value)
	}
	return row
}

// eliminate replaces row i by one without an entry at the pivot of the new row.
func (e *Echelon) eliminate(i int32, by Vector) {
	old := e.rows[i]
	at, found := slices.BinarySearchFunc(old[1:], by[0].Col, func(x Entry, col int32) int { return int(x.Col - col) })
	if !found {
		return
	}
	factor := e.p.Neg(old[1+at].Value)
	merged := e.scratch[:0]
	merged = append(merged, old[0])
	rest := old[1:]
	keepBelow := func(col int32) {
		for ; len(rest) > 0 && rest[0].Col < col; rest = rest[1:] {
			if rest[0].Col != by[0].Col {
				merged = append(merged, rest[0])
			}
		}
	}
	for _, y := range by[1:] {
		keepBelow(y.Col)
		y.Value = e.p.Mul(y.Value, factor)
		if len(rest) > 0 && rest[0].Col == y.Col {
			y.Value = e.p.Add(y.Value, rest[0].Value)
			rest = rest[1:]
		} else {
			e.users[y.Col] = append(e.users[y.Col], i)
		}
		if y.Value != 0 {
			merged = append(merged, y)
		}
	}
	keepBelow(math.MaxInt32)
	e.scratch = merged
	e.rows[i] = slices.Clone(merged)
	e.entries += len(merged) - len(old)
	e.work += len(old) + len(by)
}
