package flow

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A reduction is a flow problem as a table, as in Corollary 3.2. A consumer is a
// layer, with a row for each supplier and a column for each commodity. One more
// column, the slack, holds the capacity that the consumer leaves unused. With
// Surplus, one more layer, the store, takes what the suppliers keep.
//
// With one commodity a capacity is just a bound. So there is no slack, a layer has only
// its column sum, and the whole is a minimum-cost flow.
type reduction struct {
	*fold.Huge
	p                Problem
	suppliers, goods int
	supply           []num.Int // row by row
	demand           []num.Int // of all consumers, by commodity
}

// reduce returns the reduction of p. It is unfinished, and comes with an error, if the totals alone rule out a flow.
func reduce(m *halt.Meter, p Problem) (*reduction, error) {
	r := &reduction{p: p, suppliers: len(p.Supply)}
	if r.suppliers > 0 {
		r.goods = len(p.Supply[0])
	}
	if r.goods == 1 {
		r.Huge = front.State(m, p.view(m), r.withBounds)
		r.A, r.Unimodular, r.LayerRows = fold.ColumnSum(m, r.suppliers), true, r.suppliers
	} else {
		r.Huge = front.State(m, p.view(m), r.withSlack)
		front.SetLayers(m, r.Huge, r.suppliers, r.goods+1)
	}
	r.supply = r.Total

	sums := front.SumRHS(m, r.Huge)
	r.demand = slices.Clone(sums[r.demandRow(0):][:r.goods])
	if err := r.checkTotals(m, r.demand); err != nil {
		return r, err
	}
	if p.Surplus {
		store := r.store(r.demand)
		r.Types = append(r.Types, store)
		num.AddTo(sums, store.RHS)
	}
	if r.goods > 1 {
		r.Total = nil
		for i := range r.suppliers {
			r.Total = append(append(r.Total, r.stock(i)...), sums[i].Sub(num.Sum(r.stock(i))))
		}
	}
	return r, nil
}

// demandRow returns the row of A that sums a commodity.
func (r *reduction) demandRow(good int) int {
	if r.goods == 1 {
		return 0
	}
	return r.suppliers + good
}

// stock returns the supplies of one supplier.
func (r *reduction) stock(supplier int) []num.Int { return r.supply[supplier*r.goods:][:r.goods] }

// capacity returns the most that a supplier may ship.
func (r *reduction) capacity(supplier int) num.Int {
	return num.FromBigOr(audit.At(r.p.Capacity, supplier), num.Inf)
}

// column returns the entries of the supply of one commodity.
func (r *reduction) column(good int) (entries sparse.Vector[int]) {
	for i := range r.suppliers {
		entries.Append(i*r.goods+good, 1)
	}
	return entries
}

// withBounds states a consumer of one commodity. The sums of from are its capacities and then its demand.
func (r *reduction) withBounds(from, to *fold.Type) {
	*to = fold.Type{Count: from.Count, RHS: from.RHS[r.suppliers:], Min: from.Min, Max: to.Max[:0], Cost: from.Cost}
	for i, most := range from.Max {
		to.Max = append(to.Max, num.Min(most, from.RHS[i]))
	}
}

// withSlack states a consumer of several commodities. No link can carry more than the
// whole demand, so that stands in for a larger capacity.
func (r *reduction) withSlack(from, to *fold.Type) {
	capacity, demand := from.RHS[:r.suppliers], from.RHS[r.suppliers:]
	need := num.Sum(demand)
	to.Count, to.RHS = from.Count, to.RHS[:0]
	for _, most := range capacity {
		to.RHS = append(to.RHS, num.Min(most, need))
	}
	slack := num.Sum(to.RHS).Sub(need)
	to.RHS = append(append(to.RHS, demand...), slack)

	widen := func(wide, v []num.Int, last num.Int) []num.Int {
		for row := range slices.Chunk(v, r.goods) {
			wide = append(append(wide, row...), last)
		}
		return wide
	}
	to.Min, to.Max, to.Cost = widen(to.Min[:0], from.Min, num.Int{}), widen(to.Max[:0], from.Max, num.Inf), widen(to.Cost[:0], from.Cost, num.Int{})
}

// store returns the layer that takes what is not demanded. Its links could carry more
// than all of Supply, so they never bind. It must take what a supplier cannot ship.
func (r *reduction) store(demand []num.Int) fold.Type {
	d := r.Dim()
	t := fold.Type{Count: num.One, Min: make([]num.Int, d), Max: num.Repeat(num.Inf, d)}
	kept := make([]num.Int, r.goods)
	num.SubFrom(kept, demand)
	for i := range r.suppliers {
		num.AddTo(kept, r.stock(i))
	}
	room := num.Sum(r.supply).Add(num.One)
	for i := range r.suppliers {
		switch stuck := num.Sum(r.stock(i)).Sub(r.capacity(i)); {
		case stuck.Sign() <= 0:
		case r.goods == 1:
			t.Min[i] = stuck
		default:
			t.Max[i*(r.goods+1)+r.goods] = room.Sub(stuck)
		}
	}
	t.RHS = kept
	if r.goods > 1 {
		rows := num.Repeat(room, r.suppliers)
		t.RHS = slices.Concat(rows, kept, []num.Int{num.Sum(rows).Sub(num.Sum(kept))})
	}
	return t
}
