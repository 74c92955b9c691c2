// Package branch is the complete search: branch and bound on the relaxation.
//
// Two trees take turns, and the first to finish decides. The plain tree branches
// on fractional coordinates, which is best where numbers are small or costs leave
// little room, but can crawl for ever along a thin polytope with long numbers.
// The careful tree never branches on a coordinate until it has proved its range
// narrow, and treats the wide ones by lattice rounding. Its size does not depend
// on the size of the numbers.
package branch

import (
	"context"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/relax"
	"github.com/unimod/unimod/internal/num"
)

// A Search looks for the cheapest solution of a program among those that cost
// no more than a cutoff. Without costs it stops at the first.
type Search struct {
	// Best is the cheapest solution so far, or nil.
	Best []num.Int

	// Nodes is the number of nodes solved so far.
	Nodes int

	shape        *brick.Shape
	p            *fold.Program
	cutoff, step num.Int
	root         *relax.LP
	lead, second *tree
	turns, start int
}

// New returns a search of p, whose bounds must be finite. The costs of any two
// solutions must differ by a multiple of step. The search takes over root, the
// relaxation of p.
func New(shape *brick.Shape, p *fold.Program, root *relax.LP, cutoff, step num.Int) *Search {
	return &Search{shape: shape, p: p, root: root, cutoff: cutoff, step: step, start: 4 * root.Work()}
}

// Turn does a share of the search, of about the given work, and reports
// whether the search is over. Best is then optimal, or nil if there is no solution.
func (s *Search) Turn(ctx context.Context, work int) (over bool, err error) {
	careful := !s.p.HasCost()
	if s.lead == nil {
		s.lead = newTree(s, s.root, careful)
	}
	// The second tree has a relaxation to solve first, so the lead gets a start.
	if s.turns++; (s.turns-1)*work <= s.start {
		return s.lead.run(ctx, work)
	}
	if s.second == nil {
		lp, err := relax.New(ctx, s.shape, s.p)
		if err != nil {
			return false, err
		}
		s.second = newTree(s, lp, !careful)
	}
	for _, t := range []*tree{s.second, s.lead} {
		share := work * 3 / 4
		if t.careful {
			share = work / 4
		}
		if over, err = t.run(ctx, share); over || err != nil {
			break
		}
	}
	return over, err
}

// offer keeps the solution x if it is within the cutoff.
func (s *Search) offer(x []num.Int) {
	if cost := s.p.Cost(x); !s.cutoff.Less(cost) {
		s.Best, s.cutoff = x, cost.Sub(s.step)
	}
}
