package repair

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/halt"
)

// A move is a step of one unit in a variable: 2j is up in variable j, and 2j+1 down.
type move int32

func (mv move) variable() int { return int(mv >> 1) }
func (mv move) reverse() move { return mv ^ 1 }

// A point is whole values within the variables' bounds, which may violate rows. Its
// energy is the reduced cost of the values, plus a weight times the square of each
// violation. Without violations that is the cost, less a constant.
//
// A variable that lies in one row only, with a factor of 1 or -1, is that row's slack. It
// has no moves, and follows what the others leave.
type point struct {
	*model
	x        []float64
	base     float64 // the least weight of a row
	energy   float64
	rows     []row
	violated []int32 // rows, as of the last call of relist
	movable  []int32 // variables that are no slack

	// The change in energy by a move is its own cost, plus the change of each row that it
	// touches. A row keeps those changes ready, two for each size of factor that it has.
	worth  []float64 // by variable, at the multipliers
	cost   []float32 // by move; infinite at a bound
	change []float32
	slots  []int32 // for each nonzero of a movable variable, the place in change of its step up
	first  []int32 // by variable, its first place in slots; and then the end
}

var blocked = float32(math.Inf(1))

// newPoint returns a point for the model, which round or restart must set.
func newPoint(m *halt.Meter, mod *model) *point {
	n := len(mod.vars)
	p := &point{
		model: mod, base: leastWeight, rows: make([]row, len(mod.rhs)), movable: make([]int32, 0, n),
		x: make([]float64, n), worth: make([]float64, n), cost: make([]float32, 2*n), first: make([]int32, n+1),
	}
	lengths, total := make([]int, len(p.rows)), 0
	for _, v := range mod.vars {
		m.Spend(len(v.column))
		total += len(v.column)
		for _, e := range v.column {
			lengths[e.row]++
		}
	}
	moves, sizes := make([]move, total), make([]size, len(p.rows))
	for i, length := range lengths {
		p.rows[i].raising, moves = moves[:0:length], moves[length:]
		p.rows[i].sizes, p.rows[i].scale = sizes[i:i:i+1], 1
	}
	p.slots, p.change = make([]int32, 0, total), make([]float32, 0, 2*len(p.rows))
	for j := range mod.vars {
		if !p.takeAsSlack(&mod.vars[j]) {
			p.takeAsMovable(m, j)
		}
		p.first[j+1] = int32(len(p.slots))
	}
	return p
}

func (p *point) takeAsSlack(v *variable) bool {
	if len(v.column) != 1 {
		return false
	}
	r, sign := &p.rows[v.column[0].row], float64(v.column[0].value)
	if r.slack != nil || math.Abs(sign) != 1 {
		return false
	}
	r.takeSlack(v, sign)
	return true
}

func (p *point) takeAsMovable(m *halt.Meter, j int) {
	p.movable = append(p.movable, int32(j))
	for _, e := range p.vars[j].column {
		r, value, down := &p.rows[e.row], e.value, int32(0)
		if value < 0 {
			value, down = -value, 1
		}
		m.Spend(4 + len(r.sizes))
		at := slices.IndexFunc(r.sizes, func(s size) bool { return s.value == value })
		if at < 0 {
			at, r.sizes = len(r.sizes), append(r.sizes, size{value, int32(len(p.change))})
			p.change, r.scale = append(p.change, 0, 0), min(r.scale, 1/(float64(value)*float64(value)))
		}
		r.raising, p.slots = append(r.raising, move(2*int32(j)+down)), append(p.slots, r.sizes[at].slot+down)
	}
}

// round sets the point to a rounding of the relaxed one. Each variable in turn goes the
// way that leaves the rows the least squared error, which spreads the errors as
// dithering does.
func (p *point) round(m *halt.Meter, from *relaxation) {
	excess := make([]float64, len(p.rows))
	for i := range p.rows {
		excess[i] = from.force(i) / from.stiffness[i]
	}
	from.shuffled(func(j int) {
		v, x := &p.vars[j], from.x[j]
		m.Spend(8 + 4*len(v.column))
		if p.isSlack(j) {
			return
		}
		p.x[j] = math.Floor(x)
		if x-v.dot(excess)/v.squares() > p.x[j]+0.5 {
			p.x[j] = math.Ceil(x)
		}
		v.addTo(excess, p.x[j]-x)
	})
	p.restart(m, from.multipliers)
}

// restart follows any change of x, with equal weights and new multipliers.
func (p *point) restart(m *halt.Meter, multipliers []float64) {
	for i := range p.rows {
		p.rows[i].residual, p.rows[i].weight = p.rhs[i], p.base
	}
	for _, j := range p.movable {
		m.Spend(len(p.vars[j].column))
		for _, e := range p.vars[j].column {
			p.rows[e.row].residual -= float64(e.value) * p.x[j]
		}
	}
	p.reprice(m, multipliers)
}

func (p *point) isSlack(j int) bool {
	return p.first[j] == p.first[j+1] && len(p.vars[j].column) > 0
}

// reprice takes new multipliers.
func (p *point) reprice(m *halt.Meter, multipliers []float64) {
	for _, j := range p.movable {
		m.Spend(8 + len(p.vars[j].column))
		p.worth[j] = p.vars[j].dot(multipliers)
		p.priceMoves(int(j))
	}
	for i := range p.rows {
		p.rows[i].price = multipliers[i]
		p.weigh(m, int32(i), p.rows[i].weight)
	}
}

func (p *point) priceMoves(j int) {
	v, x := &p.vars[j], p.x[j]
	up, down, from := blocked, blocked, v.min
	for _, pc := range v.pieces {
		if from < x {
			down = float32(p.worth[j] - pc.slope)
		}
		if x < pc.end {
			up = float32(pc.slope - p.worth[j])
			break
		}
		from = pc.end
	}
	p.cost[2*j], p.cost[2*j+1] = up, down
}

// delta returns the change in energy that a move would make.
func (p *point) delta(mv move) float32 {
	delta, down := p.cost[mv], int32(mv&1)
	for _, slot := range p.slots[p.first[mv>>1]:p.first[mv>>1+1]] {
		delta += p.change[slot^down]
	}
	return delta
}

func (p *point) apply(m *halt.Meter, mv move) {
	j, step := mv.variable(), float64(1-2*(mv&1))
	p.x[j] += step
	p.energy += float64(p.cost[mv])
	p.priceMoves(j)
	for _, e := range p.vars[j].column {
		r := &p.rows[e.row]
		r.residual -= step * float64(e.value)
		m.Spend(4 + 8*len(r.sizes))
		p.refresh(r)
	}
}

// values returns x, with slacks that take up all that the other variables leave.
func (p *point) values(m *halt.Meter) []float64 {
	for j := range p.vars {
		m.Spend(1)
		if p.isSlack(j) {
			e := p.vars[j].column[0]
			p.x[j] = float64(e.value) * p.rows[e.row].residual
		}
	}
	return p.x
}
