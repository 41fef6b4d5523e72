package reduce

import (
	"math"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/reduce/mta"
	"github.com/acit/acit/reduce/mta/weight"
)

// A contraction adds one symbol's terms to a step of Proposition 3.9. Each term
// goes straight into the running sum, which the evaluator then does in place.
type contraction interface {
	// addForward returns sum + μᵀ·F^{⊗k}·μ.
	addForward(sum, F circuit.Ref) circuit.Ref
	// fixSiblings does, once, the part of addBackward that depends on F alone.
	fixSiblings(F circuit.Ref)
	// addBackward returns sum + Σ_j S_j(B).
	addBackward(sum, B circuit.Ref) circuit.Ref
}

// A choice is the cheaper way to contract a symbol.
type choice struct {
	byRows  bool
	rows    int     // of μ(σ) that are nonzero
	largest float64 // entries in a matrix of its own
}

func (c *compiler) choose(s mta.Symbol) choice {
	var rows int
	for row := range s.Rows() {
		rows = row + 1
	}
	n, k, r := float64(c.n), float64(s.Arity), float64(rows)
	if s.Arity < 2 {
		return choice{byRows: 4*r < n, rows: rows, largest: float64(s.Len())}
	}
	// An entrywise product costs about four of a matrix product's.
	dense := (k + 1) * math.Pow(n, k+2)
	byRows := 4*k*r*(r+n) + float64(s.Len())*(r+n)
	if tensor := math.Pow(n, k+1); dense <= byRows || r*r > max(16*tensor, 1<<24) {
		return choice{largest: tensor}
	}
	return choice{byRows: true, rows: rows, largest: r * r}
}

// newContractions returns those of the symbols that have children and transitions.
func (c *compiler) newContractions() (all []contraction) {
	for _, s := range c.a.Symbols() {
		switch how := c.choose(s); {
		case s.Arity == 0 || s.Len() == 0:
		case how.byRows:
			all = append(all, c.newByRows(s, how.rows))
		case s.Arity == 1:
			all = append(all, &unary{c, c.pair(c.n, c.n, cellsOf(s, c.n))})
		default:
			μ := c.constant(power(c.n, s.Arity), c.n, cellsOf(s, c.n))
			all = append(all, &dense{compiler: c, k: s.Arity, μ: μ, first: c.Reshape(μ, c.n, power(c.n, s.Arity))})
		}
	}
	return all
}

// sandwich returns M·X·Mᵀ for a symmetric X, as M·(M·X)ᵀ: a sparse factor is
// fastest on the left.
func (c *compiler) sandwich(M, X circuit.Ref) circuit.Ref {
	return c.Mul(M, c.Transpose(c.Mul(M, X)))
}

// unary contracts a letter.
type unary struct {
	*compiler
	μ transposable
}

func (u *unary) addForward(sum, F circuit.Ref) circuit.Ref {
	return u.Add(sum, u.sandwich(u.μ.T(), F))
}

func (u *unary) fixSiblings(circuit.Ref) {}

func (u *unary) addBackward(sum, B circuit.Ref) circuit.Ref {
	return u.Add(sum, u.sandwich(u.μ.M(), B))
}

// byRows contracts through W, the r nonzero rows of μ, and the r×n matrices P_j
// that select each row's j-th child. It never stores n^k of anything.
type byRows struct {
	*compiler
	W        transposable
	P        []transposable
	siblings []circuit.Ref // the entrywise product of P_i·F·P_iᵀ over i ≠ j
}

func (c *compiler) newByRows(s mta.Symbol, r int) *byRows {
	var W []cell
	P := make([][]cell, s.Arity)
	for row, t := range s.Rows() {
		W = append(W, cell{row, int(t.To), t.Weight})
		for j, q := range t.From {
			if len(P[j]) == row {
				P[j] = append(P[j], cell{row, int(q), weight.Int(1)})
			}
		}
	}
	out := &byRows{compiler: c, W: c.pair(r, c.n, W)}
	for _, cells := range P {
		out.P = append(out.P, c.pair(r, c.n, cells))
	}
	return out
}

// hadamard is the entrywise product, where None is the matrix of ones.
func (c *compiler) hadamard(x, y circuit.Ref) circuit.Ref {
	if x == circuit.None || y == circuit.None {
		return max(x, y)
	}
	return c.Hadamard(x, y)
}

// addForward adds Wᵀ·(P_1·F·P_1ᵀ ∘ … ∘ P_k·F·P_kᵀ)·W.
func (s *byRows) addForward(sum, F circuit.Ref) circuit.Ref {
	product := circuit.None
	for _, P := range s.P {
		product = s.hadamard(product, s.sandwich(P.M(), F))
	}
	return s.Add(sum, s.sandwich(s.W.T(), product))
}

func (s *byRows) fixSiblings(F circuit.Ref) {
	s.siblings = make([]circuit.Ref, len(s.P))
	for j := range s.siblings {
		s.siblings[j] = circuit.None
	}
	for i := 0; i < len(s.P) && len(s.P) > 1; i++ {
		child := s.sandwich(s.P[i].M(), F)
		for j := range s.siblings {
			if j != i {
				s.siblings[j] = s.hadamard(s.siblings[j], child)
			}
		}
	}
}

// addBackward adds P_jᵀ·(W·B·Wᵀ ∘ siblings)·P_j for each hole j.
func (s *byRows) addBackward(sum, B circuit.Ref) circuit.Ref {
	target := s.sandwich(s.W.M(), B)
	for j, P := range s.P {
		sum = s.Add(sum, s.sandwich(P.T(), s.hadamard(target, s.siblings[j])))
	}
	return sum
}

// dense contracts μ as a tensor with k+1 axes, one axis at a time. The tensor
// is held as n × n^k, so that its first axis is the one to multiply.
type dense struct {
	*compiler
	k        int
	μ, first circuit.Ref   // as n^k × n, and as n × n^k
	siblings []circuit.Ref // μ with F on the children but j, and axis j last
}

// rotate moves the first axis to the end.
func (s *dense) rotate(T circuit.Ref) circuit.Ref {
	return s.Reshape(s.Transpose(T), s.n, power(s.n, s.k))
}

func (s *dense) addForward(sum, F circuit.Ref) circuit.Ref {
	T := s.first
	for range s.k {
		T = s.rotate(s.Mul(F, T))
	}
	return s.Add(sum, s.Mul(T, s.μ))
}

func (s *dense) fixSiblings(F circuit.Ref) {
	for j := range s.k {
		T := s.first
		for axis := range s.k + 1 + j {
			if axis < s.k && axis != j {
				T = s.Mul(F, T)
			}
			T = s.rotate(T)
		}
		s.siblings = append(s.siblings, s.Transpose(T))
	}
}

func (s *dense) addBackward(sum, B circuit.Ref) circuit.Ref {
	T := s.Reshape(s.Mul(s.μ, B), s.n, power(s.n, s.k))
	for j, siblings := range s.siblings {
		if j > 0 {
			T = s.rotate(T)
		}
		sum = s.Add(sum, s.Mul(T, siblings))
	}
	return sum
}
