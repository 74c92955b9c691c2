package engine

import (
	"io"
	"math/big"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
)

// Options is what the options of a public call amount to.
type Options struct {
	Gap       *big.Rat       // the share of the cost by which the bound may fall short; nil is 0
	AnyMatrix bool           // for package nfold: A need not be totally unimodular
	Progress  func(Progress) // may be nil
	Graver    Search         // if set, it takes the place of package search
	Proof     *io.Writer     // if set, where the front end is to have a certificate written
	Unworded  bool           // the caller has no use for the cause of a "no", which is then Unexplained
}

// A Search solves a compressed program, on the terms of search.Solve.
type Search func(m *halt.Meter, p *fold.Program, best *fold.Incumbent[[]num.Int], report fold.Reporter)

// Apply returns the result of the options, of which nil ones do nothing.
func Apply[Option ~func(*Options)](opts []Option) (o Options) {
	for _, set := range opts {
		if set != nil {
			set(&o)
		}
	}
	return o
}

var errNilWriter = fault.Invalid("the writer given to WithProof is nil")

// check returns an error unless the options are valid and suit h.
func (o Options) check(h *fold.Huge) error {
	switch {
	case o.Gap != nil && (limit.TooLong(o.Gap.Num()) || limit.TooLong(o.Gap.Denom())):
		return limit.Long("the gap")
	case o.Gap != nil && o.Gap.Sign() < 0:
		return fault.Invalid("the gap is %.40s, which is negative", o.Gap.RatString())
	case o.Proof != nil && *o.Proof == nil:
		return errNilWriter
	case o.Proof != nil && !splits(h):
		return fault.Invalid("WithProof needs a totally unimodular matrix if a Count is above 1; give each brick a type of its own, or leave it out")
	case o.Graver != nil && !h.IsPlain():
		return fault.Invalid("WithGraver takes no TotalMax, no RHSMax and no type with matrices of its own; leave it out to use the default engine")
	case o.Graver != nil && h.Link != nil:
		return fault.Invalid("WithGraver takes no linking rows but the sum of all bricks; leave it out to use the default engine")
	case o.Graver != nil && !h.Unimodular:
		return fault.Invalid("WithGraver needs a totally unimodular matrix; leave it out to use the default engine")
	}
	return nil
}

// NoProof returns an error if a certificate is wanted. It is for a call that finds the ranges of cells.
func (o Options) NoProof() error {
	if o.Proof != nil {
		return fault.Invalid("WithProof certifies no ranges; to certify one end, call Solve with a Cost of 1 or -1 on its cells")
	}
	return nil
}

// gap returns the gap that a search is given: nil for 0, and at most 1. Above 1, a solution
// could be within the gap while a cheaper one, with the same bound, is not.
func (o Options) gap() *big.Rat {
	switch one := big.NewRat(1, 1); {
	case o.Gap == nil || o.Gap.Sign() == 0:
		return nil
	case o.Gap.Cmp(one) > 0:
		return one
	}
	return o.Gap
}
