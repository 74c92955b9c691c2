package foldtest

import (
	"errors"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// Verdict returns what a search has left in best: nil, a *fold.Infeasible or a *fold.Unbounded. The
// last has a Point only if a solution is one vector.
func Verdict[S any](m *halt.Meter, best *fold.Incumbent[S]) error {
	switch {
	case !best.Done():
		return errors.New("the search has ended without a verdict")
	case best.Ray != nil:
		point, _ := any(best.Best).([]num.Int)
		return &fold.Unbounded{Point: point, Ray: best.Ray}
	case !best.Refuted():
		return nil
	case best.Explain == nil:
		return &fold.Infeasible{Cause: fold.Unexplained}
	}
	return best.Explain(m)
}
