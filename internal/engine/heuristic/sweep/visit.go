package sweep

import (
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/num"
)

const (
	// leadingBits of the multipliers are enough to find the cycles that shorten them.
	leadingBits = 24

	// unit is the cost, in the search for cycles, of a multiplier of 1. It leaves room
	// below it for the noise that breaks ties.
	unit = 64

	// nodesPerCycle bounds the cycles that a visit seeks by Bellman and Ford's method.
	// Each is dear, and the next brick may have better ones.
	nodesPerCycle = 4
)

// visit repairs brick k. The first sweep takes only the cycles that are quick to find.
func (s *Sweeper) visit(k int) {
	s.brick, s.point = &s.p.Bricks[k], s.p.Point(s.x, k)
	s.pushConformal()
	if s.sweeps > 0 && !s.Solved() {
		s.pushNegative()
	}
}

func (s *Sweeper) hasRoom(a arc) bool {
	if j := a.at(); a.dir() < 0 {
		return s.brick.Min[j].Less(s.point[j])
	}
	return s.point[a.at()].Less(s.brick.Max[a.at()])
}

// pushConformal pushes flow around the cycles that have the sign of the multipliers on
// every arc.
func (s *Sweeper) pushConformal() {
	s.cycles.reset()
	for j, v := range s.multipliers {
		if !v.IsZero() {
			if a := arcOf(j, v.Sign()); s.hasRoom(a) {
				s.cycles.link(a)
			}
		}
	}
	usable := func(a arc) bool { return !s.multipliers[a.at()].IsZero() && s.hasRoom(a) }
	for cycle := s.cycles.linked(usable); cycle != nil; cycle = s.cycles.linked(usable) {
		step := num.Inf
		for _, a := range cycle {
			step = num.Min(step, s.multipliers[a.at()].Abs())
		}
		s.push(cycle, step)
	}
}

// pushNegative pushes flow around a few cycles on which one unit shortens the multipliers,
// or, at random, leaves their length alone. A unit along an arc with the multiplier y
// changes half the squared length by 1/2 - y, and that is the arc's cost.
func (s *Sweeper) pushNegative() {
	f, shift := s.cycles, 0
	for _, v := range s.multipliers {
		shift = max(shift, v.BitLen()-leadingBits)
	}
	var noise uint64 // two bits for each coordinate
	weigh := func(j int) {
		noise >>= 2
		if noise < 4 {
			noise = s.random.Uint64()
		}
		slope := unit*s.multipliers[j].Lead(shift) + 2*int64(noise&3) - 3
		for _, dir := range [...]int{1, -1} {
			a := arcOf(j, dir)
			switch listed := f.cost[a] != unlisted; {
			case s.hasRoom(a):
				f.cost[a] = unit/2 - int64(dir)*slope
				if !listed {
					f.open = append(f.open, a)
				}
			case listed:
				f.cost[a] = closed
			}
		}
	}
	f.reset()
	for j := range s.multipliers {
		f.cost[2*j], f.cost[2*j+1] = unlisted, unlisted
		weigh(j)
	}
	for range 1 + len(f.nodes)/nodesPerCycle {
		cycle := f.negative()
		if cycle == nil {
			return
		}
		var gain num.Int
		for _, a := range cycle {
			gain = gain.AddSigned(a.dir(), s.multipliers[a.at()])
		}
		step := gain.Add(num.Of(len(cycle) / 2)).FloorDiv(num.Of(len(cycle)))
		if step.Sign() <= 0 {
			return
		}
		s.push(cycle, step)
		for _, a := range cycle {
			weigh(a.at())
		}
	}
}

// push sends step around the cycle, or as much of it as the brick has room for.
func (s *Sweeper) push(cycle []arc, step num.Int) {
	for _, a := range cycle {
		step = num.Min(step, brick.Room(s.point, s.brick.Min, s.brick.Max, a.at(), a.dir()))
	}
	for _, a := range cycle {
		j, dir := a.at(), a.dir()
		s.point[j] = s.point[j].AddSigned(dir, step)
		s.residual[j] = s.residual[j].AddSigned(-dir, step)
		s.multipliers[j] = s.multipliers[j].AddSigned(-dir, step)
	}
	s.meter.Spend(len(cycle) * (16 + step.BitLen()/16))
}
