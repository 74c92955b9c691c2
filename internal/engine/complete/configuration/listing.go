package configuration

import "github.com/unimod/unimod/internal/num"

const (
	// firstList is the number of columns at which a listing is given up, at first. That
	// doubles each time, up to lastList, which bounds the memory.
	firstList = 1 << 12
	lastList  = 1 << 18

	// columnWork is about the work of storing a column.
	columnWork = 400

	// A list of n columns gets the share listShare/n, between sideShare and topShare: the
	// shorter it is, the likelier its search is to end before any other.
	listShare = 1 << 13
)

// list raises the bound step by step. By the certificate, a solution below a cutoff
// uses only columns whose reduced cost is within the gap up to that cutoff. So the
// integer program over those either finds the cheapest solution, or proves the cutoff.
func (t *task) list() {
	for t.proof == nil {
		t.wait()
	}
	unit := num.Max(t.unit, num.One)
	for step, most := unit, firstList; most <= lastList; {
		listed := t.closeGap(t.best.Bound.Add(step), most)
		if listed == most {
			step, most = num.Max(step.Rsh(1), unit), 2*most
			continue
		}
		t.closeGap(num.Inf, min(2*(listed+t.dim()), most)) // the whole gap may hold few more
		step = step.Lsh(2)
	}
}

// closeGap raises the bound to the cutoff or finds the cheapest solution, unless that takes
// most columns or more. It returns the number that it listed.
func (t *task) closeGap(cutoff num.Int, most int) (listed int) {
	cutoff, proof := num.Min(cutoff, t.best.Goal()), t.proof
	gap := t.justBelow(cutoff).Mul(proof.scale).Sub(proof.value)
	columns, listed := t.columnsWithin(proof, gap, most)
	if listed == most {
		return listed
	}
	share := t.share
	t.share = min(max(listShare/int64(listed+1), sideShare), topShare) * share / sideShare
	if t.completes() && !gap.IsInf() && gap.Sign() >= 0 {
		t.helper = t.start(t.share, func(t *task) {
			t.complete(proof, columns, gap)
			t.raise(cutoff)
		})
	}
	q := t.overColumns(t.root, columns)
	q.proved = t.raise
	t.searchProgram(q, cutoff, unlimited)
	t.dismiss()
	t.share = share
	t.pause()
	return listed
}

// columnsWithin returns the distinct columns whose reduced cost is within the gap, and the
// number of bricks that it met. It stops at most.
func (t *task) columnsWithin(proof *certificate, gap num.Int, most int) (columns []*column, listed int) {
	known := map[string]bool{}
	for k := 0; k < len(t.sets) && listed < most; k++ {
		worth, par := t.objective(t.meter, proof.prices, k)
		t.pricer(t.root, k, worth).each(par.Sub(gap), func(x vector, ray bool) bool {
			c := t.newColumn(t.meter, k, x, ray)
			if key := c.key(); !known[key] {
				known[key], columns = true, append(columns, c)
			}
			t.meter.Spend(columnWork)
			listed++
			t.reserveColumns(listed, c)
			t.pause()
			return listed < most
		})
	}
	return columns, listed
}
