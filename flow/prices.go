package flow

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// onSupply returns the proof in a verdict on the table as prices on Supply.
//
// Adding a constant to the prices of a row or a column changes no proof. By rows, the
// slack gets the price 0. By columns, with Surplus, the highest price of each commodity
// becomes 0, and with it the most that the store can reach.
func (r *reduction) onSupply(m *halt.Meter, no *fold.Infeasible) front.Proof {
	if r.limited() {
		return r.pastTheStore(m, no)
	}
	proof := front.ProofOf(no).Simplest(m, r.Huge)
	proof.Prices = r.withoutSlack(proof.Prices)
	columns := make([]sparse.Vector[int], r.goods)
	for g := range columns {
		columns[g] = r.column(g)
	}
	proof = proof.Thin(m, columns)
	if !r.p.Surplus {
		return proof
	}
	for _, column := range columns {
		highest := num.NegInf
		for _, e := range column {
			highest = num.Max(highest, proof.Prices[e.At])
		}
		for _, e := range column {
			proof.Prices[e.At] = proof.Prices[e.At].Sub(highest)
		}
	}
	return proof
}

// limited reports whether some supplier cannot ship all that it has.
func (r *reduction) limited() bool {
	for i := range r.suppliers {
		if r.capacity(i).Less(num.Sum(r.stock(i))) {
			return true
		}
	}
	return false
}

// withoutSlack returns prices on the table, less that of the slack in each row.
func (r *reduction) withoutSlack(table []num.Int) (prices []num.Int) {
	if r.goods == 1 {
		return table
	}
	for row := range slices.Chunk(table, r.goods+1) {
		for _, v := range row[:r.goods] {
			prices = append(prices, v.Sub(row[r.goods]))
		}
	}
	return prices
}

// pastTheStore is onSupply where Capacity binds the store. Taking the store's duals off
// the prices of each column frees it from its column sums, so that the proof holds for
// every shipment within Capacity. The cheapest of those ships nothing at a positive
// price, so such a price may as well be 0.
func (r *reduction) pastTheStore(m *halt.Meter, no *fold.Infeasible) front.Proof {
	duals := no.Duals(m, len(r.p.Consumers))
	table, cols := make([]num.Int, r.Dim()), r.Dim()/r.suppliers
	copy(table, no.Prices)
	for at := range table {
		table[at] = table[at].Sub(duals[r.demandRow(at%cols)])
	}
	proof := front.Proof{Prices: r.withoutSlack(table), Excess: no.Excess}
	for at, price := range proof.Prices {
		proof.Prices[at] = num.Min(price, num.Int{})
	}
	return proof.Thin(m, nil)
}

// cheapestShipment returns what the suppliers ship to make it worth least: all of Supply,
// or within Capacity the commodities with the lowest prices, none of which is positive.
func (r *reduction) cheapestShipment(m *halt.Meter, prices []num.Int) []num.Int {
	shipment, order := slices.Clone(r.supply), make([]int, r.goods)
	for i := range r.suppliers {
		m.Spend(16 * r.goods)
		for g := range order {
			order[g] = i*r.goods + g
		}
		slices.SortStableFunc(order, func(a, b int) int { return prices[a].Cmp(prices[b]) })
		room := r.capacity(i)
		for _, at := range order {
			shipment[at] = num.Min(shipment[at], room)
			room = room.Sub(shipment[at])
		}
	}
	return shipment
}
