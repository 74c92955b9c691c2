package aggregate

import (
	"context"
	"slices"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// Deal takes y, for which y/scale solves the last merged program, and returns an
// x for which x/scale solves the whole one at the same cost. If it finds none, it
// refines the partition and returns nil. The next deal overwrites x.
func (m *Partition) Deal(ctx context.Context, y []num.Int, scale num.Int) ([]num.Int, error) {
	if m.Trivial() {
		return y, nil
	}
	if m.x == nil {
		m.x = make([]num.Int, len(m.p.Bricks)*m.p.Dim())
	}
	failures := make([]*form, len(m.classes))
	err := par.Chunks(ctx, len(m.classes), 1, func(class, _ int) (err error) {
		failures[class], err = m.deal(ctx, class, slices.Clone(m.merged.Point(y, class)), scale)
		return err
	})
	if err != nil {
		return nil, err
	}
	const most = 32 // as many as refine has bits for
	var forms []*form
	for _, f := range failures {
		if f != nil && len(forms) < most && !slices.ContainsFunc(forms, f.equal) {
			forms = append(forms, f)
		}
	}
	if forms == nil {
		return m.x, nil
	}
	return nil, m.refine(ctx, forms)
}

// deal gives each member of a class a point such that what is left of y stays in
// the merged brick of the members to come. It returns the form that forbids this,
// if there is one.
func (m *Partition) deal(ctx context.Context, class int, y []num.Int, scale num.Int) (*form, error) {
	fitter, err := m.shape.Fitter(ctx)
	if err != nil {
		return nil, err
	}
	times := func(dst, src []num.Int) []num.Int {
		dst = append(dst[:0], src...)
		if !scale.Eq(num.One) {
			for j, v := range src {
				dst[j] = v.Mul(scale)
			}
		}
		return dst
	}
	othersMin, othersMax := times(nil, m.merged.Bricks[class].Min), times(nil, m.merged.Bricks[class].Max)
	var b fold.Brick
	lo, hi := make([]num.Int, len(y)), make([]num.Int, len(y))
	for _, k := range m.classes[class] {
		member := &m.p.Bricks[k]
		b.RHS, b.Min, b.Max = times(b.RHS, member.RHS), times(b.Min, member.Min), times(b.Max, member.Max)
		num.SubFrom(othersMin, b.Min) // an infinity stays
		num.SubFrom(othersMax, b.Max)
		for j, v := range y {
			lo[j], hi[j] = num.Max(b.Min[j], v.Sub(othersMax[j])), num.Min(b.Max[j], v.Sub(othersMin[j]))
		}
		point := m.p.Point(m.x, int(k))
		if k == m.classes[class][len(m.classes[class])-1] {
			copy(point, y)
			break
		}
		cut, err := fitter.Fit(ctx, point, b.RHS, lo, hi)
		if err != nil {
			return nil, err
		}
		if cut != nil {
			return newForm(m.p.A, cut, &b, lo, hi), nil
		}
		num.SubFrom(y, point)
	}
	return nil, nil
}

// A form is the linear function rhs · RHS - min · Min - max · Max of a brick.
type form struct{ rhs, min, max sparse.Vector[int] }

// newForm returns the form of a cut that rules out a point of b within lo and hi.
// Where the cut meets a bound of b's own, the form takes that bound, and where it
// meets one that the other members impose, the opposite bound.
func newForm(a *sparse.Matrix, cut brick.Cut, b *fold.Brick, lo, hi []num.Int) *form {
	f := new(form)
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
	return sparse.Dot(f.rhs, b.RHS).Sub(sparse.Dot(f.min, b.Min)).Sub(sparse.Dot(f.max, b.Max)).Sign()
}

func (f *form) equal(g *form) bool {
	return slices.Equal(f.rhs, g.rhs) && slices.Equal(f.min, g.min) && slices.Equal(f.max, g.max)
}
