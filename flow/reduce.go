package flow

import (
	"context"
	"slices"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/text"
	"github.com/unimod/unimod/table"
)

// A reduction is a flow problem as a table, as in Corollary 3.2. A consumer is a
// layer, with a row for each supplier and a column for each commodity. One more
// column, the slack, holds the capacity that the consumer leaves unused. With
// Surplus, one more layer, the store, takes what the suppliers keep.
type reduction struct {
	Problem
	suppliers, goods int
	supply           []num.Int // row by row
	table            table.Problem

	demand   []num.Int // of all consumers, by commodity
	capacity []num.Int // of all links, by supplier
	arena    num.Arena
}

func reduce(ctx context.Context, p Problem) (*reduction, error) {
	bytes, err := p.view().Check(ctx)
	if err != nil {
		return nil, err
	}
	if err := limit.Memory("solving this flow", 2*bytes); err != nil {
		return nil, err
	}
	r := &reduction{Problem: p, suppliers: len(p.Supply), goods: len(p.Supply[0])}
	r.supply = num.Vector(slices.Concat(p.Supply...), r.suppliers*r.goods, num.Int{})
	r.demand, r.capacity = make([]num.Int, r.goods), make([]num.Int, r.suppliers)
	r.table.Types = make([]table.Type, 0, len(p.Consumers)+1)
	for k, c := range p.Consumers {
		if err := r.addLayers(ctx, k, c); err != nil {
			return nil, err
		}
	}

	kept := make([]num.Int, r.goods)
	for at, v := range r.supply {
		kept[at%r.goods] = kept[at%r.goods].Add(v)
	}
	for g, supply := range kept {
		if kept[g] = supply.Sub(r.demand[g]); kept[g].Sign() < 0 || kept[g].Sign() > 0 && !p.Surplus {
			no := r.proof(kept[g].Abs(), func(_, good int) bool { return good == g }, kept[g].Sign())
			return nil, no.Explained("the suppliers have %s of commodity %d, but the consumers demand %s", text.Number(supply), g, text.Number(r.demand[g]))
		}
	}
	if p.Surplus {
		r.addStore(kept)
	}

	for i, row := range p.Supply {
		supply := num.Sum(r.supply[i*r.goods:][:r.goods])
		slack := r.capacity[i].Sub(supply)
		if slack.Sign() < 0 {
			return nil, r.explain(r.proof(slack.Neg(), func(supplier, _ int) bool { return supplier == i }, 1))
		}
		r.table.Total = append(r.table.Total, append(slices.Clip(row), r.arena.Big(slack)))
	}
	return r, nil
}

// addLayers adds the type for c, which is Consumers[k]. No link can carry more than
// the consumer's whole demand, so that stands in for an unlimited capacity.
func (r *reduction) addLayers(ctx context.Context, k int, c Consumer) error {
	count, demand := audit.CountOf(c.Count), num.Vector(c.Demand, r.goods, num.Int{})
	need, capacity := num.Sum(demand), num.Vector(c.Capacity, r.suppliers, num.Inf)
	no := &fold.Infeasible{Cause: fold.EmptyBrick}
	for i, v := range capacity {
		if v.Sign() < 0 && !count.IsZero() {
			return no.Explained("Consumers[%d]: Capacity[%d] is %s, but no flow is negative", k, i, text.Number(v))
		}
		capacity[i] = v.Clamp(num.Int{}, need)
		if r.capacity[i] = r.capacity[i].Add(capacity[i].Mul(count)); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	room := num.Sum(capacity)
	if room.Less(need) && !count.IsZero() {
		return no.Explained("Consumers[%d]: Demand adds up to %s but Capacity to only %s", k, text.Number(need), text.Number(room))
	}
	for g, v := range demand {
		if r.demand[g] = r.demand[g].Add(v.Mul(count)); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	t := table.Type{Count: c.Count, RowSums: r.arena.Bigs(capacity), ColSums: append(slices.Clip(c.Demand), r.arena.Big(room.Sub(need).Abs()))}
	for _, row := range c.Cost {
		if len(row) > 0 {
			row = append(slices.Clip(row), nil)
		}
		t.Cost = append(t.Cost, row)
	}
	r.table.Types = append(r.table.Types, t)
	return nil
}

// addStore adds the layer that takes what is kept of each commodity. Its links
// could carry all of Supply, so they never bind.
func (r *reduction) addStore(kept []num.Int) {
	capacity := num.Repeat(num.Sum(r.supply), r.suppliers)
	num.AddTo(r.capacity, capacity)
	slack := num.Sum(capacity).Sub(num.Sum(kept))
	r.table.Types = append(r.table.Types, table.Type{RowSums: r.arena.Bigs(capacity), ColSums: r.arena.Bigs(append(kept, slack))})
}

// plans returns the flow that a table stands for. It takes the table's rows over.
func (r *reduction) plans(ctx context.Context, layers *table.Solution) (*Solution, error) {
	s := &Solution{Consumers: make([][]Plan, len(r.Consumers)), Cost: layers.Cost}
	err := par.Chunks(ctx, len(s.Consumers), 1+512/r.suppliers, func(lo, hi int) error {
		for k := lo; k < hi; k++ {
			for _, b := range layers.Types[k] {
				for i, row := range b.Layer {
					b.Layer[i] = row[:r.goods:r.goods]
				}
				if s.Consumers[k] = append(s.Consumers[k], Plan{b.Count, b.Layer}); ctx.Err() != nil {
					return ctx.Err()
				}
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return s, audit.Own(ctx, verify(ctx, r.Problem, s))
}
