package search

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// Any solution can be improved by freeing a few bricks, and solving the program that the others leave for
// them. This is large neighbourhood search (Shaw, 1998). It asks nothing of the matrices, and its
// steps take no longer in a long program than in a short one.

const (
	// A step may take stepWork for each nonzero and position that it frees, and one part in growingShare of
	// what all steps have had.
	stepWork, growingShare = 1000, 16

	// The number of bricks grows by the factor growth after a step that proves that nothing is to be gained, and
	// shrinks by it after one that does not end. It stays between fewestFreed and half of all.
	growth, fewestFreed = 1.2, 2

	// Bricks without rows of their own are the slacks of the linking rows. Every step frees up to mostSlacks of them.
	mostSlacks = 4

	// A solution is offered once the steps since the last have taken offerWork for each position.
	offerWork = 50
)

// resolveBricks improves the incumbent's solution until it is done.
func resolveBricks(m *halt.Meter, p *fold.Program, best *incumbent) {
	random := rand.New(rand.NewPCG(1, 1))
	slacks, others := partSlacks(m, p)
	var x []num.Int
	cost, offered := num.Inf, int64(0)
	for size := float64(fewestFreed); len(others) >= 2*fewestFreed && !best.Done(); {
		if best.Cost.Less(cost) {
			x, cost = slices.Clone(best.Best), best.Cost
			m.Spend(len(x))
		}
		freed := append(drawBricks(m, others, int(size), random), slacks...)
		gain, finished := resolve(m, p, x, freed)
		switch cost = cost.Sub(gain); {
		case !finished:
			size = max(size/growth, fewestFreed)
		case gain.IsZero():
			size = min(size*growth, float64(len(others)/2))
		}
		if cost.Less(best.Cost) && m.Spent()-offered >= offerWork*int64(len(x)) {
			best.Offer(slices.Clone(x), cost)
			offered = m.Spent()
		}
	}
}

// partSlacks returns the first few bricks whose free coordinates are in none of their rows, and all other bricks.
func partSlacks(m *halt.Meter, p *fold.Program) (slacks, others []int) {
	for k, b := range p.Bricks {
		m.Spend(b.Size())
		slack := len(slacks) < mostSlacks
		for j, col := range p.Matrix(k).Cols {
			slack = slack && (len(col) == 0 || b.Min[j].Eq(b.Max[j]))
		}
		if slack {
			slacks = append(slacks, k)
		} else {
			others = append(others, k)
		}
	}
	return slacks, others
}

// drawBricks returns so many of the bricks, at random. They come from a stretch of random length, since
// bricks that are stated together often share linking rows.
func drawBricks(m *halt.Meter, bricks []int, count int, random *rand.Rand) []int {
	stretch := min(len(bricks), int(float64(count)*math.Pow(float64(len(bricks)), random.Float64())))
	first, drawn := random.IntN(len(bricks)), map[int]bool{}
	for len(drawn) < count {
		m.Spend(20)
		drawn[bricks[(first+random.IntN(stretch))%len(bricks)]] = true
	}
	return slices.Sorted(maps.Keys(drawn))
}

// resolve looks for cheaper points of the freed bricks, with the same part in the linking rows, and writes them
// to x. It returns by how much they are cheaper, and whether they are the cheapest.
func resolve(m *halt.Meter, p *fold.Program, x []num.Int, freed []int) (gain num.Int, finished bool) {
	var bricks []fold.Brick
	var points []num.Int
	for _, k := range freed {
		bricks, points = append(bricks, p.Bricks[k]), append(points, p.Point(x, k)...)
	}
	q := p.Over(bricks)
	q.Total = q.Linked(q.Sum(points))
	cost := q.Cost(m, points)
	found := fold.NewIncumbent[[]num.Int](cost)
	work := stepWork*(measure(m, q).nonzeros+float64(len(freed))) + float64(m.Spent()/growingShare)
	finished = m.Within(work, func() { mip.Solve(m, flatten(m, q), found, mip.Options{Heuristic: true}) })
	if found.Found {
		for at, k := range freed {
			copy(p.Point(x, k), q.Point(found.Best, at))
		}
	}
	return cost.Sub(found.Cost), finished
}
