package minimise

import "github.com/acit/acit/internal/field"

// A space is the smallest one that holds some vectors and is closed under the
// symbols (Propositions 3.1 and 3.2), while it is being saturated.
//
// Letters are applied to each new vector, in batches. Table 1 would visit n^k
// tuples for a symbol of arity k; random combinations take their place. One
// that falls inside the space shows that all do, but for a chance of (k+1)/p.
type space struct {
	*system
	*field.Echelon
	// vectors has the rows that were found independent. They are kept only if
	// there are symbols to combine them for.
	vectors field.Matrix
	waiting []field.Matrix // of them, those not yet multiplied by the letters

	letter side
	// draw returns, as columns, random images under the symbols of arity ≥ 2.
	draw func(count int) field.Matrix
	// against, if set, makes vectors count only by their products with its basis.
	against *field.Echelon
	report  func(rank int)
}

// forward returns the forward space: the span of μ(t) over all trees.
func (s *system) forward() *space {
	v := &space{system: s, Echelon: s.NewEchelon(s.n), letter: transposed}
	v.report = func(rank int) { s.progress(float64(rank) / float64(2*s.n)) }
	v.draw = func(count int) field.Matrix {
		sum := s.Zero(s.n, count)
		u := s.combinations(v.vectors, maxArity(s.branches), count)
		for _, σ := range s.branches {
			s.Add(sum, sum, s.times(&σ.w, transposed, s.scaled(s.onRows(u[0].PickRows(σ.children[0]), σ, u, 0))))
		}
		return sum
	}
	v.saturate(s.leafRows())
	return v
}

// backward returns the span of μ(c)·γ over the contexts whose subtrees lie in
// the span of the rows of siblings. Given the forward space as against, it finds
// the span of F·B instead, whose rank is the minimal dimension (Lemma 3.3).
func (s *system) backward(siblings field.Matrix, against *field.Echelon) *space {
	v := &space{system: s, Echelon: s.NewEchelon(s.n), letter: plain, against: against}
	if against != nil {
		v.Echelon = s.NewEchelon(against.Rank())
	}
	v.report = func(rank int) { s.progress(0.5 + float64(rank)/float64(2*s.n)) }
	v.draw = func(count int) field.Matrix {
		sum := s.Zero(s.n, count)
		u := s.combinations(siblings, maxArity(s.branches), count)
		φ := s.combinations(v.vectors, 1, count)[0]
		for _, σ := range s.branches {
			target := s.scaled(s.times(&σ.w, plain, φ))
			for j := range σ.holes {
				s.Add(sum, sum, s.times(&σ.holes[j], transposed, s.onRows(target, σ, u, j)))
			}
		}
		return sum
	}
	v.saturate(s.final)
	return v
}

func (v *space) open() bool { return len(v.Free()) > 0 && v.ctx.Err() == nil }

func (v *space) saturate(seeds field.Matrix) {
	v.vectors = v.Zero(0, v.n)
	most := field.EchelonBatch
	for _, σ := range v.branches {
		most = min(most, max(field.Width, 1<<22/σ.w.rows))
	}
	for found := v.insert(seeds, 0); found > 0 && v.open(); {
		for len(v.waiting) > 0 && v.open() {
			v.applyLetters()
		}
		if len(v.branches) == 0 || !v.open() {
			break
		}
		found = v.insert(v.Transposed(v.draw(min(most, max(field.Width, 2*found)))), 0)
	}
	v.waiting = nil
}

// insert adds rows to the space and returns how many were new. Those before
// first have had the letters applied already.
func (v *space) insert(rows field.Matrix, first int) int {
	seen := rows
	if v.against != nil {
		seen = v.Transposed(v.against.Pair(v.Transposed(rows)))
	}
	taken := v.Insert(seen)
	found := len(taken)
	if len(v.branches) > 0 {
		v.vectors = v.vectors.Append(rows.PickRows(taken))
	}
	for len(taken) > 0 && taken[0] < first {
		taken = taken[1:]
	}
	if len(taken) > 0 && len(v.letters) > 0 {
		v.waiting = append(v.waiting, rows.PickRows(taken))
	}
	v.report(v.Rank())
	return found
}

// applyLetters inserts the images of a batch of waiting vectors.
func (v *space) applyLetters() {
	batch := v.Zero(0, v.n)
	for want := max(1, field.EchelonBatch/len(v.letters)); batch.Rows < want && len(v.waiting) > 0; {
		next := v.waiting[0]
		n := min(want-batch.Rows, next.Rows)
		batch = batch.Append(next.Slice(0, n))
		v.waiting[0] = next.Slice(n, next.Rows)
		if n == next.Rows {
			v.waiting[0], v.waiting = field.Matrix{}, v.waiting[1:]
		}
	}
	rows := v.images(batch)
	first := 0
	// Each insertion passes over the whole basis. If that is large and few
	// vectors are waiting, run ahead without knowing which are new.
	const few, large = 48, 1 << 16
	for len(v.waiting) == 0 && first < rows.Rows && rows.Rows < few && v.Rank()*len(v.Free()) > large {
		rows, first = rows.Append(v.images(rows.Slice(first, rows.Rows))), rows.Rows
	}
	v.insert(rows, first)
}

// images returns the nonzero products of the rows with the letters.
func (v *space) images(rows field.Matrix) field.Matrix {
	columns := v.Transposed(rows)
	all := v.Zero(rows.Rows*len(v.letters), v.n)
	end := 0
	for _, σ := range v.letters {
		block := all.Slice(end, end+rows.Rows)
		v.Transpose(block, v.times(&σ.w, v.letter, columns))
		for i := range block.Rows {
			if row := block.Slice(i, i+1); !row.IsZero() {
				all.Slice(end, end+1).Copy(row)
				end++
			}
		}
	}
	return all.Slice(0, end)
}
