package circuit

import (
	"math/big"
	"slices"

	"github.com/acit/acit/internal/limit"
)

// measureDeterminant counts the gates that [Builder.characteristic] would lower to, and returns the
// depth of the result. After a dense product, the depth of entry (i, j) is the larger of one
// number for row i and one for column j. So a step needs only those, and not n² wires.
func (l *lowering) measureDeterminant(matrix Ref) wire {
	A := l.value(matrix)
	n := A.Rows
	l.failed = limit.Check("rows for a determinant or an inverse without division", float64(n), maxExpanded)
	if l.measurer == nil {
		l.failed = errLeft(Det)
	}
	if l.failed != nil {
		return 0
	}
	l.number(big.NewInt(0))
	l.number(big.NewInt(1))

	// above[m][k] counts the operations above term k in a sum of m products.
	above := make([][]wire, n+1)
	for m := 1; m <= n; m++ {
		above[m] = make([]wire, m)
		sumDepths(above[m], 1)
	}
	product := above[n]
	highest := slices.Max(product)

	// The depths of X's diagonal and, as they count in a product, of what is right of it, once masked.
	diagonal, right := make([]wire, n), make([]wire, n)
	var masked int64
	for i := range n {
		for k := i; k < n; k++ {
			if A.row(i)[k] != nothing {
				masked++
			}
			if k > i {
				right[i] = max(right[i], A.row(i)[k]+1+product[k])
			}
		}
		diagonal[i] = A.row(i)[i] + 1
	}
	columns := make([]wire, n)
	for k, row := range slices.Collect(slices.Chunk(l.solidValue(matrix).wires, n)) {
		for j, depth := range row {
			columns[j] = max(columns[j], depth+product[k])
		}
	}

	size := int64(n)
	sums := make([]wire, n)
	for step := 1; l.stopped() == nil; step++ {
		for i := range sums {
			sums[i] = max(diagonal[i]+product[i], highest)
		}
		l.measurer.gates += size * (2*size - 1)
		if step == n {
			break
		}
		// The sums further down, spread, masked and negated, and then the product with A.
		l.measurer.gates += masked + (size-1)*(size-2)/2 + size*size + 2*size + size*size*(2*size-1)
		masked = size * (size + 1) / 2
		var deepest, deepestColumn wire // right of i
		for i := n - 1; i >= 0; i-- {
			var further wire
			for k, depth := range sums[i+1:] {
				further = max(further, depth+above[n-1-i][k]-1)
			}
			row := max(further+3+product[i], right[i], highest)
			diagonal[i] = max(row, columns[i]) + 1
			if i < n-1 {
				right[i] = max(row+deepest, deepestColumn) + 1
			}
			deepest = max(deepest, product[i])
			deepestColumn = max(deepestColumn, columns[i]+product[i])
		}
	}

	// The last diagonal, its sum, and the sign.
	l.measurer.gates += size + 2*size - 1
	var depth wire
	for i, sum := range sums {
		depth = max(depth, sum+product[i])
	}
	if n%2 == 0 {
		l.measurer.gates++
		depth++
	}
	return depth
}
