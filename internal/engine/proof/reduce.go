package proof

// These steps take the place of presolve. They keep every solution, and are for a log that has no assumptions.

import (
	"slices"

	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/vipr"
)

// Program returns what the search is to be given, with the cost that a solution must stay below.
func (l *Log) Program() (p *simplex.Program, cutoff num.Int) {
	n := l.columns()
	p = &simplex.Program{Cost: l.rows[l.cost-n].Dense(n), Rows: l.rows[: l.cost-n : l.cost-n], Min: make([]num.Int, l.cost), Max: make([]num.Int, l.cost)}
	for v := range p.Min {
		l.meter.Spend(10)
		lo, hi := l.ranges[v].Ends()
		offset := l.offset(v)
		p.Min[v], p.Max[v] = lo.Sub(offset), hi.Sub(offset)
	}
	_, most := l.ranges[l.cost].Ends()
	return p, most.Sub(l.offset(l.cost)).Add(num.One)
}

// Translate has the search count the columns from a point. It must be the last of these steps.
func (l *Log) Translate(origin []num.Int) { l.origin = origin }

// PropagateAll propagates each row once. The short ones go first, since their conclusions are shorter to write.
func (l *Log) PropagateAll() {
	rows := make([]int, len(l.rows))
	for i := range rows {
		rows[i] = i
	}
	slices.SortStableFunc(rows, func(a, b int) int {
		l.meter.Spend(4)
		return len(l.rows[a]) - len(l.rows[b])
	})
	for _, i := range rows {
		l.Propagate(i)
	}
}

// Free returns how many columns are not fixed.
func (l *Log) Free() (free int) {
	for j := range l.columns() {
		if l.meter.Spend(4); !l.fixed(j) {
			free++
		}
	}
	return free
}

func (l *Log) fixed(v int) bool {
	lo, hi := l.ranges[v].Ends()
	return lo.Eq(hi)
}

// Reduce removes the columns that are fixed, and the rows that are left without entries or have no
// bounds. It divides the other rows and the cost by their greatest common divisors.
func (l *Log) Reduce() {
	l.meter.Reserve("the certificate", len(l.ranges), termBytes)
	n, place := l.columns(), make([]int, l.columns())
	ranges, rows := make([]vipr.Range, 0, l.Free()+len(l.rows)), make([]vipr.Form, 0, len(l.rows))
	for j := range n {
		if l.meter.Spend(10); !l.fixed(j) {
			place[j], ranges = len(ranges), append(ranges, l.ranges[j])
		}
	}
	for i := range l.rows {
		row, r := l.reduceRow(i)
		switch {
		case len(row) == 0:
			l.Propagate(i)
		case r.Min != nil || r.Max != nil:
			for k, e := range row {
				row[k].At = place[e.At]
			}
		default:
			row = nil
		}
		if len(row) > 0 || n+i == l.cost {
			ranges, rows = append(ranges, r), append(rows, row)
		}
	}
	l.ranges, l.rows, l.cost = ranges, rows, len(ranges)-1
	for v := range ranges {
		l.checkOrder(v)
	}
}

// reduceRow returns what is left of row i, in memory of its own, and the range of that.
func (l *Log) reduceRow(i int) (row vipr.Form, r vipr.Range) {
	v := l.columns() + i
	weights := append(l.scratch[:0], sparse.Entry[num.Int]{At: v, Value: num.One}) // the row less its fixed terms
	row = make(vipr.Form, 0, len(l.rows[i]))
	var divisor num.Int
	for _, e := range l.rows[i] {
		if l.meter.Spend(10); l.fixed(e.At) {
			weights.Append(e.At, e.Value.Neg())
		} else {
			row, divisor = append(row, e), frac.GCD(l.meter, divisor, e.Value)
		}
	}
	l.scratch, divisor = weights, num.Max(divisor, num.One)
	if len(weights) == 1 && divisor.Eq(num.One) {
		return row, l.ranges[v]
	}
	for k, e := range row {
		row[k].Value = e.Value.Quo(divisor)
	}
	return row, l.rangeOf(weights, l.expand(row), divisor)
}

// rangeOf returns the range of a form, given that some weighted variables add up to divisor times that.
// It overwrites the weights.
func (l *Log) rangeOf(weights sparse.Vector[num.Int], form vipr.Form, divisor num.Int) vipr.Range {
	r := vipr.Range{Form: form}
	if terms := l.termsOf(weights); terms != nil {
		r.Min = vipr.Bound(l.meter, r.Form, terms, divisor)
	}
	if terms := l.termsOf(negated(weights)); terms != nil {
		r.Max = vipr.Bound(l.meter, r.Form, terms, divisor.Neg())
	}
	return r
}
