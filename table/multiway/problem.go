package multiway

import (
	"fmt"
	"math/big"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
)

// A problem is a Problem that is known to be well formed.
type problem struct {
	Problem
	*frame
	tallies []*tally // of the margins
	scale   num.Int  // the common denominator of Near: costs are counted in units of 1/scale
}

// check stops m unless p is well formed.
func check(m *halt.Meter, p Problem) *problem {
	if len(p.Axes) == 0 {
		m.Stop(fault.Invalid("Axes is empty"))
	}
	q := &problem{Problem: p, frame: newFrame(m, p.Axes), scale: num.One}
	checkVector(m, "Min", p.Min, q.size)
	checkVector(m, "Max", p.Max, q.size)
	checkVector(m, "Cost", p.Cost, q.size)
	checkLength(m, "Near", len(p.Near), q.size)
	for i, t := range p.Near {
		m.Spend(4)
		if t != nil && (limit.TooLong(t.Num()) || !t.IsInt() && limit.TooLong(t.Denom())) {
			m.Stop(limit.Long(fmt.Sprintf("Near[%d]", i)))
		}
	}
	for i, margin := range p.Margins {
		field := fmt.Sprintf("Margins[%d]", i)
		t := q.tally(m, field+".Axes", margin.Axes, field+".Weight", margin.Weight)
		checkVector(m, field+".Min", margin.Min, t.listing.size)
		checkVector(m, field+".Max", margin.Max, t.listing.size)
		if limit.TooLong(margin.Penalty) {
			m.Stop(limit.Long(field + ".Penalty"))
		}
		if margin.Penalty != nil && margin.Penalty.Sign() < 0 {
			m.Stop(fault.Invalid("%s.Penalty is %s, below 0", field, number(num.FromBig(margin.Penalty))))
		}
		q.tallies = append(q.tallies, t)
	}
	return q
}

// checkLength stops m unless an optional field is empty or has the wanted length.
func checkLength(m *halt.Meter, field string, length, want int) {
	if length != 0 && length != want {
		m.Stop(fault.Invalid("%s has length %d, but the axes make %d", field, length, want))
	}
}

func checkVector(m *halt.Meter, field string, v []*big.Int, want int) {
	checkLength(m, field, len(v), want)
	for i, x := range v {
		m.Spend(2)
		if limit.TooLong(x) {
			m.Stop(limit.Long(fmt.Sprintf("%s[%d]", field, i)))
		}
	}
}

// at returns entry i of an optional field, or missing if that is not given.
func at(v []*big.Int, i int, missing num.Int) num.Int {
	if len(v) == 0 {
		return missing
	}
	return num.FromBigOr(v[i], missing)
}

// values returns all n entries of an optional field.
func values(m *halt.Meter, v []*big.Int, n int, missing num.Int) []num.Int {
	m.Reserve("the table", n, 16)
	out := make([]num.Int, n)
	for i := range out {
		m.Spend(2)
		num.Put(&out[i], at(v, i, missing))
	}
	return out
}

// findScale sets the common denominator.
func (p *problem) findScale(m *halt.Meter) {
	for _, t := range p.Near {
		m.Spend(8)
		if t == nil || t.IsInt() {
			continue
		}
		denom := num.FromBig(t.Denom())
		if _, rest := m.Made(p.scale).DivMod(denom); !rest.IsZero() {
			p.scale = p.scale.Mul(denom.Quo(num.GCD(denom, rest)))
			if limit.TooLong(p.scale.View(new(big.Int))) {
				m.Stop(limit.Long("the common denominator of Near"))
			}
		}
	}
}

// target returns Near[i] times the scale, if it is given.
func (p *problem) target(i int) (scaled num.Int, given bool) {
	if len(p.Near) == 0 || p.Near[i] == nil {
		return scaled, false
	}
	t, factor := p.Near[i], p.scale
	if !t.IsInt() {
		factor = factor.Quo(num.FromBig(t.Denom()))
	}
	return num.FromBig(t.Num()).Mul(factor), true
}

// cellRange returns the bounds of a cell.
func (p *problem) cellRange(i int) (lo, hi num.Int) {
	return at(p.Min, i, num.Int{}), at(p.Max, i, num.Inf)
}
