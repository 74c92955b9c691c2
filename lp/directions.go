package lp

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/direction"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
)

// FromDirections makes an [Oracle] of the separation oracle in Section 2 of the
// paper, which gives no right-hand side. For a point x of dim entries, direction
// returns nil if x is in the polyhedron P, and otherwise any h with h.y < h.x for
// all y in P. It must be exact, and it may keep or change x and reuse h.
//
// P may be empty, unbounded or flat. It must have a description Ay <= b in integers
// of magnitude at most complexity. The Oracle's rows are then equations of P and rows
// that touch it, nearly always facets. Each takes a number of calls of direction that
// is polynomial in dim and in the digits of complexity: hundreds or thousands in
// small dimensions. An Oracle that knows its rows is far quicker.
//
// Answers that are seen to contradict each other or complexity give an [ErrInvalid].
// Too low a complexity can also go unseen, and a thin P then passes for flat or empty.
// Faults in the arguments are reported by Separate.
//
// The Oracle remembers the affine hull of P, so P must not change. It is safe for
// concurrent use if direction is.
func FromDirections(dim int, complexity *big.Int, direction func(ctx context.Context, x []*big.Rat) ([]*big.Rat, error)) Oracle {
	return newDirectionOracle(dim, complexity, direction)
}

type directionOracle struct {
	dim int
	set *direction.Polyhedron
	err error // why set is nil
}

func newDirectionOracle(dim int, complexity *big.Int, f direction.Func) *directionOracle {
	set, err := direction.New(dim, complexity, f)
	return &directionOracle{dim, set, err}
}

func (o *directionOracle) Dim() int { return o.dim }

func (o *directionOracle) Separate(ctx context.Context, x []*big.Rat) (*Row, error) {
	return halt.Run(ctx, func(m *halt.Meter) (*Row, error) {
		m.Stop(o.err)
		m.Stop(checkPoint(x))
		found := o.set.Separate(m, frac.FromRats(m, x))
		if found == nil {
			return nil, nil
		}
		rat := func(a num.Int) *big.Rat { return frac.SetRat(m, new(big.Rat), a, num.One) }
		row := &Row{Max: rat(found.Max)}
		if found.Equation {
			row.Min = rat(found.Max)
		}
		for _, e := range found.Entries {
			row.Index, row.Coef = append(row.Index, e.At), append(row.Coef, rat(e.Value))
		}
		return row, nil
	})
}
