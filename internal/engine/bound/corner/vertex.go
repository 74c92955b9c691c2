package corner

import (
	"cmp"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/lu"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// These lengths in bits keep the sums of the tableau's numerators in a word. A float64
	// also has to get those right.
	orderBits, numeratorBits, entryBits = 40, 44, 8

	// usefulMoves is about the number of moves that the first target leaves room for. More
	// make solutions easier to find, and dearer.
	usefulMoves = 400
)

// A vertex is the optimum of the relaxation, in exact numbers. Its variables are the
// program's, followed by the values of the rows.
type vertex struct {
	meter   *halt.Meter
	program *simplex.Program
	cols    []sparse.Vector[float64] // with the column -e_i for the value of row i
	inverse *lu.Inverse
	basic   []int // by slot

	x     frac.Vector
	order int64 // a common denominator of x, and it is hoped of the tableau

	// Costs are over the denominator of the prices.
	cost, costDen num.Int
	edges         []edge // by rising cost
}

// An edge is the way in which a nonbasic variable can move.
type edge struct {
	j, sign int
	cost    num.Int
}

// newVertex solves the relaxation. It returns nil unless that has a vertex as its optimum, and short numbers.
func newVertex(m *halt.Meter, p *simplex.Program, start simplex.Basis) *vertex {
	r := simplex.Solve(m, p, start)
	if r.Status != simplex.Optimal || !r.Basis.IsVertex() {
		return nil
	}
	order, short := frac.LCM(m, r.X.Den, r.Prices.Den), true
	cols, sum := sparse.Transpose(m, p.Rows, len(p.Cost)), frac.Summer{Meter: m}
	v := &vertex{meter: m, program: p, costDen: r.Prices.Den}
	v.cols = sparse.Convert(m, cols, func(_, _ int, a num.Int) float64 {
		short = short && a.BitLen() <= entryBits
		return a.Float()
	})
	if !short || order.BitLen() > orderBits {
		return nil
	}
	v.order, _ = order.Word()
	v.x = frac.Vector{Num: frac.Scaled(m, order.Quo(r.X.Den), r.X.Num), Den: order}
	v.cost = simplex.Value(m, p.Cost, r.X.Num).Mul(v.costDen).Quo(r.X.Den)
	for i, row := range p.Rows {
		v.x.Num, v.cols = append(v.x.Num, sum.Dot(row, v.x.Num)), append(v.cols, sparse.Vector[float64]{{At: i, Value: -1}})
	}

	for j, side := range r.Basis {
		if side == floating.Basic || p.Min[j].Eq(p.Max[j]) {
			continue
		}
		e := edge{j: j, sign: 1}
		if j < len(cols) {
			e.cost = m.Made(p.Cost[j].Mul(v.costDen)).Sub(sum.Dot(cols[j], r.Prices.Num))
		} else {
			e.cost = r.Prices.Num[j-len(cols)]
		}
		if side == floating.AtMax {
			e.sign, e.cost = -1, e.cost.Neg()
		}
		v.edges = append(v.edges, e)
	}
	slices.SortFunc(v.edges, func(a, b edge) int {
		m.Spend(5)
		return cmp.Or(a.cost.Cmp(b.cost), a.j-b.j)
	})
	if len(v.edges) == 0 || !v.factor(r.Basis) {
		return nil
	}
	return v
}

func (v *vertex) factor(basis simplex.Basis) bool {
	var basic []int
	var cols []sparse.Vector[float64]
	for j, side := range basis {
		if side == floating.Basic {
			basic, cols = append(basic, j), append(cols, v.cols[j])
		}
	}
	v.inverse, v.basic = lu.NewInverse(v.meter, len(cols)), make([]int, len(cols))
	place, regular := v.inverse.Factor(cols)
	for c, j := range basic {
		if regular {
			v.basic[v.inverse.Slot[place[c]]] = j
		}
	}
	return regular
}

// promisingCost returns a cost that leaves room for enough different moves.
func (v *vertex) promisingCost() num.Int {
	return v.cost.Add(v.edges[min(usefulMoves, len(v.edges)-1)].cost).CeilDiv(v.costDen)
}

// column returns, by slot, the numerators of what a step along e adds to the basic
// variables. Floating point proposes them, and they are checked in integers. It
// returns nil if the check fails.
func (v *vertex) column(e edge, solved *lu.Vector, residual []int64) sparse.Vector[int64] {
	solved.Clear()
	v.inverse.Add(solved, -float64(e.sign), v.cols[e.j])
	v.inverse.Solve(solved)
	v.meter.Spend(len(residual) + 20*len(solved.Support))
	add := func(j int, numerator int64) (fits bool) {
		for _, entry := range v.cols[j] {
			residual[entry.At] += numerator * int64(entry.Value)
			if max(residual[entry.At], -residual[entry.At]) > 1<<61 {
				return false
			}
		}
		return true
	}
	column, ok := make(sparse.Vector[int64], 0, len(solved.Support)), add(e.j, int64(e.sign)*v.order)
	for _, slot := range solved.Support {
		numerator := math.RoundToEven(solved.Value[slot] * float64(v.order))
		ok = ok && math.Abs(numerator) < 1<<numeratorBits && add(v.basic[slot], int64(numerator))
		column.Append(int(slot), int64(numerator))
	}
	if !ok || slices.ContainsFunc(residual, func(r int64) bool { return r != 0 }) {
		clear(residual)
		return nil
	}
	return column
}

// refine multiplies the order by a factor, and reports whether it is still short.
func (v *vertex) refine(factor int64) bool {
	if v.order > 1<<orderBits/factor {
		return false
	}
	v.order *= factor
	v.x = frac.Vector{Num: frac.Scaled(v.meter, num.Of(factor), v.x.Num), Den: num.Of(v.order)}
	return true
}

// missingFactor returns the least small number that makes the solved column's numerators whole, or 0.
func (v *vertex) missingFactor(solved *lu.Vector) int64 {
	const largest, closeness = 100, 1e-3
	for factor := int64(2); factor <= largest; factor++ {
		v.meter.Spend(len(solved.Support))
		if !slices.ContainsFunc(solved.Support, func(slot int32) bool {
			return math.Abs(math.Remainder(solved.Value[slot]*float64(v.order*factor), 1)) > closeness*float64(factor)
		}) {
			return factor
		}
	}
	return 0
}
