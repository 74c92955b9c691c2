package lenstra

import (
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// offsets returns by how much each coordinate of x exceeds the nearest integer.
func (f *frame) offsets(x frac.Vector) frac.Vector {
	rest := make([]num.Int, len(f.leads)) // what the inner vectors must make up
	for l, k := range f.leads {
		rest[l] = x.Num[f.shared[k]].Sub(f.meter.Made(x.Den.Mul(f.origin[k])))
	}
	for i, v := range f.own {
		if x.Num[v].IsZero() {
			continue
		}
		for l, k := range f.leads {
			rest[l] = rest[l].Sub(f.meter.Made(x.Num[v].Mul(f.vectors[i][k])))
		}
	}
	inner := f.inner.Solve(rest)
	z := frac.Vector{Num: make([]num.Int, 0, len(f.vectors)), Den: x.Den.Mul(inner.Den)}
	for _, v := range f.own {
		z.Num = append(z.Num, x.Num[v].Mul(inner.Den))
	}
	for _, at := range f.place {
		z.Num = append(z.Num, inner.Num[at])
	}
	half := z.Den.Rsh(1)
	for i, a := range z.Num {
		_, above := f.meter.Made(a.Add(half)).DivMod(z.Den)
		z.Num[i] = above.Sub(half)
	}
	return z
}

// round returns the point whose coordinates are those of x less their offsets.
func (f *frame) round(x, offsets frac.Vector) []num.Int {
	moves, shared := make([]num.Int, len(x.Num)), make([]num.Int, len(f.shared))
	for i, offset := range offsets.Num {
		if !offset.IsZero() {
			f.meter.Spend(len(shared) * (1 + offset.BitLen()/8))
			num.AddMul(shared, offset, f.vectors[i])
		}
	}
	for i, v := range f.own {
		moves[v] = offsets.Num[i]
	}
	for k, v := range f.shared {
		moves[v] = shared[k]
	}
	rounded, scale := make([]num.Int, len(x.Num)), offsets.Den.Quo(x.Den)
	for v, move := range moves {
		rounded[v] = f.meter.Made(x.Num[v].Mul(scale).Sub(move)).Quo(offsets.Den)
	}
	return rounded
}

// margins returns, by variable, how far inside the bounds of n a point must lie for
// its fine coordinates to be rounded safely. A vector is fine if the margins can
// take it in after the fine ones before it. The coarse ones are returned in order.
func (f *frame) margins(n *node) (margins []num.Int, coarse []int) {
	// Rounding moves a variable by at most half the sum of its entries' sizes. It ends
	// at an integer, so a margin can do without the last half.
	sums, most := make([]num.Int, len(f.shared)), make([]num.Int, len(f.shared))
	for k, v := range f.shared {
		most[k] = n.widestMargin(v).Mul(num.Of(2)).Add(num.One)
	}
	admit := func(vector []num.Int) bool {
		f.meter.Spend(len(vector))
		for k, a := range vector {
			if !a.IsZero() && most[k].Less(sums[k].Add(a.Abs())) {
				return false
			}
		}
		for k, a := range vector {
			sums[k] = sums[k].Add(a.Abs())
		}
		return true
	}
	fine := make([]bool, len(f.vectors))
	for turn := range f.vectors {
		i := (turn + len(f.own)) % len(f.vectors) // the inner vectors go first
		fine[i] = admit(f.vectors[i])
	}
	for i := range fine {
		if !fine[i] {
			coarse = append(coarse, i)
		}
	}
	margins = make([]num.Int, len(n.tooWide))
	for k, v := range f.shared {
		margins[v] = sums[k].Rsh(1)
	}
	return margins, coarse
}

// A direction is a form in the variables that grows by step with one coordinate,
// and does not depend on the others.
type direction struct {
	form lattice.Vector
	step num.Int
}

// direction returns the direction of coordinate i, which has a step of 1 if whole is set.
func (f *frame) direction(i int, whole bool) *direction {
	if i < len(f.own) {
		return &direction{lattice.Vector{{At: f.own[i], Value: num.One}}, num.One}
	}
	if d, ok := f.directions[i]; ok {
		return d
	}
	unit := make([]num.Int, len(f.leads))
	unit[f.place[i-len(f.own)]] = num.One
	dual := f.inner.SolveTransposed(unit)
	dual.Reduce(f.meter)
	d, form := &direction{step: dual.Den}, make([]num.Int, len(f.shared))
	for l, k := range f.leads {
		form[k] = dual.Num[l]
	}
	if whole && !d.step.Eq(num.One) {
		d.step, form = num.One, f.wholeForm(i)
	}
	onShared := sparse.Nonzeros(form)
	for _, e := range onShared {
		d.form.Append(f.shared[e.At], e.Value)
	}
	sum := frac.Summer{Meter: f.meter}
	for j, v := range f.own {
		if a := sum.Dot(onShared, f.vectors[j]); !a.IsZero() {
			d.form.Append(v, a.Neg())
		}
	}
	f.directions[i] = d
	return d
}
