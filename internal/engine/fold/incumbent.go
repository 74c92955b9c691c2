package fold

import (
	"math/big"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// An Incumbent is all that is known of a program: the cheapest solution that has been found, and
// what has been proved. Every verdict is read from it, and none from a search that has merely ended.
// The caller owns it, so it outlives a search that is stopped. It is for one goroutine at a time.
type Incumbent[Solution any] struct {
	Best  Solution // read-only; unless Found, it is at most a point to search near
	Found bool     // Best is a solution
	Cost  num.Int  // of Best; before that, what a solution must cost less than
	Bound num.Int  // no solution costs less than this, and it is at most Cost

	// Ray, unless it is nil, lowers the cost of any solution for ever. That ends the search.
	Ray []num.Int

	// Explain tells why there is no solution, once that is Refuted. It may take longer than the proof did.
	Explain func(*halt.Meter) *Infeasible

	Gap    *big.Rat // the share of the cost by which Bound may fall short of it; nil is 0
	Offset num.Int  // a constant that counts toward the cost in that share

	// Changed, unless it is nil, is called when Best or Bound has improved.
	Changed func()
}

// NewIncumbent returns an Incumbent that takes solutions which cost less than
// cutoff. That may be infinite.
func NewIncumbent[Solution any](cutoff num.Int) *Incumbent[Solution] {
	return &Incumbent[Solution]{Cost: cutoff, Bound: num.NegInf}
}

// Offer keeps a solution if it is cheaper than Cost, and reports whether it did.
func (in *Incumbent[Solution]) Offer(s Solution, cost num.Int) bool {
	if !cost.Less(in.Cost) {
		return false
	}
	in.Best, in.Found, in.Cost = s, true, cost
	in.Bound = num.Min(in.Bound, cost)
	in.changed()
	return true
}

// Raise records a proof that no solution costs less than bound. An infinite bound
// says that none costs less than Cost.
func (in *Incumbent[Solution]) Raise(bound num.Int) {
	bound = num.Min(bound, in.Cost)
	if in.Bound.Less(bound) {
		in.Bound = bound
		in.changed()
	}
}

// Refute records a certificate that there is no solution. A nil one records nothing.
func (in *Incumbent[Solution]) Refute(no *Infeasible) {
	if no != nil {
		in.Explain = func(*halt.Meter) *Infeasible { return no }
		in.Raise(num.Inf)
	}
}

// Refuted reports whether it is proved that there is no solution at any cost.
func (in *Incumbent[Solution]) Refuted() bool { return in.Bound.Eq(num.Inf) }

func (in *Incumbent[Solution]) changed() {
	if in.Changed != nil {
		in.Changed()
	}
}

// Goal returns the bound that ends the search: Cost, less the gap that is allowed.
func (in *Incumbent[Solution]) Goal() num.Int {
	if !in.Found || in.Gap == nil {
		return in.Cost
	}
	allowed := in.Cost.Add(in.Offset).Abs().Mul(num.FromBig(in.Gap.Num()))
	return in.Cost.Sub(allowed.FloorDiv(num.FromBig(in.Gap.Denom())))
}

// Done reports whether there is a Ray, or the bound has reached the goal. Without Found, the
// latter means that no solution is below the cutoff.
func (in *Incumbent[Solution]) Done() bool { return in.Ray != nil || !in.Bound.Less(in.Goal()) }
