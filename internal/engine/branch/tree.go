package branch

import (
	"context"

	"github.com/unimod/unimod/internal/engine/relax"
	"github.com/unimod/unimod/internal/num"
)

// A tree is a depth-first search that can pause between nodes. A position is an
// index into a solution.
type tree struct {
	*Search
	lp      *relax.LP
	costly  bool
	careful bool
	margin  num.Int // by which the relaxation keeps off the bounds of a wide position
	spans   []span  // by position
	trail   []change
	open    []sibling
	history history
	extra   int // work done outside the relaxation
	allowed int // work granted so far
}

// A span is what a node knows of one position.
type span struct {
	lo, hi num.Int
	narrow bool // proved to be of bounded length, so that the careful tree may branch on it
}

type change struct {
	at  int
	old span
}

// A sibling is a node that waits for its turn: the first changes of the trail,
// and one more.
type sibling struct {
	changes int
	at      int
	span    span
	move    move
}

func newTree(s *Search, lp *relax.LP, careful bool) *tree {
	t := &tree{Search: s, lp: lp, costly: s.p.HasCost(), careful: careful, allowed: lp.Work()}
	for _, b := range s.p.Bricks {
		for j := range b.Min {
			t.spans = append(t.spans, span{lo: b.Min[j], hi: b.Max[j]})
		}
	}
	if careful {
		t.setMargin(num.One)
	}
	return t
}

// run solves nodes for about that much work, and reports whether none is left.
func (t *tree) run(ctx context.Context, work int) (over bool, err error) {
	for t.allowed += work; t.lp.Work()+t.extra < t.allowed; {
		closed := !t.costly && t.Best != nil
		if !closed {
			if closed, err = t.visit(ctx); err != nil {
				return false, err
			}
		}
		if closed && (!t.costly && t.Best != nil || !t.backtrack()) {
			return true, nil
		}
	}
	return false, nil
}

// visit solves the current node. Either it closes the node, or it leaves a
// smaller one as the current node.
func (t *tree) visit(ctx context.Context) (closed bool, err error) {
	t.Nodes++
	t.extra += t.p.Dim()
	status, err := t.lp.Solve(ctx, t.cutoff)
	if err != nil {
		return false, err
	}
	if t.costly && status != relax.Infeasible {
		t.history.learn(t.value())
	}
	switch {
	case status != relax.Optimal:
		return !t.careful || !t.tighten(status, true), nil
	case t.lp.Integral():
		t.offer(t.lp.Floor())
		return !t.careful || !t.costly, nil
	case t.careful:
		return t.round(ctx)
	}
	pick, _ := t.pick()
	if t.costly && !t.cutoff.IsInf() {
		t.tighten(status, false)
	}
	t.branchAround(pick)
	return false, nil
}

func (t *tree) value() float64 { return t.lp.Value().Float() / t.lp.Det().Float() }

// tighten draws the bounds that follow from the last solve of the relaxation,
// and reports false if the node has no solution.
//
// The relaxation proves that a weighted sum of distances from its own bounds is
// at most some room. Measured from the true bounds, the room is larger by the
// margin times the weights of the wide positions. Where that is nearly all the
// room there is, the heaviest wide position has a range of about the margin times
// their number, whatever the data. The caller says if so, and it is marked narrow.
func (t *tree) tighten(status relax.Status, mark bool) bool {
	terms, room := t.lp.Slack(status, t.cutoff)
	heaviest, weight := -1, num.Int{}
	for _, term := range terms {
		if at := t.position(term.Brick, term.Coord); t.wide(at) {
			room = room.Add(t.margin.Mul(term.Weight))
			if weight.Less(term.Weight) {
				heaviest, weight = at, term.Weight
			}
		}
	}
	if room.Sign() < 0 {
		return false
	}
	for _, term := range terms {
		at := t.position(term.Brick, term.Coord)
		s := t.spans[at]
		marked := mark && at == heaviest
		if reach := room.FloorDiv(term.Weight); reach.Less(s.hi.Sub(s.lo)) {
			if term.Dir > 0 {
				s.hi = s.lo.Add(reach)
			} else {
				s.lo = s.hi.Sub(reach)
			}
		} else if !marked {
			continue
		}
		s.narrow = s.narrow || marked
		t.change(at, s)
	}
	return true
}

func (t *tree) position(brick, coord int) int { return brick*t.p.Dim() + coord }

// wide reports whether the careful tree treats a position as unbounded.
func (t *tree) wide(at int) bool {
	s := &t.spans[at]
	return t.careful && !s.narrow && t.margin.Lsh(1).Less(s.hi.Sub(s.lo))
}

func (t *tree) setMargin(margin num.Int) {
	t.margin = margin
	for at, s := range t.spans {
		t.set(at, s)
	}
}

// set gives a position a span, and the relaxation the bounds that go with it.
func (t *tree) set(at int, s span) {
	if t.spans[at] = s; t.wide(at) {
		s.lo, s.hi = s.lo.Add(t.margin), s.hi.Sub(t.margin)
	}
	t.lp.SetBounds(at/t.p.Dim(), at%t.p.Dim(), s.lo, s.hi)
}

// change is set, to be undone by backtrack.
func (t *tree) change(at int, s span) {
	t.trail = append(t.trail, change{at, t.spans[at]})
	t.set(at, s)
}

// branch divides the span of a position after last, and goes to one part. The
// other waits, with the move that leads to it.
func (t *tree) branch(at int, last num.Int, upFirst bool, other move) {
	first, second := t.spans[at], t.spans[at]
	first.hi, second.lo = last, last.Add(num.One)
	if upFirst {
		first, second = second, first
	}
	t.open = append(t.open, sibling{len(t.trail), at, second, other})
	t.change(at, first)
}

// backtrack goes to the latest node that waits, and reports whether one did.
func (t *tree) backtrack() bool {
	if len(t.open) == 0 {
		return false
	}
	next := t.open[len(t.open)-1]
	t.open = t.open[:len(t.open)-1]
	for i := len(t.trail) - 1; i >= next.changes; i-- {
		t.set(t.trail[i].at, t.trail[i].old)
	}
	t.trail = t.trail[:next.changes]
	t.change(next.at, next.span)
	t.history.last = next.move
	return true
}
