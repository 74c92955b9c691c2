package engine

import (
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

// check returns an error unless the options are valid and suit h.
func (o Options) check(h *fold.Huge) error {
	switch {
	case o.Gap != nil && (limit.TooLong(o.Gap.Num()) || limit.TooLong(o.Gap.Denom())):
		return limit.Long("the gap")
	case o.Gap != nil && o.Gap.Sign() < 0:
		return fault.Invalid("the gap is %.40s, which is negative", o.Gap.RatString())
	case o.Graver != nil && (h.Link != nil || h.TotalMax != nil):
		return fault.Invalid("WithGraver takes no linking rows but the sum of all bricks; leave it out to use the default engine")
	case o.Graver != nil && !h.Unimodular:
		return fault.Invalid("WithGraver needs a totally unimodular matrix; leave it out to use the default engine")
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
