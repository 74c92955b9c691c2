package multiway

import (
	"slices"
	"strings"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/lp"
)

// explain puts a verdict of the engine in the words of the table, and passes other errors on.
func (r *reduction) explain(m *halt.Meter, err error) error {
	switch verdict := err.(type) {
	case *fold.Infeasible:
		return front.No("no %s fits %s%s", r.tables, r.whatFails(verdict), r.conflict(m, verdict))
	case *fold.Unbounded:
		cells := r.blocks[r.cells]
		point, ray := r.gather(m, cells, cells.anchors, r.endToEnd(verdict.Point)), r.gather(m, cells, nil, r.endToEnd(verdict.Ray))
		return &lp.UnboundedError{Point: fold.Rats(point), Ray: fold.Rats(ray)}
	}
	return err
}

// whatFails returns the words for the sums that no table fits.
func (r *reduction) whatFails(no *fold.Infeasible) string {
	all := "the " + sumsOf(slices.Concat(r.rows.margins, r.links.margins), grid{})
	switch {
	case no.Cause == fold.EmptyBrick && r.bricks.size > 1:
		return r.bricks.label(no.Brick) + ", with its " + sumsOf(r.rows.margins, r.bricks)
	case no.Cause == fold.NoIntegerPoint, no.Cause == fold.Unexplained: // the latter is a rounding
		return all + ", though one with fractions does"
	case no.Cause == fold.NoRealPoint:
		return all + ", even with fractions"
	}
	return all
}

// sumsOf returns the words for what some margins say of an entry of g.
func sumsOf(margins []*layer, g grid) string {
	var sums []string
	for _, l := range margins {
		words := "in all"
		if axes := l.name.beyond(g); len(axes) > 0 {
			words = "by " + strings.Join(axes, " × ")
		}
		if !l.isAsked && !slices.Contains(sums, words) {
			sums = append(sums, words)
		}
	}
	return "sums " + list(sums, func(words string) string { return words })
}
