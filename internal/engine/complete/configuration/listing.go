package configuration

import (
	"github.com/unimod/unimod/internal/engine/schedule"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

const (
	// firstList is the number of columns at which a listing is given up, at first. That
	// doubles each time, up to lastList, which bounds the memory.
	firstList = 1 << 12
	lastList  = 1 << 18

	// columnWork is about the work of storing a column.
	columnWork = 400
)

// list raises the bound step by step. By the certificate, a solution below a cutoff
// uses only columns whose reduced cost is within the gap up to that cutoff. So the
// integer program over those either finds the cheapest solution, or proves the cutoff.
func (s *solver) list() {
	unit := num.Max(s.unit, num.One)
	for step, most := unit, firstList; most <= lastList && !s.best.Done(); {
		listed, relaxed := 0, s.relaxed
		if !s.meter.While(func(int64) bool { return s.relaxed == relaxed }, func() { listed = s.closeGap(s.best.Bound.Add(step), most) }) {
			step, most = unit, firstList // the final certificate has come, which leaves fewer columns
			continue
		}
		if listed == most {
			step, most = num.Max(step.Rsh(1), unit), 2*most
			continue
		}
		if relaxed != nil {
			s.closeGap(num.Inf, min(2*(listed+s.sets[0].dim()), most)) // the whole gap may hold few more
		}
		step = step.Lsh(2)
	}
}

// closeGap raises the bound to the cutoff or finds the cheapest solution, unless that takes
// most columns or more. It returns the number that it listed.
func (s *solver) closeGap(cutoff num.Int, most int) (listed int) {
	cutoff, proof := num.Min(cutoff, s.best.Goal()), s.proof
	gap := s.justBelow(cutoff).Mul(proof.scale).Sub(proof.value)
	columns, listed := s.columnsWithin(proof, gap, most)
	if listed == most {
		return listed
	}
	q := s.overColumns(s.root, columns)
	q.outside = cutoff
	complete := func(m *halt.Meter, best *incumbent) {
		own := s.on(m, best)
		own.complete(proof, columns, gap)
		own.raise(cutoff)
	}
	s.meter.While(func(int64) bool { return s.best.Bound.Less(cutoff) }, func() {
		schedule.Run(s.meter, s.best, schedule.Packing.If(s.completes() && !gap.IsInf() && gap.Sign() >= 0),
			entry{Method: schedule.Tree, Search: func(*halt.Meter, *incumbent) { s.searchProgram(q) }},
			entry{Method: schedule.Completion, Search: complete})
	})
	return listed
}

// columnsWithin returns the distinct columns whose reduced cost is within the gap, and the
// number of bricks that it met. It stops at most.
func (s *solver) columnsWithin(proof *certificate, gap num.Int, most int) (columns []*column, listed int) {
	known := map[string]bool{}
	for k := 0; k < len(s.sets) && listed < most; k++ {
		worth, par := s.objective(s.meter, proof.prices, k)
		s.pricer(s.root, k, worth).each(par.Sub(gap), func(x vector, ray bool) bool {
			c := s.newColumn(s.meter, k, x, ray)
			if key := c.key(); !known[key] {
				known[key], columns = true, append(columns, c)
			}
			s.meter.Spend(columnWork)
			listed++
			s.reserveColumns(listed, c)
			return listed < most
		})
	}
	return columns, listed
}
