package regular

import "github.com/unimod/unimod/tu/internal/gf2"

// Core returns what is left of the submatrix p after series-parallel reductions:
// a line goes if it has fewer than two ones or repeats another, until none does.
// The core is regular exactly when p is.
func Core(a *gf2.Matrix, p gf2.Part) gf2.Part {
	p = p.Clone()
	pending := p.Clone() // the lines that have changed since they were filed
	var filed [2]index
	for side := gf2.Row; pending.Count() > 0; side = side.Other() {
		across := p[side.Other()]
		for i := range pending[side].All() {
			x := gf2.Line{Side: side, At: i}
			pending.Remove(x)
			if ones := a.Ones(x); ones.CountIn(across) < 2 || filed[side].repeats(a, p, x) {
				p.Remove(x)
				pending.Across(x).Or(ones)
			}
		}
		pending[side.Other()].And(across)
	}
	return p
}

// An index finds lines of one side by a hash of their ones. A line that changes
// is filed again, and its old entry does no harm, as every match is compared.
type index map[uint64]int

// repeats reports whether x equals another line of p. If not, it files x.
func (filed *index) repeats(a *gf2.Matrix, p gf2.Part, x gf2.Line) bool {
	if *filed == nil {
		*filed = make(index, min(p[x.Side].Count(), 1<<12))
	}
	ones, across := a.Ones(x), p.Across(x)
	for key := ones.HashIn(across); ; key++ {
		at, taken := (*filed)[key]
		if !taken {
			(*filed)[key] = x.At
			return false
		}
		if y := (gf2.Line{Side: x.Side, At: at}); y != x && p.Has(y) && ones.EqualIn(a.Ones(y), across) {
			return true
		}
	}
}
