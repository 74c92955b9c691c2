package repair

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/halt"
)

// A row is an equation as a point sees it.
type row struct {
	residual float64 // what the movable variables leave of the right side
	energy   float64
	weight   float64
	scale    float64 // of the weight: 1 over the square of the largest size, so that no move breaks a row by more than 1
	price    float64
	min      float64   // the least that the slack takes of the residual
	slack    []segment // from there upward; none without a slack
	sizes    []size

	raising []move // those that raise the left side
	listed  int32  // one more than its place in violated, or 0
}

// A segment is a piece of a slack, in terms of how much it takes of the row's residual.
type segment struct {
	end, slope, intercept float64
	leave                 float64 // the violation that costs as much to widen as the slope does
}

// A size is that of some factors of a row. The change in energy by raising the left
// side so much is change[slot], and by lowering it, change[slot+1].
type size struct {
	value float32
	slot  int32
}

// takeSlack makes v, whose factor is sign, the slack of r.
func (r *row) takeSlack(v *variable, sign float64) {
	r.min, r.slack = min(sign*v.min, sign*v.max()), make([]segment, len(v.pieces))
	from := v.min
	for t, pc := range v.pieces {
		r.slack[t], from = segment{end: max(sign*from, sign*pc.end), slope: sign * pc.slope}, pc.end
	}
	if sign < 0 {
		slices.Reverse(r.slack)
	}
	for t, s := range r.slack[:len(r.slack)-1] {
		r.slack[t+1].intercept = s.intercept + (s.slope-r.slack[t+1].slope)*s.end
	}
}

// absorb returns how much of a residual the slack leaves, for the least energy, and that energy.
// It leaves some where a violation is cheaper, so a high penalty is no wall to the search.
func (r *row) absorb(residual float64) (violation, energy float64) {
	taken := r.min
	for t := range r.slack {
		s := &r.slack[t]
		target := residual - s.leave
		if target < s.end || t == len(r.slack)-1 {
			if target > s.end {
				taken = s.end
			} else if target > taken {
				taken = target
			}
			energy = (s.slope-r.price)*taken + s.intercept
			break
		}
		taken = s.end
	}
	violation = residual - taken
	return violation, energy + r.weight*r.scale*violation*violation
}

func (r *row) violation() float64 {
	violation, _ := r.absorb(r.residual)
	return violation
}

// feasible reports whether the slacks could take up all violations.
func (p *point) feasible() bool {
	return !slices.ContainsFunc(p.violated, func(i int32) bool {
		r := &p.rows[i]
		return r.slack == nil || r.residual < r.min || r.residual > r.slack[len(r.slack)-1].end
	})
}

// weigh gives row i a weight, and follows any change in its price.
func (p *point) weigh(m *halt.Meter, i int32, weight float64) {
	r := &p.rows[i]
	m.Spend(16 + 8*len(r.sizes))
	r.weight = weight
	for t, s := range r.slack {
		r.slack[t].leave = math.Round((s.slope - r.price) / (2 * weight * r.scale))
	}
	p.refresh(r)
	p.relist(i)
}

// refresh follows a change in the residual of a row.
func (p *point) refresh(r *row) {
	_, energy := r.absorb(r.residual)
	p.energy, r.energy = p.energy+(energy-r.energy), energy
	for _, s := range r.sizes {
		_, raised := r.absorb(r.residual - float64(s.value))
		_, lowered := r.absorb(r.residual + float64(s.value))
		p.change[s.slot], p.change[s.slot+1] = float32(raised-energy), float32(lowered-energy)
	}
}

// relist lists row i as violated if it is, and otherwise not.
func (p *point) relist(i int32) {
	r := &p.rows[i]
	switch violated := r.violation() != 0; {
	case violated && r.listed == 0:
		p.violated = append(p.violated, i)
		r.listed = int32(len(p.violated))
	case !violated && r.listed > 0:
		last := p.violated[len(p.violated)-1]
		p.violated[r.listed-1], p.rows[last].listed = last, r.listed
		p.violated, r.listed = p.violated[:len(p.violated)-1], 0
	}
}
