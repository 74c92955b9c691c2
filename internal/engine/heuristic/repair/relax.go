package repair

import (
	"math"
	"math/rand/v2"

	"github.com/unimod/unimod/internal/halt"
)

const (
	// blockSize is how many neighbouring variables a sweep visits in a run. More keep to
	// the cache, and fewer make the order more random, which converges sooner.
	blockSize = 64
	// damping shortens the step of the multipliers. At 1 they diverge on some tables.
	damping = 0.5
	// Every balanceEvery sweeps the stiffness changes, by at most balanceLimit times, so that
	// the variables move balanceRatio times as far as the multipliers.
	balanceEvery, balanceLimit, balanceRatio = 8, 8.0, 2
	// Changes of a steady size can set the multipliers swinging ever wider. So they fade: their
	// logarithms have halved after balanceFade of them.
	balanceFade = 3
	// A variable that stillVisits visits have not moved, as most rest on a bound, is visited in
	// only one sweep of restingSweeps. This is shrinking (Hsieh et al., 2008).
	stillVisits, restingSweeps = 4, 6
	// stiffening is how much stiffer satisfy makes the rows each sweep. Less strays less
	// from the cheapest solution, and takes longer.
	stiffening = 1.25
	// patience is how many sweeps satisfy makes without halving the residual.
	patience = 48
)

// A relaxation approaches a cheapest real solution by the method of multipliers
// (Hestenes, 1969), with one sweep of coordinate descent in random order between two
// updates of the multipliers. A sweep is one pass over the nonzeros, and a few dozen
// usually get close enough for rounding.
type relaxation struct {
	*model
	x           []float64
	multipliers []float64 // by row
	stiffness   []float64 // by row: the factor of half its squared residual
	gradient    []float64 // by row: its force, less its multiplier
	curvature   []float64 // by variable
	still       []uint8   // by variable: its visits without a move, up to stillVisits, and then the sweeps since the last
	residual    float64   // the mean size of what the rows miss

	scale, balanced        float64   // of all stiffnesses: now, and when optimise last ended
	lastX, lastMultipliers []float64 // at the last call of balance
	balances               float64   // how many calls have changed the stiffness

	blocks []int
	random *rand.Rand
}

func newRelaxation(m *halt.Meter, mod *model, random *rand.Rand) *relaxation {
	n, rows := len(mod.vars), len(mod.rhs)
	r := &relaxation{
		model: mod, random: random, blocks: random.Perm((n + blockSize - 1) / blockSize),
		x: make([]float64, n), curvature: make([]float64, n), still: make([]uint8, n), residual: math.Inf(1), scale: 1, balanced: 1,
		multipliers: make([]float64, rows), stiffness: make([]float64, rows), gradient: make([]float64, rows),
	}
	left, squares, largest := make([]float64, rows), make([]float64, rows), make([]float64, rows)
	for j := range mod.vars {
		v := &mod.vars[j]
		m.Spend(4 * len(v.column))
		r.x[j] = min(max(0, v.min), v.max())
		v.addTo(left, r.x[j])
		for _, e := range v.column {
			a := math.Abs(float64(e.value))
			squares[e.row], largest[e.row] = squares[e.row]+a*a, max(largest[e.row], a)
		}
	}
	for i := range rows {
		// A long row has many variables to answer it, so it pulls more gently on each.
		r.stiffness[i] = 1 / (largest[i] * math.Sqrt(squares[i]))
		r.gradient[i] = r.stiffness[i] * (left[i] - r.rhs[i])
	}
	for j, v := range mod.vars {
		m.Spend(2 * len(v.column))
		r.curvature[j] = tiny
		for _, e := range v.column {
			r.curvature[j] += r.stiffness[e.row] * float64(e.value) * float64(e.value)
		}
	}
	return r
}

// force returns the stiffness of row i times the excess of its left side.
func (r *relaxation) force(i int) float64 { return r.gradient[i] + r.multipliers[i] }

// optimise sweeps until the residual and the steps of the multipliers are within the
// tolerance, but at most so many times.
func (r *relaxation) optimise(m *halt.Meter, tolerance float64, sweeps int) {
	r.stiffen(m, r.balanced/r.scale)
	for done := 1; done <= sweeps; done++ {
		r.sweep(m)
		if r.residual*max(1, r.scale) <= tolerance {
			break
		}
		for i := range r.gradient {
			step := damping * r.force(i)
			r.multipliers[i] -= step
			r.gradient[i] += step
		}
		if done%balanceEvery == 0 {
			r.balance(m)
		}
	}
	r.balanced = r.scale
}

// balance makes the rows stiffer if the multipliers have far to go, as under a high
// penalty, and softer if the variables have, as with large counts. The rule is that for
// the primal weight of PDLP (Applegate et al., 2021).
func (r *relaxation) balance(m *halt.Meter) {
	if r.lastX != nil {
		primal, dual := tiny, tiny
		for j, x := range r.x {
			primal += (x - r.lastX[j]) * (x - r.lastX[j]) * r.curvature[j]
		}
		for i, y := range r.multipliers {
			dual += (y - r.lastMultipliers[i]) * (y - r.lastMultipliers[i]) / r.stiffness[i]
		}
		factor := math.Pow(balanceRatio*math.Sqrt(dual/primal), 0.5/(1+r.balances/balanceFade))
		r.balances++
		r.stiffen(m, min(max(factor, 1/balanceLimit), balanceLimit))
	}
	r.lastX, r.lastMultipliers = append(r.lastX[:0], r.x...), append(r.lastMultipliers[:0], r.multipliers...)
}

// satisfy leaves the multipliers alone and makes the rows ever stiffer, until the residual
// is within the tolerance or stops falling. It reports whether it is the former.
func (r *relaxation) satisfy(m *halt.Meter, tolerance float64) bool {
	for idle, goal := 0, r.residual; !(r.residual <= tolerance); idle++ {
		if r.residual < goal {
			idle, goal = 0, r.residual/2
		} else if idle == patience {
			return false
		}
		if r.unit != 0 {
			r.stiffen(m, stiffening)
		}
		r.sweep(m)
	}
	return true
}

// stiffen multiplies the stiffness of all rows by a factor, as far as precision allows.
func (r *relaxation) stiffen(m *halt.Meter, factor float64) {
	m.Spend(2 * (len(r.x) + len(r.rhs)))
	factor = min(max(factor, 1/(reach*r.scale)), reach/r.scale)
	r.scale *= factor
	for j := range r.curvature {
		r.curvature[j] *= factor
	}
	for i := range r.stiffness {
		r.gradient[i] = factor*r.force(i) - r.multipliers[i]
		r.stiffness[i] *= factor
	}
}

func (r *relaxation) sweep(m *halt.Meter) {
	r.shuffled(func(j int) {
		if r.still[j]++; r.still[j] > stillVisits && r.still[j] < stillVisits+restingSweeps {
			m.Spend(2)
			return
		}
		m.Spend(8 + 2*len(r.vars[j].column))
		r.still[j] = min(r.still[j], stillVisits)
		r.descend(j)
	})
	r.residual = 0
	for i, stiffness := range r.stiffness {
		r.residual += math.Abs(r.force(i)) / stiffness
	}
	r.residual /= float64(1 + len(r.rhs))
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
		r.x[j], r.still[j] = to, 0
		for _, e := range v.column {
			r.gradient[e.row] += step * float64(e.value) * r.stiffness[e.row]
		}
	}
}
