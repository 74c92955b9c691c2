// Package sweep looks for a solution by mending one brick at a time. It is a
// heuristic for bricks that are networks: it ends most searches in a few passes,
// and its failure proves nothing.
//
// Every brick holds a point of its own, and the rest is what they leave of Total.
// A visit pushes flow around cycles of one brick so as to shrink the rest. The
// first sweep takes only cycles that shrink it on every arc. Later ones also take
// any cycle that shortens the pull, which is the rest plus the rests that earlier
// sweeps ended with. That memory acts as the multipliers of an augmented
// Lagrangian: an error that stays grows dear, until some brick trades it for
// errors that others can mend.
package sweep

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Sweeper moves the points of a program's bricks toward a solution.
type Sweeper struct {
	p          *fold.Program
	x          []num.Int
	rest, pull []num.Int
	cycles     *finder
	random     *rand.Rand
	sweeps     int

	brick *fold.Brick // that is being visited
	point []num.Int
}

// New returns a Sweeper that works in place on x, a point of each brick of p,
// which leave rest of Total. The graph is that of p.A.
func New(g *sparse.Graph, p *fold.Program, x, rest []num.Int) *Sweeper {
	return &Sweeper{p: p, x: x, rest: rest, pull: slices.Clone(rest), cycles: newFinder(g), random: rand.New(rand.NewPCG(1, 1))}
}

// Solved reports whether the points add up to Total.
func (s *Sweeper) Solved() bool { return num.AllZero(s.rest) }

// distance returns about the binary logarithm of the size of the rest.
func (s *Sweeper) distance() float64 {
	var size num.Int
	for _, v := range s.rest {
		size = size.Add(v.Abs())
	}
	return size.Log2()
}

// A Stalled, unless it is nil, gets the pull when sweeps stall, and its error ends
// the run. Where no real solution exists, the pull grows in the direction of prices
// that prove so.
type Stalled func(ctx context.Context, pull []num.Int) error

// Run sweeps until it has a solution or stops gaining on one. The larger the
// bricks, the dearer the other methods, and so the more patient it is. Very many
// small bricks merge into a few at the cost of some eight sweeps, so they get no more.
//
// It calls stalled at the end, and after any sweep that gains nothing on a rest that
// has become small. While the rest is large, wrong prices are slow to dismiss.
func (s *Sweeper) Run(ctx context.Context, report fold.Reporter, stalled Stalled) error {
	best, patience := s.distance(), 3+s.p.Dim()/16
	small, most := best-10, math.MaxInt
	if len(s.p.Bricks)>>s.p.Dim() > 2 {
		most = 8
	}
	for idle, last := 0, false; !last; {
		if err := s.sweep(ctx, report); err != nil || s.Solved() {
			return err
		}
		distance := s.distance()
		if idle++; distance < best-max(0.25, best/6) {
			best, idle = distance, 0
		}
		if last = idle == patience || s.sweeps == most; stalled != nil && (last || idle > 0 && distance < small) {
			if err := stalled(ctx, s.pull); err != nil {
				return err
			}
		}
	}
	return nil
}

// Turn sweeps on for about the given work, and for as long as each such share of
// work halves the rest. It returns a solution, or nil. It is never over without one.
func (s *Sweeper) Turn(ctx context.Context, work int) (x []num.Int, over bool, err error) {
	for before := math.Inf(1); !s.Solved() && s.distance() <= before-1; {
		before = s.distance()
		for s.cycles.work = 0; s.cycles.work < 2*work && !s.Solved(); {
			if err := s.sweep(ctx, fold.Silence); err != nil {
				return nil, false, err
			}
		}
	}
	if !s.Solved() {
		return nil, false, nil
	}
	return s.x, true, nil
}

// sweep visits each brick once, unless it comes to a solution sooner.
func (s *Sweeper) sweep(ctx context.Context, report fold.Reporter) error {
	t := len(s.p.Bricks)
	start := s.random.IntN(t)
	for i := 0; i < t && !s.Solved(); i++ {
		if i%4096 == 0 {
			report("sweep", i, t)
		}
		if err := s.visit(ctx, (start+i)%t); err != nil {
			return err
		}
	}
	// A few large bricks need several sweeps to answer a change in the pull.
	if s.sweeps++; s.sweeps > 1 && s.sweeps%min(1+8*s.p.Dim()/t, 16) == 0 {
		num.AddTo(s.pull, s.rest)
	}
	return nil
}

func (s *Sweeper) visit(ctx context.Context, k int) error {
	s.brick, s.point = &s.p.Bricks[k], s.p.Point(s.x, k)
	if s.follow(ctx); s.sweeps > 0 && !s.Solved() {
		s.shorten(ctx)
	}
	return ctx.Err()
}

func (s *Sweeper) hasRoom(a arc) bool {
	if j := a.at(); a.dir() < 0 {
		return s.brick.Min[j].Less(s.point[j])
	}
	return s.point[a.at()].Less(s.brick.Max[a.at()])
}

// follow pushes flow around the cycles that follow the pull on every arc.
func (s *Sweeper) follow(ctx context.Context) {
	s.cycles.reset()
	for j, v := range s.pull {
		if !v.IsZero() {
			if a := arcOf(j, v.Sign()); s.hasRoom(a) {
				s.cycles.link(a)
			}
		}
	}
	usable := func(a arc) bool { return !s.pull[a.at()].IsZero() && s.hasRoom(a) }
	for cycle := s.cycles.linked(usable); cycle != nil && ctx.Err() == nil; cycle = s.cycles.linked(usable) {
		step := num.Inf
		for _, a := range cycle {
			step = num.Min(step, s.pull[a.at()].Abs())
		}
		s.push(cycle, step)
	}
}

// shorten pushes flow around a few cycles on which one unit shortens the pull, or,
// at random, leaves its length alone. The leading bits of the pull suffice to find them.
func (s *Sweeper) shorten(ctx context.Context) {
	f, shift := s.cycles, 0
	for _, v := range s.pull {
		shift = max(shift, v.BitLen()-24)
	}
	var noise uint64
	weigh := func(j int) {
		if noise >>= 2; noise < 4 {
			noise = s.random.Uint64()
		}
		slope := 64*s.pull[j].Lead(shift) + 2*int64(noise&3) - 3
		for _, dir := range [...]int{1, -1} {
			a := arcOf(j, dir)
			cost := closed
			if s.hasRoom(a) {
				if cost = 32 - int64(dir)*slope; f.cost[a] == unlisted {
					f.open = append(f.open, a)
				}
			} else if f.cost[a] == unlisted {
				continue
			}
			f.cost[a] = cost
		}
	}
	f.reset()
	for j := range s.pull {
		f.cost[2*j], f.cost[2*j+1] = unlisted, unlisted
		weigh(j)
	}
	for left := 1 + len(f.nodes)/4; left > 0 && ctx.Err() == nil; left-- {
		cycle := f.negative()
		if cycle == nil {
			return
		}
		var gain num.Int
		for _, a := range cycle {
			gain = gain.AddSigned(a.dir(), s.pull[a.at()])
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
		s.rest[j] = s.rest[j].AddSigned(-dir, step)
		s.pull[j] = s.pull[j].AddSigned(-dir, step)
	}
	s.cycles.work += 8 * len(cycle)
}
