// Package backtrack decides programs whose ranges are all short, such as Latin squares, as constraint
// solvers do: decide a value, propagate the bounds, and undo the decision on a conflict. It needs no
// relaxation, which is costly where bricks are large.
package backtrack

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// widest is the longest range that the search takes on. It keeps every sum far
// from overflow.
const widest = 16

// A system holds all equations of a program, those of the bricks and those of
// Total, over the positions that are not fixed. Values count from the lower bounds.
type system struct {
	variables []variable
	equations []equation
	trail     []change
	queue     []int32 // equations that may have consequences
	meter     *halt.Meter
}

type variable struct {
	lo, hi int32
	at     int    // its position in a solution
	in     []term // the equations
}

type equation struct {
	over, under int64 // by how much the right side exceeds the least left side, and falls short of the greatest
	free        int32 // variables with lo < hi
	widest      int32 // the longest range of a variable at the start
	queued      bool
	weight      float64 // grows with its conflicts
	terms       []term  // the variables
}

// A term is a coefficient of 1 or -1, with its variable or its equation.
type term struct {
	index    int32
	negative bool
}

type change struct{ variable, lo, hi int32 }

// newSystem returns the system of p, or nil if some range is too long, or has no lower end.
func newSystem(m *halt.Meter, p *fold.Program) *system {
	d, rows := p.Dim(), len(p.A.Rows)
	s := &system{meter: m, equations: make([]equation, d+rows*len(p.Bricks))}
	rhs := append(make([]num.Int, 0, len(s.equations)), p.Total...)
	m.Reserve("the search by propagation", len(p.Bricks), 64*rows)
	for _, b := range p.Bricks {
		m.Spend(d)
		num.SubFrom(rhs, b.Min)
	}
	implied := fold.Brick{}
	for k, b := range p.Bricks {
		implied.RHS, implied.Min, implied.Max = b.RHS, append(implied.Min[:0], b.Min...), append(implied.Max[:0], b.Max...)
		propagate.Rows(m, p.A, &implied) // if that finds the brick empty, so will the search
		rhs = append(rhs, b.RHS...)
		for j, col := range p.A.Cols {
			if b.Min[j].IsInf() {
				return nil
			}
			for _, e := range col {
				if i := d + k*rows + e.At; !b.Min[j].IsZero() {
					rhs[i] = rhs[i].AddSigned(-e.Value, b.Min[j])
				}
			}
			width, short := num.Min(implied.Max[j].Sub(b.Min[j]), rhs[j]).Word()
			if !short || width > widest {
				return nil
			}
			if width > 0 {
				v := variable{hi: int32(width), at: k*d + j, in: append(make([]term, 0, 1+len(col)), term{index: int32(j)})}
				for _, e := range col {
					v.in = append(v.in, term{int32(d + k*rows + e.At), e.Value < 0})
				}
				s.variables = append(s.variables, v)
			}
		}
	}
	for i, b := range rhs {
		w, short := b.Short()
		if !short {
			return nil
		}
		s.equations[i] = equation{over: w, under: -w, weight: 1, queued: true}
		s.queue = append(s.queue, int32(i))
	}
	for index, v := range s.variables {
		m.Spend(8 * len(v.in))
		for _, t := range v.in {
			e := &s.equations[t.index]
			e.terms, e.free, e.widest = append(e.terms, term{int32(index), t.negative}), e.free+1, max(e.widest, v.hi)
			if t.negative {
				e.over += int64(v.hi)
			} else {
				e.under += int64(v.hi)
			}
		}
	}
	return s
}

// set gives a variable other bounds, wider or narrower.
func (s *system) set(index, lo, hi int32) {
	v := &s.variables[index]
	raised, lowered, freed := int64(lo-v.lo), int64(v.hi-hi), min(hi-lo, 1)-min(v.hi-v.lo, 1)
	v.lo, v.hi = lo, hi
	for _, t := range v.in {
		e := &s.equations[t.index]
		e.free += freed
		if t.negative {
			e.over, e.under = e.over-lowered, e.under-raised
		} else {
			e.over, e.under = e.over-raised, e.under-lowered
		}
	}
	s.meter.Spend(2 * len(v.in))
}

// narrow is set for narrower bounds, to be propagated and undone.
func (s *system) narrow(index, lo, hi int32) {
	v := &s.variables[index]
	s.trail = append(s.trail, change{index, v.lo, v.hi})
	s.set(index, lo, hi)
	for _, t := range v.in {
		if e := &s.equations[t.index]; !e.queued && min(e.over, e.under) < int64(e.widest) {
			e.queued, s.queue = true, append(s.queue, t.index)
		}
	}
}

// undo goes back to when the trail had n changes.
func (s *system) undo(n int) {
	for i := len(s.trail) - 1; i >= n; i-- {
		s.set(s.trail[i].variable, s.trail[i].lo, s.trail[i].hi)
	}
	s.trail = s.trail[:n]
}

// propagate narrows bounds by single equations until none does more. It returns
// an equation that cannot hold, or nil.
func (s *system) propagate() (conflict *equation) {
	for next := 0; next < len(s.queue); next++ {
		e := &s.equations[s.queue[next]]
		e.queued = false
		if conflict != nil {
			continue
		}
		if e.over < 0 || e.under < 0 {
			conflict = e
			continue
		}
		for _, t := range e.terms {
			if e.free == 0 {
				break
			}
			v, up, down := &s.variables[t.index], e.over, e.under
			if t.negative {
				up, down = down, up
			}
			if width := int64(v.hi - v.lo); width > min(up, down) {
				s.narrow(t.index, v.hi-int32(min(down, width)), v.lo+int32(min(up, width)))
			}
		}
		s.meter.Spend(len(e.terms))
	}
	s.queue = s.queue[:0]
	return conflict
}
