package relax

// Cores differ, and so do the circuits of their flat forms. So a basis passes from one to the next
// as the set of its positions. A flat form that takes its pivots from that set has the same basis again.

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/simplex"
)

// A Start is what is known of the optimum of a relaxation. The zero value knows nothing.
type Start struct {
	Prices frac.Vector

	claims []claim // by position
	idle   []bool  // by linking row of a flat form: no circuit takes its place in the basis
}

// A claim ranks a position as a pivot of its brick. The least goes first.
type claim int8

const (
	basic  claim = iota // in the last basis
	inside              // strictly between its bounds
	tied                // without a reduced cost
	dear
	claims // their number
)

// of returns the claims of brick k of p, or nil.
func (s Start) of(p *fold.Program, k int) []claim {
	if s.claims == nil {
		return nil
	}
	return s.claims[p.Start(k):p.Start(k+1)]
}

// A Basis is one of the relaxation of a whole program. The zero value is none.
type Basis struct {
	has  []bool // by position
	idle []bool
}

// Start returns what r says of the optimum of a core of its program.
func (r Relaxation) Start(m *halt.Meter, c *Core) Start { return c.start(m, r.Lagrangian, r.Basis) }

func (c *Core) start(m *halt.Meter, l *Lagrangian, b Basis) Start {
	s := Start{l.Prices, make([]claim, len(c.X)), b.idle}
	for i, k := range c.bricks {
		own := s.of(c.Program, i)
		m.Spend(len(own))
		for j, reduced := range c.of.Point(l.Reduced, k) {
			switch {
			case b.has != nil && b.has[c.of.Start(k)+j]:
				own[j] = basic
			case reduced.IsZero():
				own[j] = tied
			default:
				own[j] = dear
			}
		}
	}
	return s
}

// basis returns a basis of f, the flat form of c, as one of the whole program.
func (c *Core) basis(f *Flat, sides simplex.Basis) Basis {
	n := len(f.circuits)
	b := Basis{make([]bool, len(c.whole)), make([]bool, len(f.linking))}
	whole := func(at int) int {
		i, j := c.Locate(at)
		return c.of.Start(c.bricks[i]) + j
	}
	for _, circuit := range f.circuits {
		f.meter.Spend(4 * len(circuit))
		for _, e := range circuit {
			b.has[whole(e.At)] = true
		}
	}
	// Each variable that rests on a bound takes out the position that stops it.
	shared := len(f.Cost) + len(f.linking)
	for v, side := range slices.Concat(sides[:n], sides[shared:]) {
		switch side {
		case floating.Basic:
		case floating.AtMax:
			b.has[whole(f.stops[v].max)] = false
		default:
			b.has[whole(f.stops[v].min)] = false
		}
	}
	slacks := sides[n:len(f.Cost)]
	for i := range b.idle {
		b.idle[i] = sides[len(f.Cost)+i] == floating.Basic || len(slacks) > 0 && slices.Contains(slacks[2*i:2*i+2], floating.Basic)
	}
	return b
}

// Basis returns the basis of the Start that f was made with, or nil if that has none or f cannot hold it.
func (f *Flat) Basis() simplex.Basis {
	if f.start.idle == nil {
		return nil
	}
	sides, missing := make(simplex.Basis, len(f.Min)), len(f.linking)
	for v := range f.Cost {
		switch {
		case v < len(f.circuits) && f.start.claims[f.circuits[v][0].At] == basic:
			missing--
		case f.Min[v].IsInf() && f.Max[v].IsInf():
			sides[v] = floating.AtZero
		case f.Max[v].Less(f.Min[v].Neg()):
			sides[v] = floating.AtMax
		default:
			sides[v] = floating.AtMin
		}
	}
	for i, idle := range f.start.idle {
		if idle {
			missing--
		} else {
			sides[len(f.Cost)+i] = floating.AtMin
		}
	}
	if missing != 0 {
		return nil
	}
	return sides
}
