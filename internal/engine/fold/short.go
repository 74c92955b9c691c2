package fold

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// ShortCosts holds costs in a quarter of the usual room. A large minimum-cost flow is solved in a few
// passes over its costs, and spends most of its time on their memory. A vector that is not nil
// stands for a Cost, which is then nil. Those past the end count as nil.
type ShortCosts [][]int32

// Of returns the vector of type or brick k, or nil.
func (s ShortCosts) Of(k int) []int32 {
	if k >= len(s) {
		return nil
	}
	return s[k]
}

// Shorten writes v to short, and reports whether it fits.
func Shorten(short []int32, v []num.Int) bool {
	for j, a := range v {
		w, ok := a.Word()
		short[j] = int32(w)
		if !ok || int64(short[j]) != w {
			return false
		}
	}
	return true
}

// Widen gives each brick with a short cost its Cost.
func (p *Program) Widen(m *halt.Meter) {
	par.Each(m, len(p.Short), p.Grain(), func(m *halt.Meter, lo, hi int) {
		var store Store
		scratch := make([]num.Int, p.Dim())
		for k := lo; k < hi; k++ {
			m.Spend(2 * len(scratch))
			if p.Short[k] != nil {
				p.Bricks[k].Cost = store.Keep(p.Short.Wide(k, nil, scratch))
			}
		}
	})
	p.Short = nil
}

// Wide returns the cost of type or brick k, given its Cost. It may write that to scratch.
func (s ShortCosts) Wide(k int, cost, scratch []num.Int) []num.Int {
	if s.Of(k) == nil {
		return cost
	}
	for j, c := range s[k] {
		num.Put(&scratch[j], num.Of(c))
	}
	return scratch
}

// CostAt returns the cost of coordinate j of brick k, in whichever form p has it.
func (p *Program) CostAt(k, j int) num.Int {
	switch {
	case p.Short.Of(k) != nil:
		return num.Of(p.Short[k][j])
	case p.Bricks[k].Cost != nil:
		return p.Bricks[k].Cost[j]
	}
	return num.Int{}
}
