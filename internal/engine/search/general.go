package search

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/mip"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// solveGeneral is Solve for bricks of any matrix.
func solveGeneral(m *halt.Meter, p *fold.Program, best *fold.Incumbent[[]num.Int], report fold.Reporter) error {
	report("branch", 0, 0)
	if ray := mip.Solve(m, flatten(m, p), best); ray != nil {
		return &fold.Unbounded{Point: best.Best, Ray: ray}
	}
	if best.Cost.IsInf() {
		return explainGeneral(m, p)
	}
	return nil
}
