package configuration

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/unimod/unimod/internal/engine/brick/knapsack"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// mostCopies is the longest range of a coordinate that package knapsack gets. It tries
// the values one by one, where package mip would bisect.
const mostCopies = 1 << 12

// A packing is a set whose rows are all knapsacks: each has one finite end, and every
// coordinate has a bound, its origin, from which it can only move toward those ends.
type packing struct {
	origin    []num.Int
	offset    vector    // the nonzeros of the origin
	direction []int     // 1 if the origin is the lower bound, and -1 if it is the upper
	weights   [][]int64 // by coordinate and row
	capacity  []int64
}

// newPacking returns the set as a packing, or nil if it is none or its numbers are long.
func newPacking(m *halt.Meter, s *set) *packing {
	a := s.a
	p := &packing{origin: slices.Clone(s.min), direction: make([]int, len(a.Cols))}
	var rows []int
	for i, row := range a.Rows {
		if !s.rowMin[i].IsInf() && !s.rowMax[i].IsInf() {
			return nil
		}
		if s.rowMin[i].IsInf() && s.rowMax[i].IsInf() {
			continue
		}
		rows = append(rows, i)
		for _, e := range row {
			toward := cmp.Compare(e.Value, 0) * s.side(i)
			if s.min[e.At].Eq(s.max[e.At]) {
				continue
			}
			if p.direction[e.At] == -toward {
				return nil
			}
			p.direction[e.At] = toward
		}
	}
	m.Reserve("the weights of a knapsack", len(a.Cols), 24+8*len(rows))
	for j := range p.origin {
		m.Spend(1 + len(rows))
		p.weights = append(p.weights, make([]int64, len(rows)))
		p.direction[j] = cmp.Or(p.direction[j], 1)
		if p.direction[j] < 0 {
			p.origin[j] = s.max[j]
		}
		if p.origin[j].IsInf() {
			return nil
		}
	}
	p.offset = sparse.Nonzeros(p.origin)
	for r, i := range rows {
		used := sparse.Dot(a.Rows[i], p.origin)
		capacity, short := num.Min(s.rowMax[i].Sub(used), used.Sub(s.rowMin[i])).Word()
		if !short || capacity < 0 {
			return nil
		}
		p.capacity = append(p.capacity, capacity)
		for _, e := range a.Rows[i] {
			p.weights[e.At][r] = capacity + 1 // for a weight that is too long to fit
			if weight, short := num.Of(e.Value).Abs().Word(); short {
				p.weights[e.At][r] = weight
			}
		}
	}
	return p
}

// side returns 1 if row i has an upper end, and -1 if not.
func (s *set) side(i int) int {
	if s.rowMax[i].IsInf() {
		return -1
	}
	return 1
}

// A knapsackPricer is the pricer for a packing. Worths that are too long for package
// knapsack lose their last bits, rounding up, and what it finds is checked.
type knapsackPricer struct {
	*solver
	*packing
	set   *set
	items knapsack.Problem
	worth []num.Int
	base  num.Int // the worth of the origin
	shift int     // the bits that are lost
}

// knapsackPricer returns nil unless the set is a packing whose ranges are short, and
// whose origin is within the limits.
func (t *solver) knapsackPricer(s *set, limits, worth []num.Int) *knapsackPricer {
	if s.packing == nil {
		return nil
	}
	p := &knapsackPricer{solver: t, packing: s.packing, set: s, worth: worth}
	p.items = knapsack.Problem{Weights: p.weights, Capacity: p.capacity, Value: make([]int64, s.dim()), Most: make([]int64, s.dim())}
	longest := 0
	for j, weights := range p.weights {
		t.meter.Spend(8 + 4*len(weights))
		most, _ := num.Min(limits[j].Sub(s.min[j]), num.Of(mostCopies+1)).Word()
		for r, weight := range weights {
			if weight > 0 {
				most = min(most, p.capacity[r]/weight)
			}
		}
		if most > mostCopies || limits[j].Less(p.origin[j]) {
			return nil
		}
		p.items.Most[j], longest = most, max(longest, worth[j].BitLen())
	}
	p.base = dot(p.offset, worth)
	p.shift = max(longest+bits.Len64(uint64(s.dim())*mostCopies)+1-knapsack.ValueBits, 0)
	for j, v := range worth {
		p.items.Value[j] = p.shorten(v.Mul(num.Of(p.direction[j])))
	}
	t.searcher.Meter = t.meter
	t.searcher.Load(&p.items)
	return p
}

// shorten returns v without its last bits, rounded up, and within the range of a floor.
func (p *knapsackPricer) shorten(v num.Int) int64 {
	if !v.IsInf() {
		v = v.Neg().Rsh(p.shift).Neg()
	}
	const end = int64(1) << knapsack.ValueBits
	short, _ := v.Clamp(num.Of(-end), num.Of(end)).Word()
	return short
}

// floor returns a value that the packing of each brick with that worth or more reaches.
func (p *knapsackPricer) floor(worth num.Int) int64 { return p.shorten(worth.Sub(p.base)) }

func (p *knapsackPricer) brick(x knapsack.Packing) vector {
	p.meter.Spend(20 * len(x))
	brick := append(make(vector, 0, len(p.offset)+len(x)), p.offset...)
	for _, e := range x {
		brick.Append(e.At, num.Of(e.Value*int64(p.direction[e.At])))
	}
	return gathered(brick)
}

func (p *knapsackPricer) propose(par num.Int, visit func(vector, bool)) num.Int {
	most := par
	p.searcher.Propose(p.floor(par.Add(num.One)), func(x knapsack.Packing) {
		most = num.Inf
		visit(p.brick(x), false)
	})
	return most
}

func (p *knapsackPricer) maximize(par num.Int, visit func(vector, bool)) num.Int {
	var best vector
	most := par
	p.searcher.Each(p.floor(par.Add(num.One)), func(x knapsack.Packing, _ int64) int64 {
		brick := p.brick(x)
		if worth := dot(brick, p.worth); most.Less(worth) {
			best, most = brick, worth
		}
		return p.floor(most.Add(num.One))
	})
	if par.Less(most) {
		visit(best, false)
	}
	return most
}

func (p *knapsackPricer) each(floor num.Int, visit func(vector, bool) bool) {
	var free []int // the coordinates in which more is never worse
	for i, row := range p.set.link.Rows {
		if p.covering[i] && len(row) > 0 && p.direction[row[0].At] > 0 && p.set.costOf(row[0].At).IsZero() {
			free = append(free, row[0].At)
		}
	}
	short := p.floor(floor)
	p.searcher.Each(short, func(x knapsack.Packing, _ int64) int64 {
		if p.items.Extends(p.meter, x, free) {
			return short
		}
		if brick := p.brick(x); !dot(brick, p.worth).Less(floor) && !visit(brick, false) {
			return knapsack.Stop
		}
		return short
	})
}
