package mip

// The tree is logged by its domain and its relaxations alone. Each bound that is imposed from outside is
// an assumption, and the log matches up those that are opposites. So it needs no word of nodes,
// trials or the order in which they come.
//
// A logged tree has no cuts, orders, restarts or crew. Reduced costs fix variables only before it starts,
// since at each node that would write far more than the nodes that it saves.

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/proof"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

// A logger ties a log to the trail of a domain.
type logger struct {
	*proof.Log
	marks []int // the place on the trail of each assumption

	root     *proof.Log    // as it was before the search
	lattices [2]*proof.Log // of lattice branching: after the tree, and beside it
}

// Refute closes the one node of a log, whose program must have no solution below its cutoff, and a
// relaxation with the given optimum. It reports progress in nodes.
func Refute(m *halt.Meter, log *proof.Log, relaxed *simplex.Result, progress func(nodes, total int)) {
	p, cutoff := log.Program()
	far := slices.ContainsFunc(p.Min, isFar) || slices.ContainsFunc(p.Max, isFar)
	if far {
		log.Translate(relaxed.X.Floor(m))
		p, cutoff = log.Program()
	}
	m.ReserveBytes("branch and cut", memory(p))
	t := newTree(m, p, nil, fold.NewIncumbent[[]num.Int](cutoff), settings{start: relaxed.Basis, progress: progress})
	l := &logger{Log: log.Fork(m), root: log}
	t.domain.logger = l
	t.runPortfolio(far)

	// How far the search beside the tree has come depends on its speed, so it counts last.
	log.Close(cmp.Or(l.Refutation(), l.lattices[0].Refutation(), l.lattices[1].Refutation()))
}

// forkLog returns the log for one of the searches by lattice branching, or nil if l is nil.
func (l *logger) forkLog(m *halt.Meter, which int) *proof.Log {
	if l == nil {
		return nil
	}
	l.lattices[which] = l.root.Fork(m)
	return l.lattices[which]
}

// logAssumption logs a bound that is about to be imposed. It gives that a place of its own on
// the trail, even if it changes nothing.
func (o *domain) logAssumption(b bound) {
	if l := o.logger; l != nil {
		l.Assume(b.j, b.upper, num.Of(b.value))
		l.marks, o.trail = append(l.marks, len(o.trail)), append(o.trail, bound{b.j, false, o.lo[b.j]})
	}
}

func (o *domain) logUndo(keep int) {
	for l := o.logger; l != nil && len(l.marks) > 0 && l.marks[len(l.marks)-1] >= keep; {
		l.Retract()
		l.marks = l.marks[:len(l.marks)-1]
	}
}

func (o *domain) logRow(i int) {
	if o.logger != nil {
		o.logger.Propagate(i)
	}
}

// logClosed logs that the last duals close the node, for the model's costs or for none. It returns the
// outcome. Small fractions go first, since they leave the basic variables out of the certificate.
func (t *tree) logClosed(cost []int64) outcome {
	d, c := t.domain, &t.proof
	if d.logger == nil {
		return closed
	}
	for _, how := range [...]rounding{rational, binary, shrunken} {
		if !c.set(d, cost, t.duals, how) {
			continue
		}
		least, scale, shift := c.least(d), num.Of(c.scale), d.costShift
		closes := !c.bound(d, least).Less(t.best.Cost)
		if cost == nil {
			closes, scale, shift = least.Sign() > 0, num.Int{}, 0
		}
		if closes {
			prices := make([]num.Int, len(d.rows))
			for i := range prices {
				prices[i] = num.Of(c.reduced[d.n+i]).Lsh(shift)
			}
			d.logger.Price(prices, scale)
			return closed
		}
	}
	return doubtful
}

// logExact logs an exact relaxation, if that closes the node.
func (t *tree) logExact(r *simplex.Result) {
	l := t.domain.logger
	if l != nil && (r.Status != simplex.Optimal || !simplex.Value(t.meter, t.program.Cost, r.X.Num).CeilDiv(r.X.Den).Less(t.best.Cost)) {
		l.Relaxed(r)
	}
}
