package search

import (
	"github.com/unimod/unimod/internal/engine/bound/relax"
	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
)

// fewCircuits is the size up to which the simplex method alone is quicker than the
// interior-point method before it.
const fewCircuits = 300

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
		s.meter.Spend(len(p.Bricks[k].Min))
		circuits += max(free-len(p.Bricks[k].RHS)+1, min(free, 1))
	}
	return circuits > most
}

// branch searches the flat form of p, around the points x of its bricks, until best is done.
func (s *solver) branch(p *fold.Program, x []num.Int, start relax.Start, best *incumbent) {
	flat := relax.Flatten(s.meter, s.shape, p, x, start)
	flat.RepriceWhole(start.Prices)
	options := mip.Options{Start: flat.Basis(), Sums: flat.Sums(s.narrowForms(p)), Progress: s.report.Phase("branch")}
	restatement{
		Offset:  flat.Offset,
		Lift:    func(steps []num.Int) []num.Int { return flat.Point(steps, num.One) },
		LiftRay: func(steps []num.Int) []num.Int { return flat.Point(steps, num.Int{}) },
	}.Search(s.meter, best, func(steps *incumbent) { mip.Solve(s.meter, &flat.Program, steps, options) })
}
