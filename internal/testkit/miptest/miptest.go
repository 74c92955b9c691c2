// Package miptest solves flat integer programs by plain methods, to check the searches against.
package miptest

import (
	"slices"

	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// AddRow adds a row with the given entries and range to p.
func AddRow(p *simplex.Program, entries []int, lo, hi num.Int) {
	var row sparse.Vector[num.Int]
	for _, e := range sparse.Line(entries) {
		row.Append(e.At, num.Of(e.Value))
	}
	p.Rows, p.Min, p.Max = append(p.Rows, row), append(p.Min, lo), append(p.Max, hi)
}

// Dot returns the value of a row at x.
func Dot(row sparse.Vector[num.Int], x []num.Int) (sum num.Int) {
	for _, e := range row {
		sum = sum.Add(e.Value.Mul(x[e.At]))
	}
	return sum
}

// Values returns x followed by the values of the rows.
func Values(p *simplex.Program, x []num.Int) []num.Int {
	all := slices.Clone(x)
	for _, row := range p.Rows {
		all = append(all, Dot(row, x))
	}
	return all
}

// Holds reports whether x is a solution.
func Holds(p *simplex.Program, x []num.Int) bool {
	for j, v := range Values(p, x) {
		if v.Less(p.Min[j]) || p.Max[j].Less(v) {
			return false
		}
	}
	return true
}

// BruteForce returns the least cost in the box of p, or infinity.
func BruteForce(p *simplex.Program) num.Int {
	least, x := num.Inf, slices.Clone(p.Min[:len(p.Cost)])
	for {
		if cost := num.Dot(p.Cost, x); cost.Less(least) && Holds(p, x) {
			least = cost
		}
		j := 0
		for ; j < len(x) && x[j].Eq(p.Max[j]); j++ {
			x[j] = p.Min[j]
		}
		if j == len(x) {
			return least
		}
		x[j] = x[j].Add(num.One)
	}
}

// DynamicProgram returns the least cost, or infinity, of a program whose rows are equations with
// small entries that are not negative. Its variables range from 0 to a small number.
func DynamicProgram(p *simplex.Program) num.Int {
	n, states := len(p.Cost), 1
	word := func(a num.Int) int { return int(a.Float()) }
	for _, rhs := range p.Max[n:] {
		states *= word(rhs) + 1
	}
	least := num.Repeat(num.Inf, states) // by the rows' values, as digits
	least[0] = num.Int{}
	for j, cost := range p.Cost {
		column := make([]int, len(p.Rows))
		for i, row := range p.Rows {
			if k := row.Find(j); k >= 0 {
				column[i] = word(row[k].Value)
			}
		}
		for state := states - 1; state >= 0; state-- {
			stride, most, digits, place := 0, word(p.Max[j]), state, 1
			for i, a := range column {
				base := word(p.Max[n+i]) + 1
				if a > 0 {
					most = min(most, digits%base/a)
				}
				stride, digits, place = stride+a*place, digits/base, place*base
			}
			best := least[state]
			for times := 1; times <= most; times++ {
				best = num.Min(best, least[state-times*stride].Add(cost.Mul(num.Of(times))))
			}
			least[state] = best
		}
	}
	return least[states-1]
}
