package floating

import (
	"math"
	"slices"
)

// A Status says how a solve seems to have ended.
type Status int

// The ends of a solve.
const (
	Optimal    Status = iota
	Infeasible        // see Farkas
	Unbounded
	CutOff     // the least cost exceeds the cutoff
	Unfinished // the work is spent, and the next solve goes on from here
	Failed     // rounding errors keep the method from ending
)

// An accuracy is a set of tolerances, for entries and costs that are scaled to about 1.
// Smaller ones see finer detail, and take more rounding errors for real.
type accuracy struct {
	bounds float64 // by which a variable may overstep
	pivot  float64 // the smallest
}

var (
	fine   = accuracy{bounds: 1e-9, pivot: 1e-9}
	coarse = accuracy{bounds: 1e-7, pivot: 1e-7}
)

const (
	tolerance = 1e-9  // on reduced costs
	noise     = 1e-14 // an entry of the tableau that counts as zero
	clearly   = 1000  // so many tolerances are no rounding error

	// A solve fails after basePivots, and pivotsPerVariable for each variable. More give a
	// stalling method longer, and leave the exact one waiting.
	basePivots, pivotsPerVariable = 1000, 10

	// A round is the dual method and then the primal one. The first perturbs by
	// firstPerturbation, and each later one by less. Larger perturbations break ties
	// better, and leave more to repair.
	rounds            = 4
	firstPerturbation = 1e-6
	perturbationDecay = 30

	// longestFlip is the widest range across which a variable is moved to suit its
	// cost. Beyond it the cost is shifted, which keeps large numbers out of x.
	longestFlip = 1e6
)

// progress is how far a solve has come.
type progress struct {
	stage        stage
	round        int
	perturbation float64
	pivotsLeft   int
	deadline     int64 // in the meter's work
	closeCall    bool  // the perturbed costs have passed the cutoff and the true ones not, so it is ignored
	witness      int   // the variable that shows a program to be infeasible or unbounded
}

type stage int

const (
	starting stage = iota
	inDual
	inPrimal
)

// Solve pivots from the last basis until the program is solved, its least cost is seen
// to exceed the cutoff, or about that much work is spent.
func (s *Simplex) Solve(cutoff float64, work int64) Status {
	s.deadline = s.meter.Spent() + min(work, math.MaxInt64/2)
	if s.stage == starting {
		s.start()
	}
	status := s.alternate(cutoff)
	if status != Unfinished {
		s.stage = starting
	}
	return status
}

// Improve changes the basis in side to one that seems to solve the program.
//
// The witness is a basic variable that cannot reach its bounds, or a nonbasic
// one along which the cost falls for ever. It is -1 if the basis seems optimal
// or if the method gave up.
func (s *Simplex) Improve(cost, lo, hi []float64, side []Side) (witness int) {
	s.Load(cost, lo, hi)
	s.SetBasis(side)
	s.accuracy = fine
	status := s.Solve(math.Inf(1), math.MaxInt64)
	copy(side, s.side)
	if status == Infeasible || status == Unbounded {
		return s.witness
	}
	return -1
}

// start brings the basis in line with the changes since the last solve. It picks the
// primal method if only costs have changed, and the dual one otherwise.
func (s *Simplex) start() {
	s.progress = progress{perturbation: firstPerturbation, pivotsLeft: basePivots + pivotsPerVariable*len(s.side), deadline: s.deadline}
	s.restoreBounds()
	if !s.factored {
		s.factor()
	}
	s.restoreCosts()
	if s.costsMoved {
		s.costsMoved = false
		s.findValues()
		if s.worstRow() < 0 {
			s.beginPrimal()
			return
		}
	}
	s.beginDual()
}

// alternate runs the two methods in turn. The primal one moves bounds to get past
// degenerate vertices. If its last basis is infeasible without that, another round
// repairs it.
func (s *Simplex) alternate(cutoff float64) Status {
	for {
		if s.stage == inDual {
			status := s.dual(cutoff)
			if status != Optimal && status != CutOff {
				return status
			}
			s.restoreCosts()
			if status == CutOff {
				if s.dualBound() > cutoff {
					return CutOff
				}
				s.closeCall = true
				s.beginDual()
				continue
			}
			s.beginPrimal()
		}
		status := s.primal()
		if status == Unfinished || status == Failed {
			return status
		}
		if s.devex.started {
			s.findReduced()
		}
		if slices.Equal(s.lo, s.given.lo) && slices.Equal(s.hi, s.given.hi) {
			return status
		}
		s.restoreBounds()
		s.findValues()
		s.round++
		if s.round == rounds || s.worstRow() < 0 {
			return status
		}
		s.perturbation /= perturbationDecay
		s.beginDual()
	}
}

// interrupted counts a pivot, and reports whether the solve must stop before it, and why.
func (s *Simplex) interrupted() (Status, bool) {
	if s.meter.Spent() >= s.deadline {
		return Unfinished, true
	}
	s.meter.Spend(200)
	s.pivotsLeft--
	return Failed, s.pivotsLeft < 0
}

// restoreBounds takes up the given bounds, and puts each nonbasic variable at one that it has.
func (s *Simplex) restoreBounds() {
	copy(s.lo, s.given.lo)
	copy(s.hi, s.given.hi)
	for j, at := range s.side {
		s.meter.Spend(3)
		if at == AtZero || at == AtMin && s.lo[j] < -math.MaxFloat64 || at == AtMax && s.hi[j] > math.MaxFloat64 {
			s.rest(j, 0)
		}
		s.setMovable(j, at != Basic && s.lo[j] < s.hi[j])
	}
}

// rest makes j nonbasic, at its bound nearest to a value.
func (s *Simplex) rest(j int, value float64) {
	switch below, above := math.Abs(value-s.lo[j]), math.Abs(s.hi[j]-value); {
	case math.IsInf(s.lo[j], 0) && math.IsInf(s.hi[j], 0):
		s.side[j] = AtZero
	case above < below || math.IsInf(s.lo[j], 0):
		s.side[j] = AtMax
	default:
		s.side[j] = AtMin
	}
}

// restoreCosts takes up the given costs.
func (s *Simplex) restoreCosts() {
	if s.costsStale {
		copy(s.cost, s.given.cost)
		s.findReduced()
		s.costsStale = false
	}
}

// dualBound returns the least cost that the reduced costs allow.
func (s *Simplex) dualBound() float64 {
	bound := s.objective
	for j, movable := range s.movable {
		if gain := s.gain(j); movable && gain > tolerance {
			bound -= gain * (s.hi[j] - s.lo[j])
		}
	}
	return bound
}
