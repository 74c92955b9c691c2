package configuration

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A problem is a huge program in the form that the searches take. Its types are
// those with a Count above 0. Its rows are the linking rows, followed by one for each
// type that counts its bricks.
type problem struct {
	a, link *sparse.Matrix
	sets    []*set  // by type
	stated  int     // the number of types in the huge program
	fewest  bool    // there is one type, with any number of bricks at the cost of 1 each
	unit    num.Int // divides the cost of every solution; it is 0 if they all cost 0
	root    *node

	// These are by linking row. No brick takes anything away from a row that is
	// monotone. A brick can give less to a covering row, at no loss and with no other
	// effect, so that row may be exceeded until the solution is written out.
	monotone, covering []bool
}

func newProblem(m *halt.Meter, h *fold.Huge) *problem {
	p := &problem{a: h.A, link: h.Link, stated: len(h.Types), fewest: h.Fewest}
	if p.link == nil {
		p.link = sparse.Identity(h.Dim())
	}
	m.Reserve("the sets of bricks", len(h.Types), 256+80*(h.Dim()+len(h.A.Rows)))
	p.root = &node{lo: slices.Clone(h.Total), hi: slices.Clone(h.UpperTotal()), links: p.links()}
	for k := range h.Types {
		lo, hi := h.Types[k].Count, h.Types[k].Count
		if p.fewest {
			lo, hi = num.Int{}, num.Inf
			if !p.root.solved() {
				lo = num.One
			}
		}
		if !hi.IsZero() {
			p.sets = append(p.sets, newSet(m, p, &h.Types[k], k))
			p.root.lo, p.root.hi = append(p.root.lo, lo), append(p.root.hi, hi)
		}
	}
	p.unit = p.brickCost()
	for _, s := range p.sets {
		for _, cost := range s.cost {
			p.unit = frac.GCD(m, p.unit, cost)
		}
	}
	for i, row := range p.link.Rows {
		m.Spend(len(row) * len(p.sets))
		p.monotone = append(p.monotone, p.isMonotone(row))
		p.covering = append(p.covering, p.isCovering(row) && p.root.hi[i].Sign() >= 0)
	}
	return p
}

func (p *problem) dim() int   { return len(p.a.Cols) }
func (p *problem) links() int { return len(p.link.Rows) }
func (p *problem) rows() int  { return p.links() + len(p.sets) }

// entryWork is about the work, for each row and coordinate of a brick, of stating an
// integer program and solving its relaxation.
const entryWork = 2000

// size returns about the work of starting a search that has a brick for each type.
func (p *problem) size() int64 { return entryWork * int64(len(p.sets)) * int64(p.dim()+len(p.a.Rows)) }

func (p *problem) isMonotone(row sparse.Vector[int]) bool {
	for _, e := range row {
		if e.Value < 0 || slices.ContainsFunc(p.sets, func(s *set) bool { return s.min[e.At].Sign() < 0 }) {
			return false
		}
	}
	return true
}

func (p *problem) isCovering(row sparse.Vector[int]) bool {
	if len(row) != 1 || row[0].Value != 1 || len(p.link.Cols[row[0].At]) != 1 {
		return false
	}
	return !slices.ContainsFunc(p.sets, func(s *set) bool { return !s.downClosed(p.a, row[0].At) })
}

// brickCost returns what a brick costs on top of its coordinates.
func (p *problem) brickCost() num.Int {
	if p.fewest {
		return num.One
	}
	return num.Int{}
}

// free reports whether every solution costs 0.
func (p *problem) free() bool { return p.unit.IsZero() }

// roundUp returns the least cost from v on that a solution can have, as far as the unit tells.
func (p *problem) roundUp(v num.Int) num.Int {
	if v.IsInf() || p.free() {
		return v
	}
	return v.CeilDiv(p.unit).Mul(p.unit)
}

// justBelow returns the greatest such cost below v.
func (p *problem) justBelow(v num.Int) num.Int { return p.roundUp(v).Sub(num.Max(p.unit, num.One)) }

// ceiling returns the upper end of row i at a node, where covering rows have none.
func (p *problem) ceiling(n *node, i int) num.Int {
	if i < p.links() && p.covering[i] {
		return num.Inf
	}
	return n.hi[i]
}

// limits returns the upper bounds on a brick of type k at a node: on its own, it
// cannot exceed what is left of a monotone row. A distant bound is left out, since it
// would only turn a short ray into a long brick.
func (p *problem) limits(n *node, k int) []num.Int {
	most := slices.Clone(p.sets[k].max)
	for i, row := range p.link.Rows {
		if !p.monotone[i] || n.hi[i].IsInf() {
			continue
		}
		for _, e := range row {
			if fit := n.hi[i].FloorDiv(num.Of(e.Value)); fit.Less(num.Of(mostCopies)) {
				most[e.At] = num.Min(most[e.At], fit)
			}
		}
	}
	return most
}
