package repair

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// reach is the farthest from 0 that a position goes. Sums of thousands of such numbers
// are still exact in floating point.
const reach = 1 << 40

// tiny stands for 0 in a divisor.
const tiny = 1e-30

// A model is a program in floating point, without its fixed positions, and with
// neighbouring columns that are equal merged into one variable with a convex cost.
type model struct {
	program *fold.Program
	vars    []variable
	rhs     []float64 // by row; rows without a variable are left out
	origin  []int     // the number of each row in the program: linking rows, then brick by brick
	unit    float64   // the program's cost that counts as 1 here, or 0 if all costs are 0
	size    int       // the work of one pass over the variables
}

// A variable is a sum of positions, its pieces, of which it fills the cheapest first.
type variable struct {
	column []entry
	pieces []piece
	min    float64
}

type entry struct {
	row   int32
	value float32
}

// A piece takes its variable from the end of the piece before to its own.
type piece struct {
	end, slope float64
	position   int
}

func (v *variable) max() float64 { return v.pieces[len(v.pieces)-1].end }

// dot returns the product of the column of v with a value for each row.
func (v *variable) dot(byRow []float64) (sum float64) {
	for _, e := range v.column {
		sum += float64(e.value) * byRow[e.row]
	}
	return sum
}

// addTo adds a multiple of the column of v to a value for each row.
func (v *variable) addTo(byRow []float64, times float64) {
	for _, e := range v.column {
		byRow[e.row] += float64(e.value) * times
	}
}

// squares returns the squared length of the column of v, or a tiny number if it is empty.
func (v *variable) squares() float64 {
	sum := tiny
	for _, e := range v.column {
		sum += float64(e.value) * float64(e.value)
	}
	return sum
}

// cost returns the cost of a value, up to a constant.
func (v *variable) cost(value float64) float64 {
	cost := v.pieces[0].slope * value
	for t := 1; t < len(v.pieces) && value > v.pieces[t-1].end; t++ {
		cost += (v.pieces[t].slope - v.pieces[t-1].slope) * (value - v.pieces[t-1].end)
	}
	return cost
}

// total returns the cost of a value for each variable, up to a constant.
func (mod *model) total(m *halt.Meter, x []float64) (cost float64) {
	for j := range mod.vars {
		m.Spend(8)
		cost += mod.vars[j].cost(x[j])
	}
	return cost
}

// spread returns a value for each row of the program, from those of the model.
func (mod *model) spread(value func(row int) float64) []float64 {
	all := make([]float64, mod.program.Rows())
	for row, i := range mod.origin {
		all[i] = value(row)
	}
	return all
}

// solution returns the positions that make up whole values of the variables.
func (mod *model) solution(m *halt.Meter, values []float64) []num.Int {
	p := mod.program
	m.Reserve("a solution", p.Positions(), 16)
	x := make([]num.Int, p.Positions())
	for k := range p.Bricks {
		m.Spend(2 * len(p.Bricks[k].Min))
		for j, lo := range p.Bricks[k].Min {
			num.Put(&x[p.Start(k)+j], num.Max(lo, num.Of(int64(-reach))))
		}
	}
	for j, v := range mod.vars {
		m.Spend(4 * len(v.pieces))
		from := v.min
		for _, pc := range v.pieces {
			to := min(pc.end, values[j])
			num.Put(&x[pc.position], x[pc.position].Add(num.Of(int64(to-from))))
			from = to
		}
	}
	return x
}
