package reduce

import (
	"github.com/acit/acit/circuit"
	"github.com/acit/acit/reduce/mta/weight"
)

// A rank is all the symbols of one arity, stacked by their r nonzero rows. A step then
// costs what the transitions cost, and nothing of size n^k is made.
type rank struct {
	*compiler
	symbols int
	symbol  circuit.Ref    // symbols × r: the symbol of each row
	P       []transposable // r × n: the j-th child of each row
	W       transposable   // r × n: the rows themselves
}

func (c *compiler) ranks() (all []rank) {
	for arity := range c.a.MaxArity() + 1 {
		var symbol, W []cell
		P := make([][]cell, arity)
		symbols := 0
		for _, s := range c.a.Symbols() {
			if s.Arity != arity || s.Len() == 0 {
				continue
			}
			first := len(symbol)
			for row, t := range s.Rows() {
				row += first
				W = append(W, cell{row, int(t.To), t.Weight})
				if row < len(symbol) {
					continue
				}
				symbol = append(symbol, cell{symbols, row, weight.Int(1)})
				for j, q := range t.From {
					P[j] = append(P[j], cell{row, int(q), weight.Int(1)})
				}
			}
			symbols++
		}
		if r := len(symbol); r > 0 {
			Σ := rank{compiler: c, symbols: symbols, symbol: c.constant(symbols, r, symbol), W: c.pair(r, c.n, W)}
			for _, cells := range P {
				Σ.P = append(Σ.P, c.pair(r, c.n, cells))
			}
			all = append(all, Σ)
		}
	}
	return all
}

// letters gives each row the fresh variable of its symbol.
func (Σ rank) letters() circuit.Ref { return Σ.Mul(Σ.fresh(1, Σ.symbols), Σ.symbol) }

// forward returns Σ_σ x_σ·(w_1 ⊗ … ⊗ w_k)·μ(σ). Before the first step there are no w.
func (Σ rank) forward(w []circuit.Ref) circuit.Ref {
	if len(w) < len(Σ.P) {
		return circuit.None
	}
	rows := Σ.letters()
	for j, P := range Σ.P {
		rows = Σ.Hadamard(rows, Σ.Mul(w[j], P.T()))
	}
	return Σ.Mul(rows, Σ.W.M())
}

// backward returns Σ_σ Σ_j y_{σ,j}·(w_1 ⊗ … ⊗ I ⊗ … ⊗ w_k)·μ(σ)·φ, as a row.
func (Σ rank) backward(w []circuit.Ref, φ circuit.Ref) circuit.Ref {
	if len(Σ.P) == 0 {
		return circuit.None
	}
	target := Σ.Mul(φ, Σ.W.T())
	children := make([]circuit.Ref, len(Σ.P))
	for j := 0; j < len(Σ.P) && len(Σ.P) > 1; j++ {
		children[j] = Σ.Mul(w[j], Σ.P[j].T())
	}
	sum := circuit.None
	for hole, P := range Σ.P {
		rows := Σ.Hadamard(Σ.letters(), target)
		for j, child := range children {
			if j != hole {
				rows = Σ.Hadamard(rows, child)
			}
		}
		sum = Σ.plus(sum, Σ.Mul(rows, P.M()))
	}
	return sum
}

// plus is the sum, where None is zero.
func (c *compiler) plus(x, y circuit.Ref) circuit.Ref {
	if x == circuit.None || y == circuit.None {
		return max(x, y)
	}
	return c.Add(x, y)
}
