package ascent

import (
	"math"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/cholesky"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// Each cost of each part is off by up to noiseShare of the width. More makes a smoother function,
	// whose top is further from the true one. The noise stops shrinking at leastNoise, so that the last
	// steps can settle which way each of many true ties goes.
	noiseShare, leastNoise = 0.6, 0.03

	// A pass drops the arcs whose reduced cost is above marginShare times the width, and leastMargin. They
	// come back if a price moves by half of that. A wider margin brings them back less often, but slows each pass.
	marginShare, leastMargin = 8, 12

	// A sample of sampledPerLink circuits for each linking row, and leastSample more, is enough for the Hessian.
	sampledPerLink, leastSample = 50, 500

	// The first pass expects one position in firstTies to be near a tie.
	firstTies = 8
)

// A share holds the sums over some parts, and the scratch space to make them.
type share struct {
	simplex
	link    *sparse.Matrix
	hessian cholesky.Triangle
	ties    float64 // the circuits that went into it, by weight
	failed  bool

	effect  sparse.Vector[float64] // of a circuit, on the linking rows
	blocked [][2]float64           // by node: how many circuits its link has blocked, on the way down and up
}

func newShare(g *sparse.Graph, link *sparse.Matrix) share {
	return share{simplex: newSimplex(g), link: link, hessian: make(cholesky.Triangle, cholesky.Size(len(link.Rows))), blocked: make([][2]float64, g.Nodes())}
}

// pass solves every part at the prices, on all cores, and reports whether each has a minimum. The sums
// do not depend on the number of cores.
func (c *Method) pass() (solved bool) {
	if c.passes == 0 {
		c.Ties = float64(len(c.p.Bricks)*c.p.Dim()) / firstTies
	}
	stride := max(1, c.Ties/float64(sampledPerLink*len(c.Prices)+leastSample))
	worth, noise := c.worth(c.Prices), max(noiseShare*c.Width, leastNoise)
	stale, margin := c.leeway <= 0, max(marginShare*c.Width, leastMargin)
	if stale {
		c.leeway = math.Inf(1)
	}
	c.leeway = min(c.leeway, margin/2)
	par.Each(c.meter, len(c.parts), c.grain, func(m *halt.Meter, lo, hi int) {
		s := &c.shares[lo/c.grain]
		m.Spend(len(s.hessian))
		clear(s.hessian)
		s.meter, s.ties = m, 0
		for k := lo; k < hi && !s.failed; k++ {
			s.part = &c.parts[k]
			if stale {
				s.activateAll()
			}
			s.setCosts(worth, noise)
			if c.passes == 0 {
				s.failed = !s.plant()
			}
			s.failed = s.failed || !s.minimise(c.Width, margin)
			if !s.failed && stride*num.Uniform(c.passes*len(c.parts)+k) < 1 {
				s.failed = !s.addTies(stride*s.weight, c.Width)
			}
		}
	})
	c.Ties, solved = 0, true
	for i := range c.shares {
		c.Ties, solved = c.Ties+c.shares[i].ties, solved && !c.shares[i].failed
	}
	return solved
}

// addTies adds the circuits that are near a tie to the Hessian, with the given weight. A change of its
// cost by the width makes such a circuit carry all the flow that fits. Those that one link blocks compete for
// that flow, so the k-th of them counts 1/k. It reports false if nothing blocks one.
func (s *share) addTies(weight, width float64) bool {
	clear(s.blocked)
	for _, j := range s.near {
		b := s.trace(j)
		if !(b.amount < math.Inf(1)) {
			return false
		}
		if b.amount == 0 {
			continue
		}
		if b.node != none {
			rivals := &s.blocked[b.node][0]
			if b.upward {
				rivals = &s.blocked[b.node][1]
			}
			*rivals++
			b.amount /= *rivals
		}
		s.findEffect(j)
		s.hessian.AddSquare(s.effect, weight*b.amount/width)
		s.ties += weight
	}
	return true
}

// findEffect sets effect for arc j and the cycle that has been traced for it.
func (s *share) findEffect(j int32) {
	effect := s.effect[:0]
	s.cycle = append(s.cycle, step{arc: j, way: float64(s.ways[j])})
	for _, c := range s.cycle {
		if int(c.arc) < len(s.arcs) {
			for _, e := range s.link.Cols[c.arc] {
				effect = addEntry(effect, e.At, c.way*float64(e.Value))
			}
		}
	}
	s.meter.Spend(len(effect) * len(effect))
	s.effect = effect
}

// addEntry adds value to an entry of v, which is short.
func addEntry(v sparse.Vector[float64], at int, value float64) sparse.Vector[float64] {
	k := len(v)
	for k > 0 && v[k-1].At > at {
		k--
	}
	if k > 0 && v[k-1].At == at {
		v[k-1].Value += value
		return v
	}
	v = append(v, sparse.Entry[float64]{})
	for i := len(v) - 1; i > k; i-- {
		v[i] = v[i-1]
	}
	v[k] = sparse.Entry[float64]{At: at, Value: value}
	return v
}
