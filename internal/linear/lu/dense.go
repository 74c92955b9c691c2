package lu

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/sparse"
)

// eliminateDense finishes a nucleus that has filled in. With its zeros written out, no
// pattern has to be kept up. The columns are taken from the sparsest to the densest.
func (f *Factors[T]) eliminateDense() {
	a := &f.active
	var rows, cols []int
	position := a.rowCount // of each row in rows
	for i := range a.rows {
		if a.rowList.count[i] > 0 {
			position[i], rows = len(rows), append(rows, i)
		}
		if a.colList.count[i] > 0 {
			cols = append(cols, i)
		}
	}
	slices.SortStableFunc(cols, func(c, d int) int { return cmp.Compare(len(a.cols[c]), len(a.cols[d])) })
	if size := len(rows) * len(cols); size > cap(a.dense) {
		f.meter.Reserve("the factored basis", size, 96)
	}
	a.dense = resize(a.dense, len(rows)*len(cols))
	column := func(k int) []T { return a.dense[k*len(rows) : (k+1)*len(rows)] }
	for k, c := range cols {
		for _, e := range a.cols[c] {
			column(k)[position[e.At]] = e.Value
		}
	}

	var zero T
	var multipliers sparse.Vector[T]
	for k, c := range cols {
		f.meter.Spend(4 * (len(rows) + len(cols) - k))
		multipliers.Reset()
		for i, v := range column(k) {
			if v != zero && f.field.Exp(v) != Negligible {
				multipliers.Append(i, v)
			}
		}
		if len(multipliers) == 0 {
			continue
		}
		top, r := Negligible, 0
		for _, e := range multipliers {
			if size := f.field.Exp(e.Value); size > top || size == top && len(a.rows[rows[e.At]]) < len(a.rows[rows[r]]) {
				top, r = size, e.At
			}
		}
		inv := f.field.Inv(extract(&multipliers, r))
		for i, e := range multipliers {
			multipliers[i].Value = f.field.Mul(e.Value, inv)
			f.lower.add(rows[e.At], multipliers[i].Value)
		}
		for later := k + 1; later < len(cols); later++ {
			x := column(later)
			if u := x[r]; u != zero && f.field.Exp(u) != Negligible {
				f.meter.Spend(len(multipliers))
				f.upper.add(cols[later], u)
				f.field.Scatter(x, u, multipliers)
			}
			x[r] = zero
		}
		f.Place[c] = rows[r]
		f.lower.close(rows[r], zero)
		f.upper.close(rows[r], inv)
	}
}
