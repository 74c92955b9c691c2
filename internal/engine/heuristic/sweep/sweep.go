// Package sweep looks for a solution by repairing one brick at a time. It is a
// heuristic for bricks that are networks and add up to Total. It ends most searches in
// a few passes, and its failure proves nothing.
//
// Every brick holds a point of its own, and the residual is what they leave of Total.
// The method is block coordinate descent on an augmented Lagrangian. A visit pushes flow
// around cycles of one brick so as to shorten the multipliers, which are the residual plus
// the residuals that earlier sweeps ended with. So an error that stays grows dear, until
// some brick trades it for errors that others can repair.
package sweep

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// A sweep makes progress if it cuts the bit length of the residual by leastShare of
	// it, and by leastBits. So the sweeps grow only with the logarithm of the digits.
	leastShare, leastBits = 1.0 / 6, 0.25

	// Bricks that are few and large must make leastShareOfFew. When they are slower than that, the
	// margins are tight, and they mostly stall short of a solution.
	leastShareOfFew = 1.0 / 4

	// patience is the usual Patience.
	patience = 3

	// aggregationSweeps is the cost of aggregation, in sweeps, where the bricks outnumber
	// the subsets of their coordinates. Such bricks get no more sweeps than that.
	aggregationSweeps = 8

	// settledBits is by how much the residual must have shrunk before the multipliers are
	// worth trying as a Farkas certificate. Until then, wrong ones are slow to dismiss.
	settledBits = 10

	// closeBits is the length of a residual that more sweeps mostly remove, even after they have stalled.
	closeBits = 8

	// The multipliers are updated after visitsPerCoordinate visits for each coordinate of a
	// brick, or after mostDelay sweeps. A few large bricks need that long to answer a change.
	visitsPerCoordinate, mostDelay = 8, 16

	// reportEvery is the number of visits between two reports of progress.
	reportEvery = 4096
)

// A Sweeper moves the points of a program's bricks toward a solution.
type Sweeper struct {
	Patience int // the number of sweeps in a row without progress at which Descend gives up

	meter                 *halt.Meter
	p                     *fold.Program
	x                     []num.Int
	residual, multipliers []num.Int
	cycles                *finder
	random                *rand.Rand
	sweeps                int

	brick *fold.Brick // that is being visited
	point []num.Int
}

// New returns a Sweeper that works in place on x, a point of each brick of p, and on
// their residual. The graph is that of p.A, and p has a brick and no Link.
func New(m *halt.Meter, g *sparse.Graph, p *fold.Program, x, residual []num.Int) *Sweeper {
	return &Sweeper{Patience: patience, meter: m, p: p, x: x, residual: residual, multipliers: slices.Clone(residual), cycles: newFinder(m, g), random: rand.New(rand.NewPCG(1, 1))}
}

// Solved reports whether the points add up to Total.
func (s *Sweeper) Solved() bool { return num.AllZero(s.residual) }

// IsClose reports whether only a few units are out of place.
func (s *Sweeper) IsClose() bool { return s.distance() < closeBits }

// Multipliers returns the multipliers. Where no real solution exists, they grow in the
// direction of a Farkas certificate.
func (s *Sweeper) Multipliers() []num.Int { return s.multipliers }

// distance returns about the bit length of the residual.
func (s *Sweeper) distance() float64 {
	var size num.Int
	for _, v := range s.residual {
		size = size.Add(v.Abs())
	}
	return size.Log2()
}

// Descend sweeps until it has a solution or makes no more progress. Unless stalled is nil,
// it calls that at the end, and after any sweep without progress on a residual that has become small, and
// stops if that returns true.
func (s *Sweeper) Descend(report fold.Reporter, stalled func() bool) {
	best := s.distance()
	settled, most, share := best-settledBits, math.MaxInt, leastShare
	if s.delay() > 1 {
		share = leastShareOfFew
	}
	if len(s.p.Bricks)>>s.p.Dim() > 2 {
		most = aggregationSweeps
	}
	for idle, last := 0, false; !last; {
		s.sweep(report)
		if s.Solved() {
			return
		}
		distance := s.distance()
		idle++
		if distance < best-max(leastBits, share*best) {
			best, idle = distance, 0
		}
		last = idle == s.Patience || s.sweeps == most
		if (last || idle > 0 && distance < settled) && stalled != nil && stalled() {
			return
		}
	}
}

// Finish goes on, with another meter and copies of the points, until it has a solution. That may be for ever.
func (s *Sweeper) Finish(m *halt.Meter) []num.Int {
	s.meter, s.cycles.meter = m, m
	s.x, s.residual = slices.Clone(s.x), slices.Clone(s.residual)
	for !s.Solved() {
		s.sweep(fold.Silence)
	}
	return s.x
}

// sweep visits each brick once, unless it comes to a solution sooner.
func (s *Sweeper) sweep(report fold.Reporter) {
	t := len(s.p.Bricks)
	start := s.random.IntN(t)
	for i := 0; i < t && !s.Solved(); i++ {
		if i%reportEvery == 0 {
			report("sweep", i, t)
		}
		s.meter.Atomically(func() { s.visit((start + i) % t) })
	}
	s.sweeps++
	if s.sweeps > 1 && s.sweeps%s.delay() == 0 {
		num.AddTo(s.multipliers, s.residual)
	}
}

// delay returns the number of sweeps between two updates of the multipliers.
func (s *Sweeper) delay() int {
	return min(1+visitsPerCoordinate*s.p.Dim()/len(s.p.Bricks), mostDelay)
}
