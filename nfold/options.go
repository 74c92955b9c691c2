package nfold

import (
	"io"
	"math/big"

	"github.com/unimod/unimod/internal/engine"
	"github.com/unimod/unimod/nfold/internal/augment"
)

// An Option changes how a problem is solved. Packages table, multiway and flow take
// the same options. A nil Option does nothing.
type Option func(*settings)

type settings = engine.Options

// Progress says how far a solve has come.
type Progress struct {
	// Phase is a word for a progress line, such as "fit", "sweep", "merge",
	// "relax", "branch", "split", "verify" or "prove". Phases may be skipped or come
	// back, and later releases may have others.
	Phase string

	// Done is the number of steps that the phase has taken, out of Total. Total
	// is 0 where it is not known beforehand.
	Done, Total int

	// Cost is that of the best solution so far, and no solution costs less than Bound.
	// Each is nil while it is unknown, and in a problem without costs. They are integers
	// except in package multiway, and are the caller's own.
	Cost, Bound *big.Rat
}

// WithProgress has f called as each phase begins, now and then during it, and when the
// cost or the bound improves. The calls come one at a time, though not always on the
// caller's goroutine, and end before the solve returns. The solve waits for each, so f
// should be quick.
func WithProgress(f func(Progress)) Option {
	return func(o *settings) {
		if f != nil {
			o.Progress = func(at engine.Progress) { f(Progress(at)) }
		}
	}
}

// WithGap stops a solve, with a nil error, as soon as Cost - Bound <= gap * |Cost|. So
// 1/100 accepts a solution that is proved to be within one percent of the cheapest.
// A nil gap is 0, one above 1 counts as 1, and a negative one makes the solve return an
// [lp.ErrInvalid].
func WithGap(gap *big.Rat) Option {
	if gap != nil {
		gap = new(big.Rat).Set(gap)
	}
	return func(o *settings) { o.Gap = gap }
}

// WithProof has a solve write a certificate of its verdict to w, in the VIPR 1.1 format, for a checker
// that need not trust this library. It proves that there is no solution, or that none costs less than
// Cost, or with [WithGap] than Bound. It states the compressed program, whose variables are the sums
// over the bricks of each type, under the names of the fields. docs/certificates.md has the details.
//
// After a nil error or an [lp.ErrInfeasible], the whole certificate has been written. After any other,
// what w got is no certificate. An error of w is passed on, wrapped. If the context ends while a
// solution is being certified, that comes with the context's error. The solve waits for each Write.
//
// The error is an [lp.ErrInvalid], before any search, if w is nil, in a call for the ranges of
// cells such as table.Bounds, and if a Count is above 1 on a matrix that is not totally unimodular.
func WithProof(w io.Writer) Option {
	return func(o *settings) { o.Proof = &w }
}

// WithAnyMatrix lets [Solve] take any A that is not totally unimodular. The verdicts are
// as exact as ever, but the time may be exponential, so set a deadline. A totally
// unimodular A is solved just as without the option. Other packages ignore it.
func WithAnyMatrix() Option {
	return func(o *settings) { o.AnyMatrix = true }
}

// WithGraver solves the compressed program as the paper does, by the Graver
// augmentation of Hemmecke, Onn and Romanchuk. It gives the same verdict and cost
// as the default engine, more slowly, and returns an [lp.ErrLimit] for bricks much
// larger than 3×3 layers. Once augmentation has proved a problem infeasible, the
// linear relaxation supplies the Reason and the Prices.
//
// It needs one totally unimodular A for all types, no Link and no ranges. Otherwise
// the error is an [lp.ErrInvalid].
func WithGraver() Option {
	return func(o *settings) { o.Graver = augment.Solve }
}
