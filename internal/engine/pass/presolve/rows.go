package presolve

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// reduceRows passes over the rows until nothing changes. It leaves no fixed or
// eliminated variable in them.
func (s *presolver) reduceRows() {
	for before := -1; before < s.clock && !s.infeasible; s.passes++ {
		before = s.clock
		for k := range s.rows {
			i := k
			if s.passes%2 == 1 { // so that deductions travel as fast in both directions
				i = len(s.rows) - 1 - k
			}
			if !s.infeasible && s.isStale(i) {
				s.reduceRow(i)
			}
		}
	}
}

// isStale reports whether a variable of row i has changed since the row was reduced.
func (s *presolver) isStale(i int) bool {
	row := s.state[s.n+i]
	s.meter.Spend(2 + len(s.rows[i]))
	return !row.gone && (s.passes == 0 || row.time < 0 || slices.ContainsFunc(s.rows[i], func(e sparse.Entry[num.Int]) bool { return s.state[e.At].time > row.time }))
}

func (s *presolver) reduceRow(i int) {
	v := s.n + i
	s.state[v].time = s.clock
	s.rewrite(i)
	s.divideByGCD(i)
	row := s.rows[i]
	s.meter.Spend(30 + 15*len(row))
	activity, widest := s.activity(row)
	least, most := activity.Range()
	if s.hi[v].Less(s.lo[v]) || s.hi[v].Less(least) || most.Less(s.lo[v]) {
		s.infeasible = true
		return
	}
	lowBinds, highBinds := least.Less(s.lo[v]), s.hi[v].Less(most)
	if !lowBinds && !highBinds {
		s.state[v].gone = !s.state[v].sum || len(row) < 2
		return
	}
	if s.passes >= mostPasses {
		return
	}
	if !lowBinds && s.lo[v].Less(s.hi[v]) {
		s.lo[v] = num.NegInf
	}
	if !highBinds && s.lo[v].Less(s.hi[v]) {
		s.hi[v] = num.Inf
	}
	if widest.IsInf() || s.hi[v].Sub(least).Less(widest) || most.Sub(s.lo[v]).Less(widest) {
		s.meter.Spend(30 * len(row))
		for _, e := range row {
			lo, hi := s.span(e.At, e.Value)
			lo, hi = activity.Leaves(s.lo[v], s.hi[v], lo, hi)
			s.narrow(e.At, e.Value, lo, hi)
		}
	}
	if lowBinds != highBinds && !s.state[v].sum && s.state[v].time == s.clock {
		s.tightenEntries(i, least, most)
	}
	if len(row) == 2 && s.lo[v].Eq(s.hi[v]) && !s.infeasible {
		s.substitute(i)
	}
}

// tightenEntries shortens each entry of a one-sided row i that exceeds what the row can be violated by,
// given its range. One step of such a variable from its worst bound satisfies the row either way, so
// the integer points stay the same, and the relaxation shrinks.
func (s *presolver) tightenEntries(i int, least, most num.Int) {
	v, upper := s.n+i, s.lo[s.n+i].IsInf()
	limit, excess := &s.lo[v], s.lo[v].Sub(least)
	if upper {
		limit, excess = &s.hi[v], most.Sub(s.hi[v])
	}
	for k, e := range s.rows[i] {
		if !excess.Less(e.Value.Abs()) {
			continue
		}
		short, worst := excess.Mul(num.Of(int64(e.Value.Sign()))), s.lo[e.At]
		if upper == (e.Value.Sign() > 0) {
			worst = s.hi[e.At]
		}
		*limit = limit.Add(s.meter.Made(short.Sub(e.Value).Mul(worst)))
		s.rows[i][k].Value, s.state[v].time = short, -1
		s.clock++
	}
}

// rewrite states row i in the variables that are neither fixed nor eliminated.
func (s *presolver) rewrite(i int) {
	row, aliased := s.rows[i][:0], false
	var constant num.Int
	for _, e := range s.rows[i] {
		for s.state[e.At].aliasOf > 0 {
			// The equation is sign*x + other = value.
			by := &s.eliminated[s.state[e.At].aliasOf-1]
			a, other := e.Value.Mul(by.sign), by.others[0]
			constant = constant.Add(s.meter.Made(a.Mul(by.rowLo)))
			e.At, e.Value, aliased = other.At, s.meter.Made(a.Mul(other.Value)).Neg(), true
		}
		switch state := s.state[e.At]; {
		case state.gone || e.Value.IsZero():
		case state.fixed:
			constant = constant.Add(s.meter.Made(e.Value.Mul(s.lo[e.At])))
		default:
			row = append(row, e)
		}
	}
	if aliased {
		row = s.collect(row)
	}
	v := s.n + i
	s.rows[i], s.lo[v], s.hi[v] = row, s.lo[v].Sub(constant), s.hi[v].Sub(constant)
}

// collect adds up the entries that are for the same variable.
func (s *presolver) collect(entries sparse.Vector[num.Int]) sparse.Vector[num.Int] {
	s.meter.Spend(10 * len(entries))
	row := entries[:0]
	for _, e := range entries {
		if k := s.position[e.At]; k > 0 {
			row[k-1].Value = row[k-1].Value.Add(e.Value)
		} else {
			row = append(row, e)
			s.position[e.At] = len(row)
		}
	}
	for _, e := range row {
		s.position[e.At] = 0
	}
	return slices.DeleteFunc(row, func(e sparse.Entry[num.Int]) bool { return e.Value.IsZero() })
}

// divideByGCD divides row i by the greatest common divisor of its entries, and rounds its range.
func (s *presolver) divideByGCD(i int) {
	var g num.Int
	for _, e := range s.rows[i] {
		if isUnit(e.Value) {
			return
		}
		g = frac.GCD(s.meter, g, e.Value)
	}
	if g.BitLen() <= 1 {
		return
	}
	for k, e := range s.rows[i] {
		s.rows[i][k].Value = s.meter.Made(e.Value).Quo(g)
	}
	s.lo[s.n+i], s.hi[s.n+i] = propagate.Over(s.meter, g, s.lo[s.n+i], s.hi[s.n+i])
}

// activity returns the range of a row, and the width of its widest term.
func (s *presolver) activity(row sparse.Vector[num.Int]) (a propagate.Activity, widest num.Int) {
	for _, e := range row {
		lo, hi := s.span(e.At, e.Value)
		a.Add(lo, hi)
		widest = num.Max(widest, s.meter.Made(hi.Sub(lo)))
	}
	return a, widest
}

// substitute uses the equation i, which has two entries, to eliminate a variable whose entry is 1 or -1.
func (s *presolver) substitute(i int) {
	row, v := s.rows[i], s.n+i
	if !isUnit(row[0].Value) {
		row[0], row[1] = row[1], row[0]
	}
	j, k := row[0].At, row[1].At
	if !isUnit(row[0].Value) || s.state[j].fixed || s.state[k].fixed {
		return
	}
	lo, hi := s.span(j, row[0].Value)
	s.narrow(k, row[1].Value, s.lo[v].Sub(hi), s.lo[v].Sub(lo))
	s.eliminate(i, row[0], row[1:])
	s.state[j].aliasOf, s.state[v].gone = len(s.eliminated), true
}
