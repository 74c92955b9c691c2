package lp

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A model is a Problem in integers, with the factors that made it so.
type model struct {
	simplex.Program
	meter     *halt.Meter
	costScale num.Int
	xScale    num.Int // of all variables
	rowScale  []num.Int
}

func newModel(m *halt.Meter, p Problem) (*model, error) {
	if err := validate(m, p); err != nil {
		return nil, err
	}
	n := len(p.Cost)
	cost := frac.FromRats(m, p.Cost)
	bounds := frac.FromRats(m, slices.Concat(p.Min, p.Max))
	md := &model{meter: m, costScale: cost.Den, xScale: bounds.Den}
	md.Cost = cost.Num
	md.Min = withMissing(m, p.Min, bounds.Num, n, num.NegInf)
	md.Max = withMissing(m, p.Max, bounds.Num[len(p.Min):], n, num.Inf)

	rows := len(p.Rows)
	md.Rows, md.rowScale = make([]sparse.Vector[num.Int], 0, rows), make([]num.Int, 0, rows)
	md.Min, md.Max = slices.Grow(md.Min, rows), slices.Grow(md.Max, rows)
	reader := simplex.NewReader(m, n)
	for i, r := range p.Rows {
		row, err := reader.Read(r.Index, r.Coef, r.Min, r.Max)
		if err != nil {
			return nil, fault.In(fmt.Sprintf("Rows[%d]", i), err)
		}
		md.add(row)
	}
	for j, lo := range md.Min {
		m.Spend(1)
		switch {
		case !md.Max[j].Less(lo):
		case j < n:
			return nil, &InfeasibleError{Reason: fmt.Sprintf("Min[%d] is %s but Max[%d] is %s", j, frac.Text(m, p.Min[j]), j, frac.Text(m, p.Max[j]))}
		default:
			r := p.Rows[j-n]
			return nil, &InfeasibleError{Reason: fmt.Sprintf("Rows[%d]: Min is %s but Max is %s", j-n, frac.Text(m, r.Min), frac.Text(m, r.Max))}
		}
	}
	return md, nil
}

// newFreeModel returns the model with the given cost and neither rows nor bounds.
func newFreeModel(m *halt.Meter, cost frac.Vector) *model {
	n := len(cost.Num)
	free := simplex.Program{Cost: cost.Num, Min: num.Repeat(num.NegInf, n), Max: num.Repeat(num.Inf, n)}
	return &model{Program: free, meter: m, costScale: cost.Den, xScale: num.One}
}

// validate checks the size of p and everything outside its rows.
func validate(m *halt.Meter, p Problem) error {
	entries := float64(len(p.Cost) + len(p.Rows))
	for _, r := range p.Rows {
		m.Spend(1)
		entries += float64(len(r.Index))
	}
	if entries > limit.Cells {
		return fault.Limit("the program has %.3g entries, and the limit is %d", entries, limit.Cells)
	}
	const entryBytes, variableBytes, rowBytes = 256, 384, 768 // over all stages of a solve
	m.ReserveBytes("the program", entryBytes*entries+variableBytes*float64(len(p.Cost))+rowBytes*float64(len(p.Rows)))
	for k, v := range [][]*big.Rat{p.Cost, p.Min, p.Max} {
		name := [...]string{"Cost", "Min", "Max"}[k]
		if len(v) != 0 && len(v) != len(p.Cost) {
			return fault.Invalid("%s has %d entries but Cost has %d", name, len(v), len(p.Cost))
		}
		if err := checkLengths(m, name, v); err != nil {
			return err
		}
	}
	return nil
}

// checkLengths returns an ErrLimit if a number in v has too many digits.
func checkLengths(m *halt.Meter, name string, v []*big.Rat) error {
	for j, r := range v {
		m.Spend(1)
		if simplex.TooLong(r) {
			return limit.Long(fmt.Sprintf("%s[%d]", name, j))
		}
	}
	return nil
}

// withMissing returns n bounds: values where given has a number, and else missing.
func withMissing(m *halt.Meter, given []*big.Rat, values []num.Int, n int, missing num.Int) []num.Int {
	out := make([]num.Int, n)
	for j := range out {
		m.Spend(1)
		out[j] = missing
		if j < len(given) && given[j] != nil {
			out[j] = values[j]
		}
	}
	return out
}

func (md *model) add(row simplex.Row) {
	md.Rows = append(md.Rows, row.Entries)
	md.rowScale = append(md.rowScale, row.Scale)
	md.Min = append(md.Min, md.meter.Made(row.Min.Mul(md.xScale)))
	md.Max = append(md.Max, md.meter.Made(row.Max.Mul(md.xScale)))
}

// answer states a result in the terms of the Problem.
func (md *model) answer(r *simplex.Result) (*Solution, error) {
	m := md.meter
	if r.Status == simplex.Infeasible {
		prices := md.prices(r.Prices, num.One)
		return nil, &InfeasibleError{Reason: conflict(prices.Num), Prices: simplest(m, prices.Num)}
	}
	x := frac.Vector{Num: r.X.Num, Den: r.X.Den.Mul(md.xScale)}
	if r.Status == simplex.Unbounded {
		return nil, &UnboundedError{Point: x.Rats(m), Ray: simplest(m, r.Ray.Num)}
	}
	return &Solution{
		X:     x.Rats(m),
		Dual:  md.prices(r.Prices, md.costScale).Rats(m),
		Value: frac.SetRat(m, new(big.Rat), simplex.Value(m, md.Cost, x.Num), x.Den.Mul(md.costScale)),
	}, nil
}

// prices turns prices of the scaled rows into those of the given ones, over divisor.
func (md *model) prices(y frac.Vector, divisor num.Int) frac.Vector {
	for i, scale := range md.rowScale {
		y.Num[i] = md.meter.Made(y.Num[i].Mul(scale))
	}
	return frac.Vector{Num: y.Num, Den: y.Den.Mul(divisor)}
}

// simplest returns the smallest integer vector in the direction of v.
func simplest(m *halt.Meter, v []num.Int) []*big.Rat {
	frac.Divide(m, v, num.Int{})
	return frac.Vector{Num: v, Den: num.One}.Rats(m)
}

// conflict names the rows that have a price.
func conflict(prices []num.Int) string {
	const named = 8
	rows := num.Support(prices)
	switch {
	case len(rows) == 1:
		return fmt.Sprintf("no point within the variables' bounds satisfies row %d", rows[0])
	case len(rows) <= named:
		return fmt.Sprintf("no point within the variables' bounds satisfies rows %v together", rows)
	}
	return fmt.Sprintf("no point within the variables' bounds satisfies rows %v and %d more together", rows[:named], len(rows)-named)
}
