package configuration

import (
	"math/bits"
	"slices"

	"github.com/unimod/unimod/internal/engine/knapsack"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// mostPoints is the most bricks that the rosters hold together, and pointsPerSet the
	// most of one. Beyond that, a scan takes longer than an integer program.
	mostPoints   = 1 << 18
	pointsPerSet = 1 << 12

	// firstRoster is the work of the first attempt at a roster. Each later one waits until
	// integer programs have taken four times as much, so failures add little.
	firstRoster = 20_000
)

// A roster is all the bricks of a set that has few.
type roster struct {
	bricks   []vector
	complete bool
	spent    int64 // on integer programs over the set
	due      int64 // the value of spent at which to try next
}

// fillRoster lists the bricks of type k, if it is time to try, and reports whether they
// are listed.
func (s *solver) fillRoster(k int) bool {
	r := &s.sets[k].roster
	if r.complete || r.spent < r.due {
		return r.complete
	}
	work, most := max(r.spent, firstRoster), min(pointsPerSet, mostPoints/len(s.sets))
	r.due = 4 * work
	system := s.shortSystem(k)
	if system == nil {
		r.due = unlimited
		return false
	}
	var points []int64 // end to end
	count := 0
	r.complete = system.Points(s.meter, work, func(x []int64) bool {
		s.meter.Spend(len(x))
		points, count = append(points, x...), count+1
		return count <= most && len(points) <= mostPoints
	})
	if count > most || len(points) > mostPoints {
		r.due = unlimited
	}
	if r.complete {
		s.meter.Reserve("the bricks of a type", len(points), 24)
		r.bricks = make([]vector, count)
		for at, v := range points {
			if v != 0 {
				r.bricks[at/s.dim()].Append(at%s.dim(), num.Of(v))
			}
		}
	}
	return r.complete
}

// shortSystem returns the bricks of type k in machine integers, or nil unless one pass
// over the rows finds short bounds for all coordinates.
func (s *solver) shortSystem(k int) *knapsack.System {
	box := *s.sets[k]
	box.min, box.max = slices.Clone(box.min), s.limits(s.root, k)
	for i, row := range s.a.Rows {
		s.meter.Spend(20 * len(row))
		box.tighten(row, box.rowMin[i], box.rowMax[i])
	}
	system, short := &knapsack.System{Cols: s.a.Cols}, true
	word := func(v num.Int) int64 {
		short = short && !v.IsInf() && v.BitLen()+bits.Len(uint(s.dim()+1)) < knapsack.ValueBits
		w, _ := v.Word()
		return w
	}
	for j, col := range s.a.Cols {
		system.Min, system.Max = append(system.Min, word(box.min[j])), append(system.Max, word(box.max[j]))
		for _, e := range col {
			word(num.Max(num.One, num.Max(box.min[j].Abs(), box.max[j].Abs())).Mul(num.Of(e.Value)))
		}
	}
	for i := 0; i < len(s.a.Rows) && short; i++ {
		least, most := box.activity(s.a.Rows[i])
		system.RowMin = append(system.RowMin, word(num.Max(box.rowMin[i], least)))
		system.RowMax = append(system.RowMax, word(num.Min(box.rowMax[i], most)))
	}
	if !short {
		return nil
	}
	return system
}

// tighten narrows the bounds by what a row between lo and hi leaves each coordinate.
func (s *set) tighten(row sparse.Vector[int], lo, hi num.Int) {
	least, most := s.activity(row)
	rise, fall := hi.Sub(least), most.Sub(lo)
	for _, e := range row {
		j, size, up, down := e.At, num.Of(e.Value).Abs(), rise, fall
		if e.Value < 0 {
			up, down = fall, rise
		}
		lo, hi := s.min[j], s.max[j]
		if !up.IsInf() {
			s.max[j] = num.Min(hi, lo.Add(up.FloorDiv(size)))
		}
		if !down.IsInf() {
			s.min[j] = num.Max(lo, hi.Sub(down.FloorDiv(size)))
		}
	}
}

// A rosterPricer is the pricer for a set whose bricks are listed.
type rosterPricer struct {
	meter         *halt.Meter
	bricks        []vector
	limits, worth []num.Int
}

func (p *rosterPricer) propose(par num.Int, visit func(vector, bool)) num.Int {
	return p.maximize(par, visit)
}

func (p *rosterPricer) maximize(par num.Int, visit func(vector, bool)) num.Int {
	best, most := -1, par
	for k, x := range p.bricks {
		if worth := p.worthOf(x); most.Less(worth) && p.fits(x) {
			best, most = k, worth
		}
	}
	if best >= 0 {
		visit(p.bricks[best], false)
	}
	return most
}

func (p *rosterPricer) each(floor num.Int, visit func(vector, bool) bool) {
	for _, x := range p.bricks {
		if !p.worthOf(x).Less(floor) && p.fits(x) && !visit(x, false) {
			return
		}
	}
}

func (p *rosterPricer) worthOf(x vector) num.Int {
	p.meter.Spend(4 * len(x))
	return p.meter.Made(dot(x, p.worth))
}

func (p *rosterPricer) fits(x vector) bool {
	return !slices.ContainsFunc(x, func(e sparse.Entry[num.Int]) bool { return p.limits[e.At].Less(e.Value) })
}
