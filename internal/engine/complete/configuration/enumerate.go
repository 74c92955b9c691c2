package configuration

import (
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// anyBrick is a gap so wide that nearly any brick ends a search.
var anyBrick = big.NewRat(1<<30, 1)

// An enumeration lists the bricks of any set that are worth at least a floor, by cutting
// it into boxes. A box has ranges for the coordinates, and then for the rows.
type enumeration struct {
	*mipPricer
	floor num.Int
	visit func(x vector, ray bool) bool
}

func (p *mipPricer) each(floor num.Int, visit func(vector, bool) bool) {
	enumeration{p, floor, visit}.search(p.program.Min, p.program.Max, false)
}

// search lists a box, and reports whether to go on. If those bricks are not known to be
// finitely many, it first gives every coordinate a sign, and then takes out the rays.
func (e enumeration) search(lo, hi []num.Int, finite bool) (more bool) {
	q := &simplex.Program{Cost: e.program.Cost, Rows: e.program.Rows, Min: lo, Max: hi}
	best := fold.NewIncumbent[[]num.Int](num.One.Sub(e.floor))
	best.Gap = anyBrick
	mip.Solve(e.meter, q, best, mip.Options{})
	if !best.Found {
		return true
	}
	lo, hi = slices.Clone(lo), slices.Clone(hi)
	for j := 0; j < len(e.program.Cost) && !finite; j++ {
		if lo[j].IsInf() && hi[j].IsInf() {
			return e.within(lo, hi, j, num.NegInf, num.One.Neg(), false) && e.within(lo, hi, j, num.Int{}, num.Inf, false)
		}
	}
	if !finite {
		if ray := e.ray(lo, hi); ray != nil {
			return e.visit(sparse.Nonzeros(ray), true) && e.withoutRay(lo, hi, ray)
		}
	}

	// Every other brick differs from this one first in some coordinate (Lawler, 1972).
	more = e.visit(sparse.Nonzeros(best.Best), false)
	for j, x := range best.Best {
		more = more && e.within(lo, hi, j, num.NegInf, x.Sub(num.One), true) && e.within(lo, hi, j, x.Add(num.One), num.Inf, true)
		lo[j], hi[j] = x, x
	}
	return more
}

// within searches the part of a box in which variable j is from least to most.
func (e enumeration) within(lo, hi []num.Int, j int, least, most num.Int, finite bool) (more bool) {
	oldLo, oldHi := lo[j], hi[j]
	lo[j], hi[j] = num.Max(oldLo, least), num.Min(oldHi, most)
	more = hi[j].Less(lo[j]) || e.search(lo, hi, finite)
	lo[j], hi[j] = oldLo, oldHi
	return more
}

// ray returns a ray along which the bricks of a box stay above the floor, or nil. Every
// coordinate must have a bound.
func (e enumeration) ray(lo, hi []num.Int) []num.Int {
	cone := &simplex.Program{Cost: make([]num.Int, len(e.program.Cost)), Rows: e.program.Rows, Min: fold.Recession(lo), Max: fold.Recession(hi)}
	for j := range cone.Cost {
		cone.Cost[j] = num.Of(-cone.Min[j].Sign() - cone.Max[j].Sign())
	}
	if num.AllZero(cone.Cost) {
		return nil
	}
	if !e.floor.IsInf() {
		cone.Rows = append(slices.Clip(cone.Rows), sparse.Nonzeros(e.program.Cost))
		cone.Min, cone.Max = append(cone.Min, num.NegInf), append(cone.Max, num.Int{})
	}
	r := simplex.Solve(e.meter, cone, nil)
	if r.Status != simplex.Unbounded {
		return nil
	}
	num.Primitive(r.Ray.Num)
	return r.Ray.Num
}

// withoutRay searches the bricks of a box from which the ray cannot be taken away: those
// that are less than its step from some bound. That leaves rays in fewer dimensions.
func (e enumeration) withoutRay(lo, hi, ray []num.Int) (more bool) {
	steps := slices.Clone(ray)
	for _, row := range e.program.Rows {
		steps = append(steps, e.meter.Made(dot(row, ray)))
	}
	more = true
	for j, step := range steps {
		switch {
		case step.Sign() > 0 && !lo[j].IsInf():
			more = more && e.within(lo, hi, j, num.NegInf, lo[j].Add(step).Sub(num.One), false)
			lo[j] = lo[j].Add(step)
		case step.Sign() < 0 && !hi[j].IsInf():
			more = more && e.within(lo, hi, j, hi[j].Add(step).Add(num.One), num.Inf, false)
			hi[j] = hi[j].Add(step)
		}
	}
	return more
}
