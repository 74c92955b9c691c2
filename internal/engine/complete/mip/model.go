package mip

import (
	"math"
	"math/bits"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	infinity = 1 << 62 // a missing bound in a model

	// These lengths in bits leave room in a word for the sums that propagation and
	// certificates make. Longer entries leave less for the bounds and for the duals.
	entryBits = 32
	costBits  = 44
	boundBits = 50
	sumBits   = 60

	// The floating-point costs are scaled down until their median has at most typicalCostBits
	// and their largest at most largestCostBits, since the tolerances are absolute.
	typicalCostBits, largestCostBits = 10, 30
)

// A model is a relaxation of a program in machine words. It lacks the bounds and the rows
// whose numbers are too long.
type model struct {
	n            int
	rows, cols   []sparse.Vector[int64]
	lo, hi       []int64 // of the variables and then of the rows
	reach        int64   // the largest bound that a variable may get
	columnBits   int     // the length of the largest sum of a column's absolute values
	largestEntry uint64
	partial      bool // a row is left out

	// The true cost of a point is at least costFloor + 2^costShift times its cost here.
	cost        []int64
	largestCost int64
	costShift   int
	costFloor   num.Int

	// In floating point, costs are divided by 2^costUnit and rows multiplied by their scale.
	costUnit int
	scale    []float64 // by variable and row
}

func newModel(m *halt.Meter, p *simplex.Program) *model {
	n, all := len(p.Cost), len(p.Min)
	d := &model{n: n, lo: make([]int64, all), hi: make([]int64, all), scale: make([]float64, all)}
	d.rows = sparse.Convert(m, p.Rows, func(_, _ int, a num.Int) int64 {
		if a.BitLen() > entryBits {
			return 0
		}
		word, _ := a.Word()
		return word
	})
	rowBits := 0
	for i, row := range d.rows {
		m.Spend(5 + 4*len(row))
		largest, sum := norms(row)
		rowBits, d.largestEntry = max(rowBits, bits.Len64(sum)), max(d.largestEntry, largest)
		d.scale[n+i] = 1 / float64(uint64(1)<<bits.Len64(largest>>1))
		d.lo[n+i], d.hi[n+i] = words(p.Min[n+i], p.Max[n+i], 1<<sumBits)
		if len(row) < len(p.Rows[i]) {
			d.rows[i], d.lo[n+i], d.hi[n+i], d.partial = nil, -infinity, infinity, true
		}
	}
	d.reach, d.cols = 1<<max(0, min(boundBits, sumBits-rowBits)), sparse.Transpose(m, d.rows, n)
	for j, col := range d.cols {
		m.Spend(10 + 2*len(col))
		_, sum := norms(col)
		d.columnBits, d.scale[j] = max(d.columnBits, bits.Len64(sum)), 1
		d.lo[j], d.hi[j] = words(p.Min[j], p.Max[j], d.reach)
	}
	d.shortenCosts(m, p)
	return d
}

func norms(line sparse.Vector[int64]) (largest, sum uint64) {
	for _, e := range line {
		size := uint64(max(e.Value, -e.Value))
		largest, sum = max(largest, size), sum+size
	}
	return largest, sum
}

// words returns a range without the ends that are beyond reach.
func words(lo, hi num.Int, reach int64) (int64, int64) {
	word := func(bound num.Int, missing int64) int64 {
		if w, ok := bound.Word(); ok && -reach <= w && w <= reach {
			return w
		}
		return missing
	}
	return word(lo, -infinity), word(hi, infinity)
}

// shortenCosts keeps the leading bits of the costs, and bounds what the others add up to.
func (d *model) shortenCosts(m *halt.Meter, p *simplex.Program) {
	longest := 0
	for _, c := range p.Cost {
		longest = max(longest, c.BitLen())
	}
	d.cost, d.costShift = make([]int64, d.n), max(0, longest-costBits)
	var lengths []int
	for j, c := range p.Cost {
		m.Spend(5)
		d.cost[j] = c.Lead(d.costShift)
		d.largestCost = max(d.largestCost, d.cost[j], -d.cost[j])
		if longest > typicalCostBits && !c.IsZero() {
			lengths = append(lengths, c.BitLen())
		}
		if d.costShift > 0 {
			tail := c.Sub(num.Of(d.cost[j]).Lsh(d.costShift))
			d.costFloor = d.costFloor.Add(m.Made(num.Min(tail.Mul(p.Min[j]), tail.Mul(p.Max[j]))))
		}
	}
	if len(lengths) > 0 {
		slices.SortFunc(lengths, func(a, b int) int {
			m.Spend(2)
			return a - b
		})
		d.costUnit = max(0, lengths[len(lengths)/2]-typicalCostBits, longest-largestCostBits)
	}
}

// relaxation returns the floating-point program.
func (d *model) relaxation(m *halt.Meter) *floating.Simplex {
	lp := floating.New(m, sparse.Convert(m, d.rows, func(i, _ int, a int64) float64 { return float64(a) * d.scale[d.n+i] }), d.n)
	cost, lo, hi := make([]float64, d.n), make([]float64, len(d.lo)), make([]float64, len(d.lo))
	unit := math.Ldexp(1, d.costShift-d.costUnit)
	for j, c := range d.cost {
		cost[j] = float64(c) * unit
	}
	for j := range lo {
		lo[j], hi[j] = d.float(j, d.lo[j]), d.float(j, d.hi[j])
	}
	m.Spend(30 * len(lo))
	lp.Load(cost, lo, hi)
	return lp
}

// float returns a bound of variable j as the floating-point program has it.
func (d *model) float(j int, bound int64) float64 {
	if isInfinite(bound) {
		return math.Inf(int(bound >> 62))
	}
	return float64(bound) * d.scale[j]
}

// floatCost returns a cost as the floating-point program has it.
func (d *model) floatCost(cost num.Int) float64 { return cost.Ldexp(-d.costUnit) }

func isInfinite(bound int64) bool { return bound == infinity || bound == -infinity }
