package peel

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A Fit moves x to a point with [A -I] x = rhs and lo <= x <= hi, if there is one.
type Fit func(x, rhs, lo, hi []num.Int) bool

// SplitBy is Split with every repair left to fit.
func (s *Splitter) SplitBy(m *halt.Meter, sum []num.Int, n num.Int, fit Fit) ([]Term, error) {
	b, err := newBox(m, s.a, sum, n)
	if err != nil {
		return nil, err
	}
	size := len(b.remainder.Value)
	f := &fitter{fit: fit, x: make([]num.Int, size), lo: make([]num.Int, size)}
	for _, r := range b.remainder.Value {
		f.hi = append(f.hi, num.Of(r.Sign()))
	}
	for _, carry := range b.carry {
		f.rhs = append(f.rhs, num.Of(carry))
	}
	return peel(m, b, f)
}

type fitter struct {
	fit                    Fit
	x, rhs, lo, hi, before []num.Int
}

func (f *fitter) lock(v int32, flip bool) {
	if flip {
		f.x[v] = num.One.Sub(f.x[v])
	}
	f.lo[v], f.hi[v] = f.x[v], f.x[v]
}

func (f *fitter) unlock(v int32) { f.lo[v], f.hi[v] = num.Int{}, num.One }

func (f *fitter) repair(flips []int32) ([]int32, bool, error) {
	f.before = append(f.before[:0], f.x...)
	ok := f.fit(f.x, f.rhs, f.lo, f.hi)
	for v, was := range f.before {
		if !was.Eq(f.x[v]) {
			flips = append(flips, int32(v))
		}
	}
	return flips, ok, nil
}
