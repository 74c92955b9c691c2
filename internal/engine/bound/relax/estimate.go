package relax

import (
	"github.com/unimod/unimod/internal/engine/bound/ascent"
	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
)

const (
	// After a climb, the first round of sifting opens climbShare positions for each linking row. That is
	// more than after the interior-point method, whose point is closer to the linking rows.
	climbShare = 10

	// With more than mostTies ties in each brick, the interior-point method is worth its time. It ends in
	// the middle of the optimal face, where the prices need no rounds.
	mostTies = 8
)

// An Estimate is close to the optimum of a relaxation, and says how close.
type Estimate struct {
	X []num.Int // a point of each brick, nearly a cheapest one at the prices

	sizes []float64 // by brick: the usual size of its numbers
	share int       // the positions that the first round of sifting should open, for each linking row

	base frac.Vector // prices that those below are added to, or none

	// These are in units of 2^shift.
	shift  int
	prices []float64
	tie    float64 // the reduced cost that counts as 0
	box    float64 // how far a price may be off
}

// Climb returns the estimate of package ascent for p, whose bricks are networks, or nil if that fails.
// Unlike Solve, it takes a program that may have no solution.
func Climb(m *halt.Meter, shape *brick.Shape, p *fold.Program, report fold.Reporter) *Estimate {
	top := ascent.Climb(m, shape.Graph, p, report.Phase("relax"))
	if top == nil || top.Ties > mostTies*float64(len(p.Bricks)) {
		return nil
	}
	x, _ := Round(m, shape, p, top.Round)
	return &Estimate{X: x, prices: top.Prices, sizes: top.Sizes, tie: top.Width, box: top.Doubt(), share: climbShare}
}
