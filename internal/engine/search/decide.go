package search

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
)

// fewCircuits is the size up to which the simplex method alone is quicker than the
// interior-point method before it.
const fewCircuits = 300

// isSmall reports whether p has few circuits.
func (s *solver) isSmall(p *fold.Program) bool { return !s.exceeds(p, fewCircuits) }

// exceeds reports whether a basis of the circuits of p has more than about so many.
func (s *solver) exceeds(p *fold.Program, most int) bool {
	circuits := 0
	for k := 0; k < len(p.Bricks) && circuits <= most; k++ {
		free := 0
		for j, least := range p.Bricks[k].Min {
			if least.Less(p.Bricks[k].Max[j]) {
				free++
			}
		}
		s.meter.Spend(p.Dim())
		circuits += max(free-len(p.A.Rows)+1, min(free, 1))
	}
	return circuits > most
}

// A decision is what is known of a program without costs: a solution, or the verdict of a Farkas
// certificate, or just that it has no integer solution. Until it is over, it is none of them.
type decision struct {
	over bool
	x    []num.Int
	no   *fold.Infeasible
}

// decide searches p for up to about the given work. That program is the one of r or an aggregate
// of it, and has the points x in its bricks. Searches that have begun on p go on.
func (s *solver) decide(r *refuter, p *fold.Program, x []num.Int, searches portfolio, work float64) (d decision) {
	if searches == nil {
		searches = searches.withPropagation(s.meter, p)
	}
	if !s.isSmall(p) {
		var repairs portfolio
		d, x, repairs = s.round(r, p)
		if d.over {
			return d
		}
		searches = slices.Concat(searches, repairs)
	}
	tree := &lazy{start: func() pausable { return s.newTree(p, x, relax.Start{}, fold.NewIncumbent[[]num.Int](num.Inf)) }}
	d.x, d.over = append(portfolio{tree}, searches...).run(s.meter, work, func(int, int) {})
	return d
}
