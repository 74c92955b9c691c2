package flow

import (
	"fmt"
	"strconv"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/text"
)

// checkTotals returns an error if the suppliers cannot ship what is demanded of each
// commodity, wherever it goes.
func (r *reduction) checkTotals(m *halt.Meter, demand []num.Int) error {
	for g, need := range demand {
		m.Spend(r.suppliers)
		column := r.column(g)
		supply, hint := sparse.Dot(column, r.supply), ""
		if supply.Eq(need) || r.p.Surplus && need.Less(supply) {
			continue
		} else if need.Less(supply) {
			hint = "; set Surplus to let the suppliers keep the rest"
		}
		proof := front.Uniform(len(r.supply), column, supply.Sub(need))
		return proof.No("the suppliers have %s of commodity %d, but the consumers demand %s%s", text.Number(supply), g, text.Number(need), hint)
	}
	var shipped num.Int
	for i := range r.suppliers {
		m.Spend(r.goods)
		stock, most := num.Sum(r.stock(i)), r.capacity(i)
		switch {
		case most.Sign() < 0:
			return front.No("Capacity[%d] is %s, but no flow is negative", i, text.Number(most))
		case most.Less(stock) && !r.p.Surplus:
			return front.No("supplier %d has %s in all, but Capacity[%d] is %s, and without Surplus it must ship everything", i, text.Number(stock), i, text.Number(most))
		}
		shipped = shipped.Add(num.Min(stock, most))
	}
	if need := num.Sum(demand); shipped.Less(need) {
		proof := front.Proof{Prices: num.Repeat(num.Of(-1), len(r.supply))}
		return proof.No("within Capacity the suppliers can ship %s in all, but the consumers demand %s", text.Number(shipped), text.Number(need))
	}
	return nil
}

// explain puts a verdict on the table in a flow's words, and passes other errors on.
func (r *reduction) explain(m *halt.Meter, err error) error {
	no, ok := err.(*fold.Infeasible)
	switch {
	case !ok:
		return err
	case no.Cause == fold.NoIntegerPoint:
		return front.No("a fractional flow meets all demands, but no integer one does")
	case no.Cause == fold.EmptyBrick && no.Brick < len(r.p.Consumers):
		return front.No("Consumers[%d]: %s", no.Brick, r.whyNoPlan(m, &r.p.Consumers[no.Brick]))
	}
	proof := r.onSupply(m, no)
	reason := r.reason(proof, r.cheapestShipment(m, proof.Prices))
	if closed := r.restricted(m, proof.Prices); closed != nil {
		reason += "; closed links restrict " + text.List(closed, func(k int) string { return fmt.Sprintf("Consumers[%d]", k) })
	}
	return proof.No("%s", reason)
}

// limits returns the capacity of a consumer's link to a supplier, and its Max for a commodity.
func (c *Consumer) limits(supplier, good int) (capacity, most num.Int) {
	return num.FromBigOr(audit.At(c.Capacity, supplier), num.Inf), num.FromBigOr(audit.Entry(c.Max, supplier, good), num.Inf)
}

// whyNoPlan says why the links of a consumer cannot carry its demand.
func (r *reduction) whyNoPlan(m *halt.Meter, c *Consumer) string {
	demand, reach := num.Vector(c.Demand, r.goods, num.Int{}), make([]num.Int, r.goods)
	for i := range r.suppliers {
		m.Spend(r.goods)
		for g := range r.goods {
			capacity, most := c.limits(i, g)
			switch {
			case capacity.Sign() < 0:
				return fmt.Sprintf("Capacity[%d] is %s, but no flow is negative", i, text.Number(capacity))
			case most.Sign() < 0:
				return fmt.Sprintf("Max[%d][%d] is %s, but no flow is negative", i, g, text.Number(most))
			}
			reach[g] = reach[g].Add(num.Min(capacity, most))
		}
	}
	if need, room := num.Sum(demand), num.Sum(num.Vector(c.Capacity, r.suppliers, num.Inf)); room.Less(need) {
		return fmt.Sprintf("Demand adds up to %s but Capacity to only %s", text.Number(need), text.Number(room))
	}
	for g, need := range demand {
		if reach[g].Less(need) {
			return fmt.Sprintf("Demand[%d] is %s, but within Capacity and Max its links carry at most %s of that commodity", g, text.Number(need), text.Number(reach[g]))
		}
	}
	return "within Capacity and Max its links can carry each commodity, but not all of them together"
}

// reason words a proof, given the shipment that is worth least at its prices.
func (r *reduction) reason(proof front.Proof, shipment []num.Int) string {
	entries, amount, bound, ok := proof.Alike(shipment, len(shipment))
	var whole []int // the suppliers all of whose commodities are among the entries
	has := "has"
	for i, at := range entries {
		if last := i + r.goods - 1; at%r.goods == 0 && last < len(entries) && entries[last] == at+r.goods-1 {
			whole = append(whole, at/r.goods)
		}
		if !shipment[at].Eq(r.supply[at]) {
			has = "can ship"
		}
	}
	take := "can take at most " + text.Number(bound)
	if amount.Less(bound) {
		take = "must take at least " + text.Number(bound)
	}
	switch allWhole := len(whole)*r.goods == len(entries); {
	case ok && len(entries) == 1:
		return fmt.Sprintf("supplier %d %s %s of commodity %d, but the consumers %s of that", entries[0]/r.goods, has, text.Number(amount), entries[0]%r.goods, take)
	case ok && allWhole && len(whole) == 1:
		return fmt.Sprintf("supplier %d %s %s in all, but the consumers %s from it", whole[0], has, text.Number(amount), take)
	case ok && allWhole:
		return fmt.Sprintf("suppliers %s can ship %s in all, but the consumers %s from them", text.List(whole, strconv.Itoa), text.Number(amount), take)
	case ok && len(entries) <= max(front.Few, r.goods):
		names := text.List(entries, func(at int) string { return fmt.Sprintf("commodity %d at supplier %d", at%r.goods, at/r.goods) })
		if has != "has" {
			names += " that can be shipped"
		}
		return fmt.Sprintf("the supplies of %s come to %s, but the consumers %s of them", names, text.Number(amount), take)
	}
	worth, what := num.Dot(proof.Prices, shipment), "Supply is worth"
	if len(r.p.Capacity) > 0 {
		what = "what the suppliers ship is worth at least"
	}
	return fmt.Sprintf("not even a fractional flow meets all demands: at the Prices, %s %s but what the consumers take at most %s", what, text.Number(worth), text.Number(worth.Sub(proof.Excess)))
}

// restricted returns the consumers on whose closed links a proof leans: for a commodity
// that they demand, every link to the highest price is closed.
func (r *reduction) restricted(m *halt.Meter, prices []num.Int) (consumers []int) {
	for k := range r.p.Consumers {
		c := &r.p.Consumers[k]
		for g := 0; g < r.goods && !r.Types[k].Count.IsZero(); g++ {
			m.Spend(4 * r.suppliers)
			open, closed := num.NegInf, num.NegInf
			for i := range r.suppliers {
				if num.Min(c.limits(i, g)).IsZero() {
					closed = num.Max(closed, prices[i*r.goods+g])
				} else {
					open = num.Max(open, prices[i*r.goods+g])
				}
			}
			if open.Less(closed) && c.Demand[g].Sign() > 0 {
				consumers = append(consumers, k)
				break
			}
		}
	}
	return consumers
}
