package flow

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// rowPrices holds a price for each row of the certificate of a flow, and names the parts.
type rowPrices struct {
	all              []num.Int
	supply, capacity []num.Int
	links, demand    [][]num.Int // by consumer
}

func (r *reduction) newRowPrices() rowPrices {
	shared, own := len(r.supply)+len(r.p.Capacity), r.suppliers+r.goods
	y := rowPrices{all: make([]num.Int, shared+len(r.p.Consumers)*own)}
	y.supply, y.capacity = y.all[:len(r.supply)], y.all[len(r.supply):shared]
	for rows := range slices.Chunk(y.all[shared:], own) {
		y.links, y.demand = append(y.links, rows[:r.suppliers]), append(y.demand, rows[r.suppliers:])
	}
	return y
}

// pricing is the [front.Pricing] of the table. It moves the multipliers off the slack column and the store.
func (r *reduction) pricing(m *halt.Meter, no *fold.Infeasible) []num.Int {
	if no == nil {
		return nil
	}
	y, table, width := r.newRowPrices(), front.RowPrices(r.Huge)(m, no), r.Dim()/r.suppliers
	total, layers := table[:r.Dim()], table[r.Dim():]
	// layer returns the prices of the links and the demands of a layer, as if its slack column had none.
	layer := func(k int) (links, demand []num.Int) {
		rows := layers[k*len(r.A.Rows):][:len(r.A.Rows)]
		if r.goods == 1 {
			return make([]num.Int, r.suppliers), rows
		}
		links, demand, slack := rows[:r.suppliers], rows[r.suppliers:][:r.goods], rows[len(rows)-1]
		for i := range links {
			links[i] = m.Made(links[i].Add(slack).Add(total[i*width+r.goods]))
		}
		for g := range demand {
			demand[g] = m.Made(demand[g].Sub(slack))
		}
		return links, demand
	}
	stuck, kept := make([]num.Int, r.suppliers), make([]num.Int, r.goods)
	if r.p.Surplus {
		stuck, kept = layer(len(r.p.Consumers))
	}
	for i := range r.suppliers {
		for g := range r.goods {
			y.supply[i*r.goods+g] = m.Made(total[i*width+g].Add(stuck[i]).Add(kept[g]))
			if r.goods > 1 {
				y.supply[i*r.goods+g] = y.supply[i*r.goods+g].Sub(total[i*width+r.goods])
			}
		}
		if r.goods == 1 && r.p.Surplus && r.capacity(i).Less(r.supply[i]) {
			y.supply[i], y.capacity[i] = num.Int{}, y.supply[i]
		} else if i < len(y.capacity) {
			y.capacity[i] = stuck[i].Neg()
		}
	}
	for k, c := range r.p.Consumers {
		links, demand := layer(k)
		num.SubFrom(demand, kept)
		for i, price := range links {
			if capacity, _ := c.limits(i, 0); price.IsZero() || capacity.Eq(r.Types[k].RHS[i]) {
				y.links[k][i] = price
			} else { // the demand stands in for the capacity
				num.AddTo(demand, num.Repeat(price, r.goods))
			}
		}
		copy(y.demand[k], demand)
	}
	return y.all
}

// pricingOfTotals is the [front.Pricing] for a flow that checkTotals has ruled out.
func (r *reduction) pricingOfTotals(m *halt.Meter, _ *fold.Infeasible) []num.Int {
	y, minusOne := r.newRowPrices(), num.Of(-1)
	worth := num.Repeat(minusOne, r.goods) // of a unit of each commodity
	for g, need := range r.demand {
		if off := sparse.Dot(r.column(g), r.supply).Cmp(need); off < 0 || off > 0 && !r.p.Surplus {
			clear(worth)
			worth[g] = num.Of(off)
			break
		}
	}
	for i := range r.suppliers {
		m.Spend(r.goods)
		switch supply := y.supply[i*r.goods:][:r.goods]; {
		case !r.capacity(i).Less(num.Sum(r.stock(i))) || !num.Sum(worth).Eq(num.Of(-r.goods)):
			copy(supply, worth)
		case r.p.Surplus:
			y.capacity[i] = minusOne
		default: // it cannot ship all that it must
			clear(y.all)
			y.capacity[i] = minusOne
			num.SubFrom(supply, worth)
			return y.all
		}
	}
	for _, demand := range y.demand {
		m.Spend(r.goods)
		num.SubFrom(demand, worth)
	}
	return y.all
}
