package flow

import (
	"fmt"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/text"
)

// proof returns the verdict that prices some entries of Supply at sign.
func (r *reduction) proof(excess num.Int, priced func(supplier, good int) bool, sign int) *fold.Infeasible {
	no := &fold.Infeasible{Cause: fold.NoRealPoint, Prices: make([]num.Int, len(r.supply)), Excess: excess}
	for at := range no.Prices {
		if priced(at/r.goods, at%r.goods) {
			no.Prices[at] = num.Of(sign)
		}
	}
	return no
}

// explain puts a verdict on the table, or one with prices on Supply, in a flow's words.
func (r *reduction) explain(no *fold.Infeasible) error {
	if no.Cause == fold.NoIntegerPoint {
		return no.Explained("a fractional flow meets all demands, but no integer one does")
	}
	if len(no.Prices) > len(r.supply) {
		no = r.onSupply(no)
	}
	entries, supply, bound, ok := no.Alike(r.supply, max(6, r.goods))
	if !ok {
		worth := num.Dot(no.Prices, r.supply)
		return no.Explained("not even a fractional flow meets all demands: at the Prices, Supply is worth %s but what the consumers take at most %s", text.Number(worth), text.Number(worth.Sub(no.Excess)))
	}
	take := "can take at most " + text.Number(bound)
	if supply.Less(bound) {
		take = "must take at least " + text.Number(bound)
	}
	switch first := entries[0] / r.goods; {
	case len(entries) == 1:
		return no.Explained("supplier %d has %s of commodity %d, but the consumers %s of that", first, text.Number(supply), entries[0]%r.goods, take)
	case len(entries) == r.goods && entries[r.goods-1]/r.goods == first:
		return no.Explained("supplier %d has %s in all, but the consumers %s from it", first, text.Number(supply), take)
	}
	names := text.List(entries, func(at int) string { return fmt.Sprintf("commodity %d at supplier %d", at%r.goods, at/r.goods) })
	return no.Explained("the supplies of %s come to %s, but the consumers %s of them", names, text.Number(supply), take)
}

// onSupply returns the proof in a verdict on the table as prices on Supply.
//
// Adding a constant to the prices of a row or a column changes no proof. By rows,
// the slack gets the price 0. By columns, with Surplus, the highest price of each
// commodity becomes 0, and with it the most that the store can reach.
func (r *reduction) onSupply(verdict *fold.Infeasible) *fold.Infeasible {
	no := &fold.Infeasible{Cause: fold.NoRealPoint, Excess: verdict.Excess}
	for row := range slices.Chunk(verdict.Prices, r.goods+1) {
		for _, v := range row[:r.goods] {
			no.Prices = append(no.Prices, v.Sub(row[r.goods]))
		}
	}
	columns := make([]sparse.Vector[int], r.goods)
	for at := range no.Prices {
		columns[at%r.goods] = append(columns[at%r.goods], sparse.Entry[int]{At: at, Value: 1})
	}
	if no.Thin(columns); !r.Surplus {
		return no
	}
	for _, column := range columns {
		highest := num.NegInf
		for _, e := range column {
			highest = num.Max(highest, no.Prices[e.At])
		}
		for _, e := range column {
			no.Prices[e.At] = no.Prices[e.At].Sub(highest)
		}
	}
	return no
}
