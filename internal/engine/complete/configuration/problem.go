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
	huge   *fold.Huge
	sets   []*set  // by type
	fewest bool    // there is one type, with any number of bricks at the cost of 1 each
	unit   num.Int // divides the cost of every solution; it is 0 if they all cost 0
	root   *node
	lines  int // the rows and the coordinates of a brick of each type

	// These are by linking row. No brick takes anything away from a row that is
	// monotone. A brick can give less to a covering row, at no loss and with no other
	// effect, so that row may be exceeded until the solution is written out.
	monotone, covering []bool
}

func newProblem(m *halt.Meter, h *fold.Huge) *problem {
	p, shapes := &problem{huge: h, fewest: h.Fewest}, map[fold.Matrices]*shape{}
	for k := range h.Types {
		p.lines += len(h.Types[k].Min) + len(h.Types[k].RHS)
	}
	m.Reserve("the sets of bricks", 4*len(h.Types)+p.lines, 80)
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
			of := h.Matrices(k)
			if shapes[of] == nil {
				shapes[of] = newShape(m, of, p.links())
			}
			p.sets = append(p.sets, newSet(m, shapes[of], &h.Types[k], k))
			p.root.lo, p.root.hi = append(p.root.lo, lo), append(p.root.hi, hi)
		}
	}
	p.unit = p.brickCost()
	for _, s := range p.sets {
		for _, cost := range s.cost {
			p.unit = frac.GCD(m, p.unit, cost)
		}
	}
	p.monotone, p.covering = slices.Repeat([]bool{true}, p.links()), slices.Repeat([]bool{true}, p.links())
	for _, s := range p.sets {
		for i, row := range s.link.Rows {
			m.Spend(1 + len(row))
			p.monotone[i] = p.monotone[i] && s.isMonotone(row)
			p.covering[i] = p.covering[i] && s.isCovering(row) && p.root.hi[i].Sign() >= 0
		}
	}
	return p
}

func (p *problem) links() int { return len(p.huge.Total) }
func (p *problem) rows() int  { return p.links() + len(p.sets) }

// entryWork is about the work, for each row and coordinate of a brick, of stating an
// integer program and solving its relaxation.
const entryWork = 2000

// size returns about the work of starting a search that has a brick for each type.
func (p *problem) size() int64 { return entryWork * int64(p.lines) }

func (s *set) isMonotone(row sparse.Vector[int]) bool {
	return !slices.ContainsFunc(row, func(e sparse.Entry[int]) bool { return e.Value < 0 || s.min[e.At].Sign() < 0 })
}

func (s *set) isCovering(row sparse.Vector[int]) bool {
	return len(row) == 0 || len(row) == 1 && row[0].Value == 1 && len(s.link.Cols[row[0].At]) == 1 && s.downClosed(row[0].At)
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
	for i, row := range p.sets[k].link.Rows {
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
