package front

import (
	"math/big"
	"sync"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

// State checks p, and returns its Total and Types as the engine takes them. A missing
// sum is infinite. The matrices are left to the caller. If restate is not nil, it turns each type into the one that is kept;
// the vectors of to are scratch, kept between calls.
func State(m *halt.Meter, p *audit.Problem, restate func(from, to *fold.Type)) *fold.Huge {
	bytes, err := p.Check(m)
	m.Stop(err)
	m.ReserveBytes("solving this "+p.ProblemName, bytes)
	h := &fold.Huge{Types: make([]fold.Type, p.Types, p.Types+1)}
	for _, row := range p.Total {
		m.Spend(len(row))
		h.Total = append(h.Total, num.Vector(row, len(row), num.Int{})...)
	}
	if n := len(p.TotalMax); n > 0 {
		h.Total, h.TotalMax = num.Vector(p.Total[0], n, num.NegInf), num.Vector(p.TotalMax, n, num.Inf)
	}
	par.Each(m, p.Types, p.Grain(), func(m *halt.Meter, lo, hi int) {
		r := &reader{p: p}
		var restated fold.Type
		var rhs, rhsMax, lower, upper, cost fold.Store
		for k := lo; k < hi; k++ {
			t := r.read(k)
			m.Spend(4 * len(t.Min))
			if restate != nil {
				restate(t, &restated)
				t = &restated
			}
			h.Types[k] = fold.Type{Count: t.Count, RHS: rhs.Keep(t.RHS), RHSMax: rhsMax.Keep(t.RHSMax), Min: lower.Keep(t.Min), Max: upper.Keep(t.Max)}
			if !num.AllZero(t.Cost) {
				h.Types[k].Cost = cost.Keep(t.Cost)
			}
		}
	})
	return h
}

// SetLayers gives h the matrix of the row and column sums of a layer.
func SetLayers(m *halt.Meter, h *fold.Huge, rows, cols int) {
	h.A, h.Unimodular, h.LayerRows = sparse.LineSums(m, rows, cols), true, rows
}

// A reader reads type after type into the same vectors.
type reader struct {
	p          *audit.Problem
	view       audit.Type
	t          fold.Type
	rows, cols int
	used       [3]bool // Min, Max or Cost may hold something other than its default
}

func (r *reader) read(k int) *fold.Type {
	r.p.Type(k, &r.view)
	r.t.Count = audit.CountOf(r.view.Count)
	sums := r.p.SumSizes(k)
	r.rows, r.cols = r.p.Shape(k)
	if d := r.rows * r.cols; r.t.Min == nil || len(r.t.Min) != d || len(r.t.RHS) != sums[0]+sums[1] {
		r.t.RHS, r.t.Min, r.t.Max, r.t.Cost = make([]num.Int, sums[0]+sums[1]), make([]num.Int, d), make([]num.Int, d), make([]num.Int, d)
		r.used = [3]bool{true, true, false}
	}
	first, missing := sums[0], num.Inf
	if r.t.RHSMax = nil; len(r.view.SumsMax) > 0 {
		r.t.RHSMax, missing = num.Vector(r.view.SumsMax, first, num.Inf), num.NegInf
	}
	fill(r.t.RHS[:first], r.view.Sums[0], missing)
	fill(r.t.RHS[first:], r.view.Sums[1], num.Inf)
	r.matrix(&r.used[0], r.t.Min, r.view.Min, num.NegInf)
	if r.p.Layers() && (r.used[0] || r.t.Min[0].IsInf()) {
		for j, v := range r.t.Min {
			r.t.Min[j] = num.Max(v, num.Int{})
		}
	}
	r.matrix(&r.used[1], r.t.Max, r.view.Max, num.Inf)
	r.matrix(&r.used[2], r.t.Cost, r.view.Cost, num.Int{})
	return &r.t
}

// matrix reads an optional matrix row by row, unless it is missing for the second time.
func (r *reader) matrix(used *bool, to []num.Int, from [][]*big.Int, missing num.Int) {
	if *used || len(from) > 0 {
		for i := range r.rows {
			fill(to[i*r.cols:][:r.cols], audit.Row(from, i), missing)
		}
	}
	*used = len(from) > 0
}

// fill reads an optional vector.
func fill(to []num.Int, from []*big.Int, missing num.Int) {
	for j := range to {
		num.Put(&to[j], num.FromBigOr(audit.At(from, j), missing))
	}
}

// sumShare is the number of entries that are worth adding up on another core.
const sumShare = 1 << 13

// AddUp returns the sum, over all bricks of h, of a vector of n numbers that depends on
// the type alone. The function may return scratch, which has room for such a vector.
func AddUp(m *halt.Meter, h *fold.Huge, n int, of func(m *halt.Meter, t *fold.Type, scratch []num.Int) []num.Int) []num.Int {
	all := make([]num.Int, n)
	var mu sync.Mutex
	par.Each(m, len(h.Types), 1+sumShare/(1+n), func(m *halt.Meter, lo, hi int) {
		sum, scratch := make([]num.Int, n), make([]num.Int, n)
		for k := lo; k < hi; k++ {
			t := &h.Types[k]
			if t.Count.IsZero() {
				continue
			}
			for i, v := range of(m, t, scratch) {
				num.Put(&sum[i], sum[i].Add(m.Made(v.Mul(t.Count))))
			}
		}
		mu.Lock()
		defer mu.Unlock()
		num.AddTo(all, sum)
	})
	return all
}

// SumRHS returns the sum of the right-hand sides of all bricks of h.
func SumRHS(m *halt.Meter, h *fold.Huge) []num.Int {
	return AddUp(m, h, len(h.A.Rows), func(_ *halt.Meter, t *fold.Type, _ []num.Int) []num.Int { return t.RHS })
}
