package fold

import (
	"math/big"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// Infeasible is an engine's proved verdict that a Program has no solution.
//
// Unless the cause is NoIntegerPoint or Unexplained, it carries a proof. Take
// from each brick, with y its Duals, the sum of y · RHS and the most that
// (Prices - y A) · x can be within its bounds. Prices · Total exceeds the sum of
// these by at least Excess, which is positive.
type Infeasible struct {
	Cause  Cause
	Brick  int       // for EmptyBrick, where Prices and the Duals of other bricks are 0
	Prices []num.Int // nil stands for 0
	Excess num.Int
	Duals  func(m *halt.Meter, brick int) []num.Int // few callers need them

	// CostWeight, if positive, makes this a proof of a bound instead: that many times the cost of x is
	// taken off what x is worth. Then the multipliers are duals of the relaxation, and Excess is not set.
	CostWeight num.Int

	// Points, unless it is nil, is where a search of a Program ended: a point of each brick.
	Points []num.Int
}

// InBrick turns the verdict on brick k alone into that on p.
func (no *Infeasible) InBrick(p *Program, k int) *Infeasible {
	empty := &Infeasible{Cause: EmptyBrick, Brick: k, Excess: no.Excess}
	if no.Duals != nil {
		empty.Duals = func(m *halt.Meter, brick int) []num.Int {
			if brick != k {
				return make([]num.Int, len(p.Bricks[brick].RHS))
			}
			return no.Duals(m, 0)
		}
	}
	return empty
}

// A Cause is a kind of infeasibility.
type Cause int

// The causes.
const (
	EmptyBrick     Cause = iota // one brick has no point
	NoRealPoint                 // no brick is empty, but no real points add up to Total
	NoIntegerPoint              // real points add up to Total, but no integer ones
	Unexplained                 // the engine has not told the above apart
)

func (*Infeasible) Error() string { return "the compressed program has no solution" }
func (*Infeasible) Unwrap() error { return fault.ErrInfeasible }

// Unbounded is an engine's proved verdict that the cost has no minimum: Point
// is a solution, and stays one at a lower cost each time that Ray is added.
type Unbounded struct {
	Point, Ray []num.Int
}

func (*Unbounded) Error() string { return "the compressed program has no cheapest solution" }
func (*Unbounded) Unwrap() error { return fault.ErrUnbounded }

// Rats returns a copy of v as rational numbers, for a public error. It is nil if v is.
func Rats(v []num.Int) []*big.Rat {
	if v == nil {
		return nil
	}
	out := make([]*big.Rat, len(v))
	var scratch big.Int
	for i, x := range v {
		out[i] = new(big.Rat).SetInt(x.View(&scratch))
	}
	return out
}
