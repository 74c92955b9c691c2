package multiway

import (
	"context"
	"fmt"
	"math/big"

	"github.com/unimod/unimod/internal/engine"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/nfold"
)

// Round returns a controlled rounding of t (Cox and Ernst, 1982). Each cell, and each entry
// of the listed margins, moves to a multiple of base that is less than base away, and the
// rounded cells add up to the rounded margins. So a multiple of base stays as it is. A
// margin is listed by the names of its axes or groupings, and an empty list is the grand total.
//
// The Cost is the sum of all those distances, and is the least there is. A table with two
// axes and no groupings always has such a rounding. Others may have none, and then the error is an
// [lp.InfeasibleError]. If ctx ends, Round does as [Solve] does.
func Round(ctx context.Context, t *Table, base *big.Int, margins [][]string, opts ...nfold.Option) (*Solution, error) {
	return run(ctx, func(m *halt.Meter) (*Solution, error) {
		f, cells := t.open(m)
		switch {
		case len(t.Axes) == 0:
			return nil, fault.Invalid("Axes is empty")
		case limit.TooLong(base):
			return nil, limit.Long("base")
		case base == nil:
			return nil, fault.Invalid("base is nil")
		case base.Sign() <= 0:
			return nil, fault.Invalid("base is %s, but must be positive", number(num.FromBig(base)))
		}
		r := newRounding(m, f, cells, num.FromBig(base), margins)
		reduced, o := reduce(m, r.model()), engine.Apply(opts)
		o.Unworded = true // the table itself is a solution with fractions
		s, err := reduced.solve(m, f, o, r.base, r.verify)
		s, err = reduced.certify(m, o, f, r.state, s, err)
		return s, reduced.explain(m, err)
	})
}

// A rounding is the numbers to round: the cells, and then the margins.
type rounding struct {
	base  num.Int
	parts []part
	frame *frame
}

// A part is the cells, or a margin, as they are before rounding.
type part struct {
	grid
	name   marginName
	values []num.Int
}

func newRounding(m *halt.Meter, f *frame, cells []num.Int, base num.Int, margins [][]string) rounding {
	r := rounding{base: base, parts: []part{{grid: f.grid, values: cells}}, frame: f}
	for i, names := range margins {
		g := gridOf(m, f.named(m, fmt.Sprintf("margins[%d]", i), names))
		r.parts = append(r.parts, part{g, marginName{axes: names, index: i, terms: []term{{}}}, f.sum(m, cells, g)})
	}
	return r
}

// model counts in multiples of the base. Each number is its floor, and perhaps 1 more.
func (r rounding) model() *model {
	layers := make([]*layer, len(r.parts))
	for i, part := range r.parts {
		layers[i] = &layer{grid: part.grid, name: part.name, curve: func(e int, c *curve) {
			floor, remainder := part.values[e].DivMod(r.base)
			c.fix(floor, remainder)
			if !remainder.IsZero() {
				c.pieces = append(c.pieces, piece{max: num.One, slope: r.base.Sub(remainder).Sub(remainder)})
			}
		}}
	}
	return &model{cells: layers[0], margins: layers[1:], scale: num.One, tables: "rounding to base " + number(r.base)}
}

// verify is the verifier of r.
func (r rounding) verify(m *halt.Meter, cells []num.Int) (cost num.Int, err error) {
	for _, part := range r.parts {
		for e, v := range r.parts[0].sum(m, cells, part.grid) {
			moved := v.Sub(part.values[e]).Abs()
			if _, remainder := v.DivMod(r.base); !remainder.IsZero() || !moved.Less(r.base) {
				return cost, fault.Invalid("%s goes from %s to %s", part.label(e), number(part.values[e]), number(v))
			}
			cost = m.Made(cost.Add(moved))
		}
	}
	return cost, nil
}
