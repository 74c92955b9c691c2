package lenstra

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/proof"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

// A margin is at most 2^-marginShift of its range, and of any margin that proved too wide.
// A larger shift means more branching, and fewer looks inside in vain.
const marginShift = 3

// A node is a part of the search that is still to be done.
type node struct {
	lo, hi     []num.Int        // by variable
	tooWide    []num.Int        // by variable: the least margin that proved too wide, or Inf
	rows       []lattice.Vector // of the relaxation, in which the cost's row is empty
	directions []*direction     // of the rows that branching has added
	basis      simplex.Basis
	frame      *frame
	newCutoff  bool       // since the last branching above it
	log        *proof.Log // nil unless the search is for a certificate
}

func (s *Search) root() *node {
	p := s.program
	return &node{
		lo:        append(slices.Clone(p.Min), num.NegInf),
		hi:        append(slices.Clone(p.Max), num.Inf),
		tooWide:   num.Repeat(num.Inf, s.cost+1),
		rows:      append(slices.Clone(p.Rows), nil),
		newCutoff: s.log == nil, // slices only help to find solutions
		log:       s.log,
	}
}

func (n *node) clone() *node {
	c := *n
	c.lo, c.hi, c.tooWide = slices.Clone(n.lo), slices.Clone(n.hi), slices.Clone(n.tooWide)
	c.rows, c.directions = slices.Clip(n.rows), slices.Clip(n.directions)
	c.log = n.log.Clone()
	return &c
}

// width returns the length of the range of variable v.
func (n *node) width(v int) num.Int { return n.hi[v].Sub(n.lo[v]) }

// widestMargin returns the most that the bounds of v may be drawn in by.
func (n *node) widestMargin(v int) num.Int {
	room := num.Min(n.width(v), n.tooWide[v])
	if room.IsInf() {
		return room
	}
	return room.Rsh(marginShift)
}

// applyCutoff bounds the cost of n by the incumbent, and reports whether n stays open.
func (s *Search) applyCutoff(n *node) bool {
	n.hi[s.cost] = num.Min(n.hi[s.cost], s.best.Cost.Sub(num.One))
	return !n.hi[s.cost].Less(n.lo[s.cost])
}

// weights returns the proof in r as weights under which the variables of every
// point add up to 0. At an optimum they are the reduced costs, with a negative one
// for the cost itself. Otherwise they are a Farkas certificate.
func (s *Search) weights(n *node, r *simplex.Result) []num.Int {
	p := simplex.Program{Cost: s.program.Cost, Rows: n.rows, Min: n.lo}
	if r.Status != simplex.Optimal {
		return p.Reduced(s.meter, nil, r.Prices)
	}
	weights := p.Reduced(s.meter, p.Cost, r.Prices)
	weights[s.cost] = r.Prices.Den.Neg()
	return weights
}

// tighten cuts the ranges of n to what the weights allow, and reports whether n
// stays open. With each variable at the bound that its weight favours, the sum falls
// short of 0 by some room, and no variable can leave its bound by more than that pays for.
func (s *Search) tighten(n *node, weights []num.Int) bool {
	n.log.Infer(weights)
	var room num.Int
	for v, w := range weights {
		switch {
		case v == s.cost:
		case w.Sign() > 0:
			room = room.Sub(s.meter.Made(w.Mul(n.lo[v])))
		case w.Sign() < 0:
			room = room.Sub(s.meter.Made(w.Mul(n.hi[v])))
		}
	}
	if w := weights[s.cost].Neg(); !w.IsZero() { // the cost's own bound may be missing
		n.lo[s.cost] = num.Max(n.lo[s.cost], room.Neg().CeilDiv(w))
		room = room.Add(w.Mul(n.hi[s.cost]))
	}
	if room.Sign() < 0 || room.IsInf() {
		return room.Sign() > 0
	}
	for v, w := range weights {
		switch {
		case v == s.cost || w.IsZero() || n.lo[v].Eq(n.hi[v]):
		case w.Sign() > 0:
			n.hi[v] = num.Min(n.hi[v], n.lo[v].Add(s.meter.Made(room).Quo(w)))
		default:
			n.lo[v] = num.Max(n.lo[v], n.hi[v].Add(s.meter.Made(room).Quo(w)))
		}
	}
	return true
}

// shrinkMargin takes weights that leave no room within the margins. The variable whose
// margin weighs most has a range of at most that margin times their number, and
// must make do with a smaller margin from now on.
func (n *node) shrinkMargin(weights, margins []num.Int) {
	heaviest, most := 0, num.Int{}
	for v, margin := range margins {
		if weight := weights[v].Abs().Mul(margin); most.Less(weight) {
			heaviest, most = v, weight
		}
	}
	n.tooWide[heaviest] = margins[heaviest]
}
