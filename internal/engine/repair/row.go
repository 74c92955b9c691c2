package repair

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/halt"
)

// A row is an equation as a point sees it.
type row struct {
	rest     float64 // what the movable variables leave of the right side
	min, max float64 // how much of that the slack can take
	miss     float64 // what it does not take
	energy   float64
	weight   float64
	price    float64
	slack    *variable // or nil
	sizes    []size
	raising  []move // those that raise the left side
	listed   int32  // one more than its place in violated, or 0
}

// A size is that of some factors of a row. The change in energy by raising the left
// side so much is change[slot], and by lowering it, change[slot+1].
type size struct {
	value float32
	slot  int32
}

// absorb returns how much of a rest the slack takes for the least energy, and that energy.
// It leaves some where a violation is cheaper, so a high penalty is no wall to the search.
func (r *row) absorb(rest float64) (taken, energy float64) {
	if r.slack == nil {
		return 0, r.weight * rest * rest
	}
	sign, value := float64(r.slack.column[0].value), r.slack.min
	for _, pc := range r.slack.pieces {
		target := sign*rest - math.Round((pc.slope-sign*r.price)/(2*r.weight))
		if target < pc.end {
			if target > value {
				value = target
			}
			break
		}
		value = pc.end
	}
	taken = sign * value
	return taken, r.weight*(rest-taken)*(rest-taken) + r.slack.cost(value) - r.price*taken
}

func (r *row) energyAt(rest float64) float64 {
	_, energy := r.absorb(rest)
	return energy
}

// feasible reports whether the slacks could take up all violations.
func (p *point) feasible() bool {
	return !slices.ContainsFunc(p.violated, func(i int32) bool {
		r := &p.rows[i]
		return r.rest < r.min || r.rest > r.max
	})
}

// refresh follows a change in the rest, the weight or the price of a row.
func (p *point) refresh(m *halt.Meter, r *row) {
	m.Spend(8 + 16*len(r.sizes))
	taken, energy := r.absorb(r.rest)
	r.miss = r.rest - taken
	p.energy, r.energy = p.energy+(energy-r.energy), energy
	for _, s := range r.sizes {
		p.change[s.slot] = float32(r.energyAt(r.rest-float64(s.value)) - energy)
		p.change[s.slot+1] = float32(r.energyAt(r.rest+float64(s.value)) - energy)
	}
}

// settle lists row i as violated if it is, and otherwise not.
func (p *point) settle(i int32) {
	r := &p.rows[i]
	switch violated := r.miss != 0; {
	case violated && r.listed == 0:
		p.violated = append(p.violated, i)
		r.listed = int32(len(p.violated))
	case !violated && r.listed > 0:
		last := p.violated[len(p.violated)-1]
		p.violated[r.listed-1], p.rows[last].listed = last, r.listed
		p.violated, r.listed = p.violated[:len(p.violated)-1], 0
	}
}
