// Package proof justifies the steps of a search, as constraints of a VIPR certificate.
//
// A [Log] follows a search of a flat program. It holds a constraint for each bound that the search
// knows at its current node. The search tells it two things only: what it assumes, and weights under
// which its variables add up to 0. Propagating a row, reduced-cost fixing, a bound from duals and a
// Farkas certificate are all such weights. The log draws the conclusions again, in exact arithmetic
// and from its own bounds, which therefore are always at least as tight as those of the search.
//
// A search that is logged must find no solution. To prove a least cost, it is given that as its cutoff.
package proof

import (
	"errors"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/vipr"
)

// A Log is for one goroutine. Its variables are the columns of its program, then the values of
// the rows, then the cost, and then those of [Log.AddRow].
type Log struct {
	meter  *halt.Meter
	rows   []vipr.Form  // over the columns, for the variables that follow them
	cost   int          // the variable
	ranges []vipr.Range // by variable, in the terms of the certificate
	origin []num.Int    // by column, the value that the search counts from; nil is 0

	root, current *subproblem
	levels        []level
	trail         []change // since the first level
	scratch       vipr.Form
	terms         *int // how many have been made since memory was last asked for
}

// A subproblem is the part of its parent in which one more assumption holds.
type subproblem struct {
	assumption *vipr.Constraint
	refutation *vipr.Constraint // a contradiction under its assumptions, once there is one
	from       *split
	splits     []*split // that the search has tried
}

// A split divides a subproblem where a variable is at most some value, and where it is more.
type split struct {
	parent   *subproblem
	variable int
	value    num.Int
	down, up subproblem
}

// A level is what to go back to when an assumption is retracted.
type level struct {
	current *subproblem
	changes int
}

// A change holds the former range of a variable.
type change struct {
	variable int
	old      vipr.Range
}

// New returns the log of a search of p with the given cost.
func New(m *halt.Meter, p *vipr.Program, cost vipr.Form) *Log {
	l := newLog(m, make([]vipr.Range, len(p.Variables)+len(p.Rows)+1), make([]vipr.Form, 0, len(p.Rows)+1))
	v := 0
	for _, ranges := range [...][]vipr.Range{p.Variables, p.Rows, {{Form: cost}}} {
		for _, r := range ranges {
			m.Spend(10)
			if l.ranges[v] = r; v >= len(p.Variables) {
				l.rows = append(l.rows, r.Form)
			}
			l.checkOrder(v)
			v++
		}
	}
	return l
}

func newLog(m *halt.Meter, ranges []vipr.Range, rows []vipr.Form) *Log {
	root := &subproblem{}
	return &Log{meter: m, rows: rows, cost: len(ranges) - 1, ranges: ranges, root: root, current: root, terms: new(int)}
}

// Fork returns a log for another search of the current node, which must be open, with a meter and a Refutation of its own.
// Like the other methods that a search calls, it takes a nil log, for a search that is not logged.
func (l *Log) Fork(m *halt.Meter) *Log {
	if l == nil {
		return nil
	}
	fork := newLog(m, slices.Clone(l.ranges), slices.Clip(l.rows))
	fork.cost, fork.origin = l.cost, l.origin
	return fork
}

// Clone returns a log for a copy of the current node, in the same search.
func (l *Log) Clone() *Log {
	if l == nil {
		return nil
	}
	c := l.Fork(l.meter)
	c.root, c.current, c.terms = l.root, l.current, l.terms
	return c
}

// Refutation returns a contradiction, once the search has closed all its nodes, and otherwise nil.
func (l *Log) Refutation() *vipr.Constraint {
	if l == nil {
		return nil
	}
	return l.root.refutation
}

// Closed reports whether the current node is proved to have no solution.
func (l *Log) Closed() bool { return l.current.refutation != nil }

func (l *Log) columns() int { return len(l.ranges) - len(l.rows) }

// AddRow adds a variable without bounds, which is a form in the columns.
func (l *Log) AddRow(row vipr.Form) {
	if l != nil {
		l.rows, l.ranges = append(l.rows, row), append(l.ranges, vipr.Range{Form: l.expand(row)})
	}
}

// expand returns a form in the variables of l as one in those of the certificate.
func (l *Log) expand(row vipr.Form) vipr.Form {
	return vipr.Combine(l.meter, row, func(j int) vipr.Form { return l.ranges[j].Form })
}

// offset returns the value of a variable at the origin.
func (l *Log) offset(v int) (sum num.Int) {
	switch {
	case l.origin == nil:
		return sum
	case v < len(l.origin):
		return l.origin[v]
	}
	for _, e := range l.rows[v-len(l.origin)] {
		sum = sum.Add(l.meter.Made(e.Value.Mul(l.origin[e.At])))
	}
	return sum
}

// Assume goes to the child of the current node in which variable v is at least some value, or at most
// that if upper is set. Once both sides of a split are closed, so is the node that was split.
func (l *Log) Assume(v int, upper bool, value num.Int) {
	if l == nil {
		return
	}
	l.levels = append(l.levels, level{l.current, len(l.trail)})
	if l.Closed() {
		return
	}
	if value = value.Add(l.offset(v)); !upper {
		value = value.Sub(num.One)
	}
	at := slices.IndexFunc(l.current.splits, func(s *split) bool { return s.variable == v && s.value.Eq(value) })
	if at < 0 {
		s := &split{parent: l.current, variable: v, value: value}
		s.down.assumption, s.up.assumption = vipr.Split(l.ranges[v].Form, value)
		s.down.from, s.up.from = s, s
		at, l.current.splits = len(l.current.splits), append(l.current.splits, s)
	}
	if s := l.current.splits[at]; upper {
		l.current = &s.down
	} else {
		l.current = &s.up
	}
	l.tighten(v, upper, l.current.assumption)
}

// Retract takes back the last assumption, and all that was inferred since.
func (l *Log) Retract() {
	last := l.levels[len(l.levels)-1]
	for _, c := range slices.Backward(l.trail[last.changes:]) {
		l.ranges[c.variable] = c.old
	}
	l.current, l.trail, l.levels = last.current, l.trail[:last.changes], l.levels[:len(l.levels)-1]
}

// tighten makes c a bound of variable v, unless that has one as good.
func (l *Log) tighten(v int, upper bool, c *vipr.Constraint) {
	bound, tighter := &l.ranges[v].Min, 1
	if upper {
		bound, tighter = &l.ranges[v].Max, -1
	}
	if *bound != nil && c.RHS.Cmp((*bound).RHS) != tighter {
		return
	}
	if len(l.levels) > 0 {
		l.trail = append(l.trail, change{v, l.ranges[v]})
	}
	*bound = c
	l.checkOrder(v)
}

// checkOrder closes the current node if the bounds of v cross.
func (l *Log) checkOrder(v int) {
	r := &l.ranges[v]
	if lo, hi := r.Ends(); hi.Less(lo) {
		l.Close(vipr.Sum(l.meter, []vipr.Term{{Constraint: r.Min, Times: num.One}, {Constraint: r.Max, Times: num.Of(-1)}}, nil))
	}
}

// Close records a contradiction at the current node. It does nothing if that is nil.
func (l *Log) Close(contradiction *vipr.Constraint) {
	for p := l.current; contradiction != nil && p.refutation == nil; p = p.from.parent {
		p.refutation, p.splits = contradiction, nil
		s := p.from
		if s == nil || s.down.refutation == nil || s.up.refutation == nil {
			return
		}
		contradiction = vipr.Unsplit(s.down.refutation, s.down.assumption, s.up.refutation, s.up.assumption)
	}
}

// Conclusion returns the Refutation of a search that has ended. If there is none, that is an error.
func (l *Log) Conclusion() *vipr.Constraint {
	if l.root.refutation == nil {
		l.meter.Stop(errors.New("internal error: a verdict fails its certificate"))
	}
	return l.root.refutation
}

// BoundCost returns the constraint that the cost is at least some bound. It gets that by having refute
// close the node in which the cost is less. The log is of no use afterwards.
func (l *Log) BoundCost(bound num.Int, refute func()) *vipr.Constraint {
	less, enough := vipr.Split(l.ranges[l.cost].Form, bound.Sub(num.One))
	l.tighten(l.cost, true, less)
	refute()
	return vipr.Unsplit(l.Conclusion(), less, enough, enough)
}
