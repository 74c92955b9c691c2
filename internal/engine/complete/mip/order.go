package mip

// Of two parallel columns, some cheapest solution uses the dearer only once the cheaper is
// full. Propagating that order makes a branch on one column of a class a branch on the
// sum of them all, so the search does not try one subset of them after another.

import "github.com/unimod/unimod/internal/sparse"

// An order says that the bound full holds, or else the bound empty.
type order struct{ full, empty bound }

// orders holds, by variable, its order with the next dearer column and with the next
// cheaper one. A missing order is zero. It is nil if no columns are parallel.
type orders [][2]order

func newOrders(d *model, classes []sparse.Vector[int]) orders {
	if len(classes) == 0 {
		return nil
	}
	all := make(orders, d.n)
	end := func(j int, top bool) bound {
		if top {
			return bound{j, false, d.hi[j]}
		}
		return bound{j, true, d.lo[j]}
	}
	for _, class := range classes {
		for k, dearer := range class[1:] {
			cheaper := class[k]
			o := order{end(cheaper.At, cheaper.Value > 0), end(dearer.At, dearer.Value < 0)}
			if !isInfinite(o.full.value) && !isInfinite(o.empty.value) {
				all[cheaper.At][0], all[dearer.At][1] = o, o
			}
		}
	}
	return all
}

// propagate imposes what a change to the variable of b implies, and reports whether that is possible.
func (all orders) propagate(d *domain, b bound) bool {
	if b.j >= len(all) {
		return true
	}
	excluded := func(b bound) bool { return b.value < d.lo[b.j] && b.upper || b.value > d.hi[b.j] && !b.upper }
	for _, o := range all[b.j] {
		if o != (order{}) && (excluded(o.full) && !d.tighten(o.empty) || excluded(o.empty) && !d.tighten(o.full)) {
			return false
		}
	}
	return true
}
