package search

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/heuristic/repair"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

// explainGeneral returns the verdict, with its cause, on a program with bricks of any
// matrix that is known to have no solution.
func explainGeneral(m *halt.Meter, p *fold.Program) error {
	known := p.RealPoint
	p = withoutCost(p)
	alone := len(p.Bricks) == 1 && len(p.Total) == 0
	if !alone {
		if _, err := findEach(m, p, fold.Silence); err != nil {
			return err
		}
	}
	no := &fold.Infeasible{Cause: fold.NoIntegerPoint}
	if !known {
		no = refuteRoughly(m, p)
	}
	if no == nil {
		no = refuteExactly(m, p)
	}
	if alone {
		no.Cause, no.Prices = fold.EmptyBrick, nil
	}
	return no
}

// refuteRoughly returns the verdict that a large p has no real solution, if the rough
// relaxation of local search leads to a proof, and otherwise nil.
func refuteRoughly(m *halt.Meter, p *fold.Program) *fold.Infeasible {
	if measure(m, p).simplexWork() < longestSlice {
		return nil
	}
	s := repair.New(m, p)
	if s == nil {
		return nil
	}
	s.Relax(m)
	if y := s.Farkas(m); y != nil {
		return farkas(m, p, toIntegers(m, y, fineScale))
	}
	return nil
}

// refuteExactly returns the verdict on p, which has no solution, that the simplex method
// gives. It is slower, but always decides, and its prices are small.
func refuteExactly(m *halt.Meter, p *fold.Program) *fold.Infeasible {
	relaxed := relaxExactly(m, p)
	if relaxed.Status != simplex.Infeasible {
		return &fold.Infeasible{Cause: fold.NoIntegerPoint}
	}
	no := farkas(m, p, relaxed.Prices.Num)
	if no == nil {
		m.Stop(errUnproved)
	}
	return no
}

// farkas returns the verdict that y, a multiplier for each row of the flat form of p,
// proves, or nil if it proves nothing.
func farkas(m *halt.Meter, p *fold.Program, y []num.Int) *fold.Infeasible {
	y = slices.Clone(y)
	num.Primitive(y)
	excess := dualValue(m, p, y, num.Int{})
	if excess.Sign() <= 0 {
		return nil
	}
	links, rows := len(p.Total), len(p.A.Rows)
	duals := func(_ *halt.Meter, k int) []num.Int {
		duals := make([]num.Int, rows)
		num.SubFrom(duals, y[links+k*rows:][:rows])
		return duals
	}
	return &fold.Infeasible{Cause: fold.NoRealPoint, Prices: y[:links:links], Excess: excess, Duals: duals}
}
