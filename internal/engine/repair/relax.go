package repair

import (
	"math"
	"math/rand/v2"

	"github.com/unimod/unimod/internal/engine/interior"
	"github.com/unimod/unimod/internal/halt"
)

const (
	// blockSize is how many neighbouring variables a sweep visits in a run. More keep to
	// the cache, and fewer make the order more random, which converges sooner.
	blockSize = 64
	// patience is how many sweeps may pass without halving the residual.
	patience = 48
	// interiorTolerance is the accuracy of a start from the interior-point method.
	interiorTolerance = 1e-9
)

// A relaxation approaches a cheapest real solution by the method of multipliers
// (Hestenes, 1969), with one sweep of coordinate descent in random order between two
// updates of the multipliers. A sweep is one pass over the nonzeros, and a few dozen
// get close enough for rounding.
type relaxation struct {
	*model
	x           []float64
	multipliers []float64 // by row
	stiffness   []float64 // by row: the factor of its squared residual
	gradient    []float64 // by row: stiffness times the excess of its left side, less the multiplier
	curvature   []float64 // by variable
	blocks      []int
	random      *rand.Rand
	residual    float64 // the mean size of what the rows miss
}

func newRelaxation(m *halt.Meter, mod *model, random *rand.Rand) *relaxation {
	n, rows := len(mod.vars), len(mod.rhs)
	r := &relaxation{
		model: mod, random: random, blocks: random.Perm((n + blockSize - 1) / blockSize),
		x: make([]float64, n), curvature: make([]float64, n),
		multipliers: make([]float64, rows), stiffness: make([]float64, rows), gradient: make([]float64, rows),
	}
	largest := make([]float64, rows)
	for _, v := range mod.vars {
		m.Spend(2 * len(v.column))
		for _, e := range v.column {
			a := math.Abs(float64(e.value))
			r.stiffness[e.row], largest[e.row] = r.stiffness[e.row]+a*a, max(largest[e.row], a)
		}
	}
	// A long row has many variables to answer it, so it pulls more gently on each.
	for i, squares := range r.stiffness {
		r.stiffness[i] = 1 / (largest[i] * math.Sqrt(squares))
	}
	for j, v := range mod.vars {
		m.Spend(2 * len(v.column))
		r.curvature[j] = math.SmallestNonzeroFloat32
		for _, e := range v.column {
			r.curvature[j] += r.stiffness[e.row] * float64(e.value) * float64(e.value)
		}
	}
	r.restart(m)
	return r
}

// restart puts x within its bounds, and brings the gradient up to date.
func (r *relaxation) restart(m *halt.Meter) {
	clear(r.gradient)
	for j := range r.vars {
		v := &r.vars[j]
		m.Spend(2 * len(v.column))
		r.x[j] = min(max(r.x[j], v.min), v.max())
		v.addTo(r.gradient, r.x[j])
	}
	for i, left := range r.gradient {
		r.gradient[i] = r.stiffness[i]*(left-r.rhs[i]) - r.multipliers[i]
	}
	r.residual = math.Inf(1)
}

// converge sweeps until the residual is within the tolerance or stops falling, and
// reports whether it is the former.
func (r *relaxation) converge(m *halt.Meter, tolerance float64) bool {
	for idle, goal := 0, r.residual; !(r.residual <= tolerance); idle++ {
		if r.residual < goal {
			idle, goal = 0, r.residual/2
		} else if idle == patience {
			return false
		}
		r.sweep(m)
	}
	return true
}

func (r *relaxation) sweep(m *halt.Meter) {
	r.shuffled(func(j int) {
		m.Spend(8 + 2*len(r.vars[j].column))
		r.descend(j)
	})
	r.residual = 0
	for i := range r.gradient {
		force := r.force(i)
		r.residual += math.Abs(force) / r.stiffness[i] / float64(len(r.rhs))
		if r.unit != 0 {
			r.multipliers[i] -= force
			r.gradient[i] += force
		}
	}
}

// shuffled visits each variable once, in an order that is new each time.
func (r *relaxation) shuffled(visit func(j int)) {
	r.random.Shuffle(len(r.blocks), func(a, b int) { r.blocks[a], r.blocks[b] = r.blocks[b], r.blocks[a] })
	for _, block := range r.blocks {
		at, stride := r.random.IntN(blockSize), 2*r.random.IntN(blockSize/2)+1
		for range blockSize {
			at = (at + stride) % blockSize
			if j := block*blockSize + at; j < len(r.vars) {
				visit(j)
			}
		}
	}
}

// force returns the stiffness of row i times the excess of its left side.
func (r *relaxation) force(i int) float64 { return r.gradient[i] + r.multipliers[i] }

// descend moves variable j to where the augmented Lagrangian is least.
func (r *relaxation) descend(j int) {
	v := &r.vars[j]
	slope, to := v.dot(r.gradient), v.min
	for _, pc := range v.pieces {
		target := r.x[j] - (slope+pc.slope)/r.curvature[j]
		if target < pc.end {
			if target > to {
				to = target
			}
			break
		}
		to = pc.end
	}
	if step := to - r.x[j]; step != 0 {
		r.x[j] = to
		for _, e := range v.column {
			r.gradient[e.row] += step * float64(e.value) * r.stiffness[e.row]
		}
	}
}

// startInside goes on from the result of the interior-point method. That costs far more
// than a sweep, but does not slow down where the variables have far to go.
func (r *relaxation) startInside(m *halt.Meter) {
	p, d := r.program, r.program.Dim()
	method := interior.New(m, p)
	method.Run(interiorTolerance)
	point, all := make([]float64, d*len(p.Bricks)), append([]float64(nil), method.Prices()...)
	for k := range p.Bricks {
		m.Spend(d)
		method.Point(k, point[k*d:][:d])
		all = append(all, method.Duals(k)...)
	}
	for j, v := range r.vars {
		m.Spend(len(v.pieces))
		r.x[j] = 0
		for _, pc := range v.pieces {
			r.x[j] += finite(math.Ldexp(point[pc.position], method.ValueShift))
		}
	}
	for row, i := range r.origin {
		r.multipliers[row] = finite(math.Ldexp(all[i], method.CostShift) / r.unit)
	}
	r.restart(m)
}

// finite returns v, or 0 if that is no number.
func finite(v float64) float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return 0
	}
	return v
}

// safeShare returns a factor, at most 1, that keeps the multipliers from making it pay
// to go out of reach in a direction where the costs alone do not.
func (r *relaxation) safeShare(m *halt.Meter) float64 {
	const margin = 1 - 1e-5 // for rounding errors
	share := 1.0
	for j := range r.vars {
		v := &r.vars[j]
		m.Spend(4 + len(v.column))
		worth, first, last := v.dot(r.multipliers), v.pieces[0].slope, v.pieces[len(v.pieces)-1].slope
		if v.max() > reach/2 && last >= 0 && worth > margin*last {
			share = min(share, margin*last/worth)
		}
		if v.min < -reach/2 && first <= 0 && worth < margin*first {
			share = min(share, margin*first/worth)
		}
	}
	return share
}
