package search

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

// explainGeneral returns the verdict, with its cause, on a program with bricks of any
// matrix that is known to have no solution.
func explainGeneral(m *halt.Meter, p *fold.Program) error {
	p = withoutCost(p)
	alone := len(p.Bricks) == 1 && len(p.Total) == 0
	if !alone {
		if _, err := findEach(m, p, fold.Silence); err != nil {
			return err
		}
	}
	no := &fold.Infeasible{Cause: fold.NoIntegerPoint}
	if relaxed := relaxExactly(m, p); relaxed.Status == simplex.Infeasible {
		no = farkas(m, p, relaxed.Prices.Num)
	}
	if alone {
		no.Cause, no.Prices = fold.EmptyBrick, nil
	}
	return no
}

// farkas returns the verdict that y, a multiplier for each row of the flat form of p,
// proves. It stops m if y proves nothing.
func farkas(m *halt.Meter, p *fold.Program, y []num.Int) *fold.Infeasible {
	y = slices.Clone(y)
	num.Primitive(y)
	excess := dualValue(m, p, y, num.Int{})
	if excess.Sign() <= 0 {
		m.Stop(errUnproved)
	}
	links, rows := len(p.Total), len(p.A.Rows)
	duals := func(_ *halt.Meter, k int) []num.Int {
		duals := make([]num.Int, rows)
		num.SubFrom(duals, y[links+k*rows:][:rows])
		return duals
	}
	return &fold.Infeasible{Cause: fold.NoRealPoint, Prices: y[:links:links], Excess: excess, Duals: duals}
}
