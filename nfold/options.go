package nfold

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/nfold/internal/augment"
)

// An Option changes how a problem is solved. Packages table and flow take the
// same options.
type Option func(*fold.Options)

// Progress says how far a solve has come.
type Progress struct {
	// Phase is a word for a progress line, such as "fit", "sweep", "merge",
	// "relax", "branch", "split" or "verify". Phases may be skipped or come
	// back, and later releases may have others.
	Phase string

	// Done is the number of steps that the phase has taken, out of Total. Total
	// is 0 where it is not known beforehand.
	Done, Total int
}

// WithProgress has f called as each phase begins and now and then during it. The
// calls come one at a time, though not always on the caller's goroutine, and end
// before the solve returns. The solve waits for each, so f should be quick.
func WithProgress(f func(Progress)) Option {
	return func(o *fold.Options) {
		if f != nil {
			o.Report = func(phase string, done, total int) { f(Progress{phase, done, total}) }
		}
	}
}

// WithGraver solves the compressed program as the paper does, by the Graver
// augmentation of Hemmecke, Onn and Romanchuk. It gives the same verdict and cost
// as the default engine, more slowly, and returns an [lp.ErrLimit] for bricks much
// larger than 3×3 layers. Once augmentation has proved a problem infeasible, the
// linear relaxation supplies the Reason and the Prices.
func WithGraver() Option {
	return func(o *fold.Options) { o.Engine = augment.Solve }
}
