package multiway

import (
	"slices"
	"strings"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
	"github.com/unimod/unimod/lp"
)

// explain puts a verdict of the engine in the words of the table, and passes other errors on.
func (r *reduction) explain(m *halt.Meter, err error) error {
	switch verdict := err.(type) {
	case *fold.Infeasible:
		return r.whyNone(verdict)
	case *fold.Unbounded:
		byCell := func(anchors, x []num.Int) []num.Int {
			return r.gather(m, anchors, endToEnd(x, r.width))
		}
		return &lp.UnboundedError{Point: fold.Rats(byCell(r.blocks[r.cells].anchors, verdict.Point)), Ray: fold.Rats(byCell(nil, verdict.Ray))}
	}
	return err
}

func (r *reduction) whyNone(no *fold.Infeasible) error {
	all := sumsOf(slices.Concat(r.rows.margins, r.links.margins), grid{})
	switch {
	case no.Cause == fold.EmptyBrick && r.bricks.size > 1:
		return front.No("no %s fits %s, with its %s", r.tables, r.bricks.label(no.Brick), sumsOf(r.rows.margins, r.bricks))
	case no.Cause == fold.NoIntegerPoint:
		return front.No("no %s fits the %s, though one with fractions does", r.tables, all)
	case no.Cause == fold.NoRealPoint && !num.AllZero(no.Prices):
		return front.No("no %s fits the %s, even with fractions: the conflict involves the sums for %s",
			r.tables, all, text.List(num.Support(no.Prices), r.linkLabel))
	}
	return front.No("no %s fits the %s", r.tables, all)
}

// sumsOf returns the words for what some margins say of an entry of g.
func sumsOf(margins []*layer, g grid) string {
	return "sums " + list(margins, func(l *layer) string {
		axes := l.name.beyond(g)
		if len(axes) == 0 {
			return "in all"
		}
		return "by " + strings.Join(axes, " × ")
	})
}

// linkLabel returns the words for the entry of a margin that a linking row states.
func (r *reduction) linkLabel(row int) string {
	margins := r.links.margins
	for ; row >= margins[0].size; margins = margins[1:] {
		row -= margins[0].size
	}
	return "(" + r.blocks[margins[0]].inner.label(row) + ")"
}
