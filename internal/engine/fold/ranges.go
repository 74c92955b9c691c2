package fold

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// Ranges holds the values that some positions take in the solutions seen so far.
type Ranges struct {
	At     []int
	Lo, Hi []num.Int
}

// NewRanges returns empty ranges for the given positions.
func NewRanges(at []int) *Ranges {
	return &Ranges{at, num.Repeat(num.Inf, len(at)), num.Repeat(num.NegInf, len(at))}
}

// End returns the upper end of range i if dir is positive, and otherwise the lower.
func (r *Ranges) End(i, dir int) *num.Int {
	if dir > 0 {
		return &r.Hi[i]
	}
	return &r.Lo[i]
}

// Include widens the ranges to hold x. If x does not solve p, it says why instead.
func (r *Ranges) Include(m *halt.Meter, p *Program, x []num.Int) error {
	if err := p.Check(m, x); err != nil {
		return err
	}
	m.Spend(len(x) + 2*len(r.At))
	for i, at := range r.At {
		r.Lo[i], r.Hi[i] = num.Min(r.Lo[i], x[at]), num.Max(r.Hi[i], x[at])
	}
	return nil
}

// IncludeRay opens each end toward which the ray leads. If the solutions of p do not
// stay solutions along it, it says why instead.
func (r *Ranges) IncludeRay(m *halt.Meter, p *Program, ray []num.Int) error {
	cone := p.With(func(_ int, b *Brick) {
		m.Spend(2 * len(b.Min))
		b.RHS, b.Min, b.Max = make([]num.Int, len(b.RHS)), Recession(b.Min), Recession(b.Max)
	})
	cone.Total = make([]num.Int, len(p.Total))
	if err := cone.Check(m, ray); err != nil {
		return err
	}
	for i, at := range r.At {
		if dir := ray[at].Sign(); dir != 0 {
			*r.End(i, dir) = num.Inf.Mul(num.Of(dir))
		}
	}
	return nil
}

// Recession returns the bounds that some bounds put on a ray: 0 for each that is finite.
func Recession(bounds []num.Int) []num.Int {
	out := make([]num.Int, len(bounds))
	for j, v := range bounds {
		if v.IsInf() {
			out[j] = v
		}
	}
	return out
}

// Pushing returns p, which has no costs, with the cost that pushes one position
// as far as it goes in the direction dir.
func (p *Program) Pushing(at, dir int) *Program {
	brick, j := p.Locate(at)
	return p.With(func(k int, b *Brick) {
		if k == brick {
			b.Cost = make([]num.Int, len(b.Min))
			b.Cost[j] = num.Of(-dir)
		}
	})
}
