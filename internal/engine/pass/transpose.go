package pass

import (
	"github.com/unimod/unimod/internal/engine/bound/dual"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// A Transposition is a compressed table, sliced across its longest axis where that is
// not the axis of types: case 2 of Theorem 3.1. A brick is then one row, or one column,
// of all the layers: a matrix with a row for each of them.
type Transposition struct {
	*fold.Program
	layers     *fold.Program
	rows, cols int
	inner      int // the row sums of a brick: one for each layer, or none if layers have only their column sum
}

func transpose(m *halt.Meter, p *fold.Program, best *incumbent, rest Chain) bool {
	t := Transpose(m, p)
	if t != nil {
		restatement{Lift: t.Lift, LiftRay: t.Lift, LiftNo: t.proof}.Search(m, best, func(inner *incumbent) { rest.Solve(m, t.Program, inner) })
	}
	return t != nil
}

// Transpose returns the transposition of p, or nil if p is no table or the types are its longest axis.
func Transpose(m *halt.Meter, p *fold.Program) *Transposition {
	rows := p.LayerRows
	cols, n := p.Dim()/max(rows, 1), len(p.Bricks)
	if rows == 0 || n == 0 || n >= max(rows, cols) {
		return nil
	}
	long, short := max(rows, cols), min(rows, cols)
	t := &Transposition{Program: &fold.Program{Bricks: make([]fold.Brick, long)}, layers: p, rows: rows, cols: cols}
	if len(p.A.Rows) == 1 {
		t.A = fold.ColumnSum(m, n)
	} else {
		t.A, t.inner = sparse.LineSums(m, n, short), n
	}
	for _, layer := range p.Bricks {
		for c := range short {
			t.Total = append(t.Total, layer.RHS[t.across(c)])
		}
	}
	par.Each(m, long, t.Grain(), func(m *halt.Meter, lo, hi int) {
		var rhs, lower, upper, cost fold.Store
		sums, scratch := make([]num.Int, len(t.A.Rows)), make([]num.Int, t.Dim())
		gather := func(b int, field func(*fold.Brick) []num.Int) []num.Int {
			m.Spend(len(scratch))
			clear(scratch)
			for k := range p.Bricks {
				v := field(&p.Bricks[k])
				for c := 0; c < short && v != nil; c++ {
					scratch[k*short+c] = v[t.cell(b, c)]
				}
			}
			return scratch
		}
		for b := lo; b < hi; b++ {
			for k := range t.inner {
				sums[k] = p.Bricks[k].RHS[t.along(b)]
			}
			for c := range short {
				sums[t.inner+c] = p.Total[t.cell(b, c)]
			}
			brick := &t.Bricks[b]
			brick.RHS = rhs.Keep(sums)
			brick.Min = lower.Keep(gather(b, func(layer *fold.Brick) []num.Int { return layer.Min }))
			brick.Max = upper.Keep(gather(b, func(layer *fold.Brick) []num.Int { return layer.Max }))
			if v := gather(b, func(layer *fold.Brick) []num.Int { return layer.Cost }); !num.AllZero(v) {
				brick.Cost = cost.Keep(v)
			}
		}
	})
	return t
}

func (t *Transposition) byRow() bool { return t.rows > t.cols }

// cell returns the coordinate of a layer that is column c of brick b.
func (t *Transposition) cell(b, c int) int {
	if t.byRow() {
		return b*t.cols + c
	}
	return c*t.cols + b
}

// along returns the line sum of a layer that lies within brick b.
func (t *Transposition) along(b int) int {
	if t.byRow() {
		return b
	}
	return t.rows + b
}

// across returns the line sum of a layer that runs through column c of all bricks.
func (t *Transposition) across(c int) int {
	if t.byRow() {
		return len(t.layers.A.Rows) - t.cols + c
	}
	return c
}

// Position returns where a position of the layers lies in a solution.
func (t *Transposition) Position(at int) int {
	k, cell := at/t.layers.Dim(), at%t.layers.Dim()
	b, c := cell%t.cols, cell/t.cols
	if t.byRow() {
		b, c = c, b
	}
	return b*t.Dim() + k*min(t.rows, t.cols) + c
}

// Lift returns a vector over the bricks as one over the layers.
func (t *Transposition) Lift(x []num.Int) []num.Int {
	layers := num.Zeros(len(x))
	for at := range layers {
		num.Put(&layers[at], x[t.Position(at)])
	}
	return layers
}

// proof returns a verdict on the bricks as one on the layers. A Farkas certificate
// weighs all line sums of the table, whichever way that is sliced.
func (t *Transposition) proof(m *halt.Meter, no *fold.Infeasible) *fold.Infeasible {
	if no.Cause != fold.EmptyBrick && no.Cause != fold.NoRealPoint {
		return no
	}
	_, first := dual.Fit(m, brick.NewShape(t.layers.A), t.layers, num.Zeros(len(t.Bricks)*t.Dim()), fold.Silence)
	if first != nil && first.Cause == fold.EmptyBrick { // which is the plainer cause
		return first
	}
	return t.Multipliers(m, no)
}

// Multipliers returns those of a verdict on the bricks as multipliers for the layers.
func (t *Transposition) Multipliers(m *halt.Meter, no *fold.Infeasible) *fold.Infeasible {
	n, short := len(t.layers.Bricks), min(t.rows, t.cols)
	prices, duals := make([]num.Int, len(t.layers.Total)), make([][]num.Int, n)
	for k := range duals {
		duals[k] = make([]num.Int, len(t.layers.A.Rows))
		for c := 0; c < short && no.Prices != nil; c++ {
			duals[k][t.across(c)] = no.Prices[k*short+c].Neg()
		}
	}
	for b := range t.Bricks {
		m.Spend(t.Dim())
		y := no.Duals(m, b)
		for k := range t.inner {
			duals[k][t.along(b)] = y[k]
		}
		for c := range short {
			prices[t.cell(b, c)] = y[t.inner+c].Neg()
		}
	}
	return &fold.Infeasible{
		Cause: fold.NoRealPoint, Prices: prices, Excess: no.Excess, CostWeight: no.CostWeight,
		Duals: func(_ *halt.Meter, k int) []num.Int { return duals[k] },
	}
}
