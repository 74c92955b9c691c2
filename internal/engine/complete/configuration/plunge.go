package configuration

// Most rounds of pricing need some good bricks, and no proof that there are none better. A depth-first branch
// and bound in floating point finds them far sooner than package mip, since it keeps its basis from one
// round to the next. Each brick that it proposes is checked exactly.

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// A plunge visits at most plungeNodes for each coordinate. More finds better bricks, and fewer
	// hands a hard set over to package mip sooner.
	plungeNodes = 1

	// plungeGap is the share of its gain over par by which a brick must beat the last. More saves nodes, and takes more rounds.
	plungeGap = 0.05
)

// plunging is what a master keeps between plunges.
type plunging struct {
	plungers      []*plunger // by type, from its first use on
	rest, backoff int        // the rounds to sit out: those that are left, and all
}

// plunge adds columns that improve the dual solution y, and reports whether there seem to be none better.
// Package mip does better on sets in which a plunge runs out of nodes, so then the plunges sit out more and more rounds.
func (m *master) plunge(n *node, y prices) (added, complete bool) {
	if m.rest--; m.rest >= 0 || !slices.ContainsFunc(m.sets, (*set).needsBranching) {
		return false, false
	}
	complete = true
	for k, set := range m.sets {
		if !n.needs(k) {
			continue
		}
		if m.plungers[k] == nil {
			m.plungers[k] = newPlunger(m.meter, set)
		}
		worth, par := m.objective(m.meter, y, k)
		complete = m.plungers[k].propose(m.limits(n, k), worth, par.Add(m.leastGain(y)), func(x vector) {
			if c := m.newColumn(m.meter, k, x, false); y.reduced(c).Sign() < 0 {
				added = m.add(c) || added
			}
		}) && complete
	}
	if complete {
		m.backoff /= 2
	} else {
		m.backoff = 2*m.backoff + 1
	}
	m.rest = m.backoff
	return added, complete
}

// needsBranching reports whether package knapsack cannot price the set.
func (s *set) needsBranching() bool { return s.packing == nil }

// A plunger proposes bricks of one set.
type plunger struct {
	*set
	meter  *halt.Meter
	lp     *floating.Simplex
	lo, hi []float64 // by coordinate, at the current node

	// These are of the current search, which minimizes the negated worth.
	par, cutoff float64
	nodes       int // that are left
	found       []vector
}

func newPlunger(m *halt.Meter, s *set) *plunger {
	m.Reserve("the relaxation of a brick", s.dim()+len(s.rows), 1<<10)
	rows := sparse.Convert(m, s.a.Rows, func(_, _, v int) float64 { return float64(v) })
	p := &plunger{set: s, meter: m, lp: floating.New(m, rows, s.dim()), lo: floats(s.min), hi: floats(s.max)}
	p.lp.Load(make([]float64, s.dim()), slices.Concat(p.lo, floats(s.rowMin)), slices.Concat(p.hi, floats(s.rowMax)))
	return p
}

func floats(v []num.Int) []float64 {
	f := make([]float64, len(v))
	for j := range v {
		f[j] = shifted(v[j], 0)
	}
	return f
}

// propose visits bricks within the limits that seem to be worth more than par. It reports whether
// there seem to be none better.
func (p *plunger) propose(limits, worth []num.Int, par num.Int, visit func(x vector)) (complete bool) {
	shift := 0
	for j, v := range worth {
		if limits[j].Less(p.min[j]) {
			return true
		}
		shift = max(shift, v.BitLen()-plainBits)
	}
	p.meter.Spend(20 * len(worth))
	for j, v := range worth {
		p.lp.SetCost(j, -shifted(v, shift))
		p.bound(j, p.lo[j], shifted(limits[j], 0))
	}
	p.par = -shifted(par, shift)
	p.cutoff, p.nodes, p.found = p.par, plungeNodes*p.dim(), nil
	complete = p.search()
	for _, x := range p.found {
		visit(x)
	}
	return complete
}

func (p *plunger) bound(j int, lo, hi float64) {
	p.lo[j], p.hi[j] = lo, hi
	p.lp.SetBounds(j, lo, hi)
}

// search searches the current node, and reports whether it got to the end.
func (p *plunger) search() (complete bool) {
	if p.nodes--; p.nodes < 0 {
		return false
	}
	p.meter.Spend(4 * p.dim())
	if status := p.lp.Solve(p.cutoff, entryWork*int64(p.dim())); status != floating.Optimal {
		return status == floating.CutOff || status == floating.Infeasible
	}
	if p.lp.Objective() >= p.cutoff {
		return true
	}
	x := p.lp.Values()[:p.dim()]
	j := p.fractional(x)
	if j < 0 {
		return p.keep(x)
	}
	lo, hi, down := p.lo[j], p.hi[j], math.Floor(x[j])
	parts := [][2]float64{{down + 1, hi}, {lo, down}}
	if x[j]-down < 0.5 {
		slices.Reverse(parts)
	}
	complete = true
	for _, part := range parts {
		if part[0] <= part[1] {
			p.bound(j, part[0], part[1])
			complete = p.search() && complete
		}
	}
	p.bound(j, lo, hi)
	return complete
}

// fractional returns the coordinate to branch on, or -1: of those with the shortest range, the farthest from whole.
func (p *plunger) fractional(x []float64) int {
	best, shortest, farthest := -1, math.Inf(1), 0.0
	for j, v := range x {
		length, distance := p.hi[j]-p.lo[j], math.Abs(v-math.Round(v))
		if distance > epsilon && (length < shortest || length == shortest && distance > farthest) {
			best, shortest, farthest = j, length, distance
		}
	}
	return best
}

// keep rounds a point that seems whole, and reports whether that is a brick.
func (p *plunger) keep(x []float64) bool {
	brick := make([]num.Int, len(x))
	for j, v := range x {
		if !(math.Abs(v) < 1<<(2*rangeBits)) {
			return false
		}
		brick[j] = num.Of(int64(math.Round(v)))
	}
	if !p.holds(p.meter, brick) {
		return false
	}
	cost := p.lp.Objective()
	p.found, p.cutoff = append(p.found, sparse.Nonzeros(brick)), cost-epsilon-plungeGap*(p.par-cost)
	return true
}
