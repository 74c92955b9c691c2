package aggregate

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// mostForms is how many forms one refinement uses: as many as it has bits for.
const mostForms = 32

// Disaggregate takes y, for which y/scale solves the last aggregated program, and returns
// an x for which x/scale solves the whole one at the same cost. If it finds none, it
// refines the partition and returns nil.
func (a *Partition) Disaggregate(y []num.Int, scale num.Int) []num.Int {
	if a.Trivial() {
		return y
	}
	if a.x == nil {
		a.meter.Reserve("a solution", a.p.Positions(), 16)
		a.x = num.Zeros(a.p.Positions())
	}
	failures := make([]*form, len(a.classes))
	par.Each(a.meter, len(a.classes), 1, func(m *halt.Meter, class, _ int) {
		failures[class] = a.divide(m, class, slices.Clone(a.aggregated.Point(y, class)), scale)
	})
	var forms []*form
	for _, f := range failures {
		if f != nil && len(forms) < mostForms && !slices.ContainsFunc(forms, f.equal) {
			forms = append(forms, f)
		}
	}
	if forms != nil {
		a.refine(forms)
		return nil
	}
	x := a.x
	a.x = nil
	return x
}

// divide gives each member of a class a point such that what is left of y stays in the
// aggregated brick of the members to come. It returns the form that forbids this, if
// there is one.
func (a *Partition) divide(m *halt.Meter, class int, y []num.Int, scale num.Int) *form {
	solver := a.shape.Solvers(m)(&a.aggregated.Bricks[class])
	times := func(dst, src []num.Int) []num.Int {
		dst = append(dst[:0], src...)
		if !scale.Eq(num.One) {
			for j, v := range src {
				dst[j] = m.Made(v.Mul(scale))
			}
		}
		return dst
	}
	othersMin, othersMax := times(nil, a.aggregated.Bricks[class].Min), times(nil, a.aggregated.Bricks[class].Max)
	b := fold.Brick{Shape: a.aggregated.Bricks[class].Shape}
	lo, hi := make([]num.Int, len(y)), make([]num.Int, len(y))
	for _, k := range a.classes[class] {
		member := &a.p.Bricks[k]
		b.RHS, b.Min, b.Max = times(b.RHS, member.RHS), times(b.Min, member.Min), times(b.Max, member.Max)
		num.SubFrom(othersMin, b.Min) // an infinity stays
		num.SubFrom(othersMax, b.Max)
		for j, v := range y {
			lo[j], hi[j] = num.Max(b.Min[j], v.Sub(othersMax[j])), num.Min(b.Max[j], v.Sub(othersMin[j]))
		}
		point := a.p.Point(a.x, int(k))
		if k == a.classes[class][len(a.classes[class])-1] {
			copy(point, y)
			break
		}
		cut := solver.Fit(point, b.RHS, lo, hi)
		if cut != nil {
			return newForm(a.p.Matrix(int(k)), cut, &b, lo, hi)
		}
		num.SubFrom(y, point)
	}
	return nil
}

// A form is the linear function rhs · RHS - min · Min - max · Max of a brick of one shape.
type form struct {
	shape         *fold.Shape
	rhs, min, max sparse.Vector[int]
}

// newForm returns the form of a cut that rules out a point of b within lo and hi.
// Where the cut meets a bound of b's own, the form takes that bound, and where it
// meets one that the other members impose, the opposite bound.
func newForm(a *sparse.Matrix, cut brick.Cut, b *fold.Brick, lo, hi []num.Int) *form {
	f := &form{shape: b.Shape}
	for i, v := range cut {
		if w, _ := v.Word(); w != 0 {
			f.rhs = append(f.rhs, sparse.Entry[int]{At: i, Value: int(w)})
		}
	}
	for j, col := range a.Cols {
		switch e := (sparse.Entry[int]{At: j, Value: sparse.Dot(col, cut).Sign()}); {
		case e.Value == 0:
		case e.Value > 0 && hi[j].Eq(b.Max[j]), e.Value < 0 && !lo[j].Eq(b.Min[j]):
			f.max = append(f.max, e)
		default:
			f.min = append(f.min, e)
		}
	}
	return f
}

// sign returns the sign of f at b. If it meets a missing bound, the result is
// arbitrary, but the same for all bricks that lack the same bounds.
func (f *form) sign(b *fold.Brick) int {
	if b.Shape != f.shape {
		return 0
	}
	return sparse.Dot(f.rhs, b.RHS).Sub(sparse.Dot(f.min, b.Min)).Sub(sparse.Dot(f.max, b.Max)).Sign()
}

func (f *form) equal(g *form) bool {
	return f.shape == g.shape && slices.Equal(f.rhs, g.rhs) && slices.Equal(f.min, g.min) && slices.Equal(f.max, g.max)
}
