package interior

// With D the diagonal matrix of the scales and h the slopes, a Newton step changes the
// multipliers by the dy with
//
//	[A; Link] D [A; Link]' dy = residual + [A; Link] D h,
//
// and the values by D ([A; Link]' dy - h). Each brick's part of dy is eliminated by its
// own factor, which leaves the Schur complement for the prices.

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/cholesky"
	"github.com/unimod/unimod/internal/sparse"
)

// A pivot counts as 0 below these shares of its row's diagonal entry. The inverse of a
// brick's matrix is written out, so its rounding errors grow as the share falls, and the
// first step must not take such errors for pivots of the Schur complement. Later ones
// need all the precision there is.
const coarsePivot, finePivot = 1e-10, 1e-15

// noise is the rounding error that a row of a brick inherits from the largest before it.
const noise = 1e-14

// A share holds the sums over some bricks, and the scratch space to make them.
type share struct {
	schur cholesky.Triangle
	sums  []sum // by column
	reach reach

	own      []float64                // by row
	inverse  []float64                // of a brick's normal matrix
	coupling []sparse.Vector[float64] // A D Link', by linking row
	coupled  []int                    // the linking rows that have any
	solved   []float64                // the inverse times the coupling, by row
}

func (own *share) resize(rows, links, columns int) {
	schur := slices.Grow(own.schur[:0], cholesky.Size(links))[:cholesky.Size(links)]
	*own = share{schur: schur, sums: make([]sum, columns), own: vector(rows)}
	if links > 0 {
		own.inverse, own.coupling, own.solved = vector(rows*rows), make([]sparse.Vector[float64], links), vector(rows*links)
	}
}

// factorAndAim factors the normal equations, and sets up the predictor: the step that
// aims at a barrier of 0.
func (s *Method) factorAndAim() {
	s.clearSums()
	s.value(s.prices)
	clear(s.shares[0].schur)
	s.each(func(m *halt.Meter, own *share, b *brick) {
		s.factorBrick(m, own, b)
		if s.links > 0 {
			s.addToSchur(m, own, b)
		}
		s.eliminate(own, b)
	})
	s.schur = s.shares[0].schur
	threshold := finePivot
	if s.Steps == 0 {
		threshold = coarsePivot
	}
	clear(s.floor)
	for j := range s.columns {
		scale := threshold * s.sumOf(j).scale
		for _, e := range s.columns[j].linkEntries {
			s.floor[e.At] += scale * e.Value * e.Value
		}
	}
	var parts []cholesky.Triangle
	for _, own := range s.shares[1:] {
		parts = append(parts, own.schur)
	}
	s.schur.Collect(s.meter, parts)
	s.schur.Factor(s.meter, s.dense, s.floor)
}

func (s *Method) factorBrick(m *halt.Meter, own *share, b *brick) {
	clear(b.factor)
	copy(b.residual, b.rhs)
	for i := range b.variables {
		v := &b.variables[i]
		c := &s.columns[v.column]
		v.scale, v.dualStep = v.value/v.dual, 0
		if i < len(b.ceilings) {
			top := &b.ceilings[i]
			v.scale, top.dualStep = v.value*top.slack/(v.dual*top.slack+top.dual*v.value), 0
		}
		v.slope = v.cost - c.own.dot(b.duals) - c.worth
		c.own.addTo(b.residual, -v.value)
		own.sums[v.column].value += v.value
		own.sums[v.column].scale += v.scale
		b.factor.AddSquare(c.ownEntries, v.scale)
	}
	largest := 0.0
	for i := range b.first {
		diagonal := b.factor.Row(i)[i]
		largest = max(largest, diagonal)
		own.own[i] = 0
		if diagonal > 0 {
			own.own[i] = max(coarsePivot*diagonal, noise*largest)
		}
	}
	b.factor.Factor(m, b.first, own.own)
}

// addToSchur adds Link D Link' - C' (A D A')^-1 C for one brick, with C its coupling.
func (s *Method) addToSchur(m *halt.Meter, own *share, b *brick) {
	rows := len(b.first)
	for r := range own.coupling {
		own.coupling[r] = own.coupling[r][:0]
	}
	for i := range b.variables {
		v := &b.variables[i]
		c := &s.columns[v.column]
		own.schur.AddSquare(c.linkEntries, v.scale)
		if s.isFaint(b, i) {
			continue
		}
		for _, l := range c.linkEntries {
			own.coupling[l.At] = accumulate(own.coupling[l.At], c.ownEntries, v.scale*l.Value)
		}
	}
	b.factor.Invert(rows, own.inverse)
	own.coupled = own.coupled[:0]
	for r, coupling := range own.coupling {
		if len(coupling) > 0 {
			own.coupled = append(own.coupled, r)
		}
	}
	n := len(own.coupled)
	for place, r := range own.coupled {
		coupling := own.coupling[r]
		m.Spend((1 + len(coupling)) * (rows + place/2) / 2)
		own.solve(coupling, place, rows, n)
		out, places := own.schur.Row(r), own.coupled[:place+1]
		for ; len(coupling) >= 2; coupling = coupling[2:] {
			e, f := coupling[0], coupling[1]
			subtractAt(out, places, e.Value, own.solved[e.At*n:], f.Value, own.solved[f.At*n:])
		}
		for _, e := range coupling {
			subtractAt(out, places, e.Value, own.solved[e.At*n:], 0, own.solved[e.At*n:])
		}
	}
}

// subtractAt takes f times b and g times c from the entries of a at the given places.
func subtractAt(a []float64, places []int, f float64, b []float64, g float64, c []float64) {
	b, c = b[:len(places)], c[:len(places)]
	for i, at := range places {
		a[at] -= f*b[i] + g*c[i]
	}
}

// solve sets column r of solved, which has n, to the inverse times coupling.
func (own *share) solve(coupling sparse.Vector[float64], r, rows, n int) {
	if len(coupling) == 2 {
		e, f := coupling[0], coupling[1]
		first, second := own.inverse[e.At*rows:][:rows], own.inverse[f.At*rows:][:rows]
		for i := range first {
			own.solved[i*n+r] = e.Value*first[i] + f.Value*second[i]
		}
		return
	}
	column := own.own[:rows]
	clear(column)
	for _, e := range coupling {
		cholesky.Subtract(column, -e.Value, own.inverse[e.At*rows:])
	}
	for i, v := range column {
		own.solved[i*n+r] = v
	}
}

// accumulate returns sum plus f times v. Both are short.
func accumulate(sum, v sparse.Vector[float64], f float64) sparse.Vector[float64] {
	known := len(sum)
	for _, e := range v {
		k := 0
		for k < known && sum[k].At != e.At {
			k++
		}
		if k < known {
			sum[k].Value += f * e.Value
		} else {
			sum = append(sum, sparse.Entry[float64]{At: e.At, Value: f * e.Value})
		}
	}
	return sum
}

// eliminate sets the step of the duals of b to what it is if the prices stay, and adds
// what b then leaves to the right-hand side of the Schur complement.
func (s *Method) eliminate(own *share, b *brick) {
	copy(b.dualsStep, b.residual)
	for i := range b.variables {
		v := &b.variables[i]
		s.columns[v.column].own.addTo(b.dualsStep, v.scale*v.slope)
	}
	b.factor.Solve(b.first, b.dualsStep)
	if s.links == 0 {
		return
	}
	for i := range b.variables {
		v := &b.variables[i]
		own.sums[v.column].rhs += v.scale * (v.slope - s.columns[v.column].own.dot(b.dualsStep))
	}
}

// correct sets up the corrector, which aims at the given barrier and makes up for a share,
// trust, of the predictor's error of second order. Until direction runs, each dualStep
// holds the product of value and dual that it aims at.
func (s *Method) correct(barrier, trust float64) {
	for i := range s.shares {
		for j := range s.columns {
			s.shares[i].sums[j].rhs = 0
		}
	}
	s.each(func(_ *halt.Meter, own *share, b *brick) {
		target := barrier * b.size
		for i := range b.variables {
			v := &b.variables[i]
			v.dualStep = target*float64(v.weight) - trust*v.valueStep*v.dualStep
			v.slope -= v.dualStep / v.value
		}
		for i := range b.ceilings {
			v, top := &b.variables[i], &b.ceilings[i]
			top.dualStep = target*top.weight + trust*v.valueStep*top.dualStep
			v.slope += top.dualStep / top.slack
		}
		s.eliminate(own, b)
	})
}

// direction completes the step that has been set up, and returns its reach.
func (s *Method) direction() reach {
	copy(s.pricesStep, s.total)
	for j := range s.columns {
		all := s.sumOf(j)
		for _, e := range s.columns[j].linkEntries {
			s.pricesStep[e.At] += e.Value * (all.rhs - all.value)
		}
	}
	s.schur.Solve(s.dense, s.pricesStep)
	s.value(s.pricesStep)
	for i := range s.shares {
		s.shares[i].reach = reach{primal: farthest, dual: farthest}
	}
	s.each(func(_ *halt.Meter, own *share, b *brick) { s.substitute(own, b) })
	all := s.shares[0].reach
	for _, own := range s.shares[1:] {
		r := own.reach
		all = reach{min(all.primal, r.primal), min(all.dual, r.dual), all.now + r.now, all.byPrimal + r.byPrimal, all.byDual + r.byDual, all.byBoth + r.byBoth}
	}
	if s.overshoots() {
		s.lengthen(&all)
	}
	return all
}

// substitute works out the step of b from that of the prices.
func (s *Method) substitute(own *share, b *brick) {
	clear(own.own[:len(b.duals)])
	for i := range b.variables {
		v := &b.variables[i]
		c := &s.columns[v.column]
		c.own.addTo(own.own, v.scale*c.worth)
	}
	if s.links > 0 {
		b.factor.Solve(b.first, own.own)
		cholesky.Subtract(b.dualsStep, 1, own.own)
	}
	r := own.reach
	r.primal, r.dual = farthest, farthest
	for i := range b.variables {
		v := &b.variables[i]
		c := &s.columns[v.column]
		v.valueStep = v.scale * (c.worth + c.own.dot(b.dualsStep) - v.slope)
		v.dualStep = (v.dualStep-v.dual*v.valueStep)/v.value - v.dual
		r.include(v.value, v.valueStep, v.dual, v.dualStep)
	}
	for i := range b.ceilings {
		step, top := b.variables[i].valueStep, &b.ceilings[i]
		top.dualStep = (top.dualStep+top.dual*step)/top.slack - top.dual
		r.include(top.slack, -step, top.dual, top.dualStep)
	}
	b.primalReach, b.dualReach = r.primal, r.dual
	r.primal, r.dual = min(r.primal, own.reach.primal), min(r.dual, own.reach.dual)
	own.reach = r
}

// farthest stands for the reach of a step that meets no bound.
const farthest = 1e9

// A reach says how long a step can be, and what the products of the slacks with their
// duals then add up to.
type reach struct {
	primal, dual                  float64 // the lengths at which a slack, or a dual, comes to 0
	now, byPrimal, byDual, byBoth float64
}

func (r *reach) include(slack, slackStep, dual, dualStep float64) {
	if slack < -r.primal*slackStep {
		r.primal = -slack / slackStep
	}
	if dual < -r.dual*dualStep {
		r.dual = -dual / dualStep
	}
	r.now += slack * dual
	r.byPrimal += slackStep * dual
	r.byDual += slack * dualStep
	r.byBoth += slackStep * dualStep
}

func (r *reach) complementarity(primal, dual float64) float64 {
	return max(r.now+primal*r.byPrimal+dual*r.byDual+primal*dual*r.byBoth, 0)
}
