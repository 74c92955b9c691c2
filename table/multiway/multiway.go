// Package multiway finds, rounds and audits integer tables with any number of labelled
// axes and any margins.
//
// [Solve] finds a table that has given margins, and is cheapest or nearest to a target.
// [Round] rounds a table so that its sums still hold, and [Bounds] says how much published
// margins disclose of each cell. All three are exact: an answer is checked, and "least" and
// "none" are proved.
//
// A [Grouping] gives an axis nested codes, or makes it a sparse table. A margin's Weight lets it
// count persons where the cells count households.
//
// The time grows in proportion to the longest axis, and to any axes that every margin has.
// The problem is NP-hard in the others, so give a large table a context with a deadline, and
// a large cost a gap ([nfold.WithGap]).
package multiway

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/engine"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/nfold"
)

// An Axis is one way to classify, such as sex, with its levels, such as f and m. It has at
// least one level, and none twice.
type Axis struct {
	Name   string
	Levels []string
	Groups []Grouping `json:",omitempty"`
}

// A Grouping sorts the levels of an axis into coarser ones, such as zones into tracts. Its name
// serves wherever that of an axis does, and no other axis or grouping of the table may have it.
// Its levels are in the order in which they first appear in Of.
//
// The groupings of an axis may nest or cross. So a sparse table is one axis of the combinations
// that occur, with a grouping for each way to classify them.
type Grouping struct {
	Name string
	Of   []string // the group of each level of the axis
}

// A Table has a cell for each combination of levels. The last axis varies fastest.
type Table struct {
	Axes  []Axis
	Cells []*big.Int
}

// A Margin bounds the sums of a table over all axes that it does not name. It has an entry
// for each combination of the levels of the axes and groupings that it does name.
type Margin struct {
	Axes     []string   // in any order, the last varying fastest; none is the grand total
	Min, Max []*big.Int // by entry, and equal for a known sum; a nil slice or entry is no bound

	// Penalty, unless it is nil, lets a sum leave its range at this cost a unit. It must
	// not be negative.
	Penalty *big.Int

	// Weight, unless it is nil, is what one unit of a cell adds to an entry, such as the persons
	// in a household. It is matched as by [Table.AsMargin], and may have more axes, which Axes
	// must then name. If the cells are by zone and household, and Weight is by household and age,
	// then the margin by zone and age counts the persons of each age in each zone.
	Weight *Table `json:",omitempty"`
}

// A Problem asks for a table with the given axes and margins.
type Problem struct {
	Axes    []Axis
	Margins []Margin

	// The other fields are by cell, and each of them, or any entry, may be nil.
	Min, Max []*big.Int // a nil Min is 0, and a nil Max is no bound
	Cost     []*big.Int // of a unit in the cell
	Near     []*big.Rat // a target t, which adds |cell - t| to the cost
}

// A Solution is a table and its cost. Each number in it is the caller's own.
type Solution struct {
	Table Table
	Cost  *big.Rat

	// Bound is nil if Cost is proved least. Otherwise no table costs less than Bound. It is also
	// nil, beside the context's error, if the search was stopped while a negative entry of
	// Problem.Cost might still have left the cost without a minimum.
	Bound *big.Rat
}

// Solve returns a cheapest table that has the margins of p. The cost is the sum of what
// p.Cost, p.Near and the penalties charge.
//
// If there is no table, the error is an [lp.InfeasibleError] that says why. If the cost has
// no minimum it is an [lp.UnboundedError], whose Point and Ray are by cell.
//
// If ctx ends after a table was found but before it was proved cheapest, Solve returns the
// best one so far, with its Bound, together with the context's error.
func Solve(ctx context.Context, p Problem, opts ...nfold.Option) (*Solution, error) {
	return run(ctx, func(m *halt.Meter) (*Solution, error) {
		q := check(m, p)
		q.findScale(m)
		o := engine.Apply(opts)
		var r *reduction
		var s *Solution
		err := halt.Under(m.Context(), m, func(m *halt.Meter) error { // which catches a plain "no"
			r = reduce(m, q.model(m))
			return nil
		})
		if err == nil {
			s, err = r.solve(m, q.frame, o, num.One, q.verify)
		}
		s, err = r.certify(m, o, q.frame, q.state, s, err)
		return s, r.explain(m, err)
	})
}

// run is the start of each public call.
func run[T any](ctx context.Context, work func(*halt.Meter) (T, error)) (T, error) {
	result, err := halt.Run(ctx, work)
	if c, ok := err.(*clash); ok {
		err = c.error
	}
	return result, fault.In("multiway", err)
}

// runNow is run for a call that takes no context, since its time is that of reading its input.
func runNow[T any](work func(*halt.Meter) (T, error)) (T, error) {
	return run(context.Background(), work)
}

// A verifier returns the cost of a table, in units of 1/scale, or else its first fault.
type verifier func(m *halt.Meter, cells []num.Int) (cost num.Int, err error)

// solve runs the engine, and returns its table, in which a unit is worth base, or its verdict.
func (r *reduction) solve(m *halt.Meter, f *frame, o engine.Options, base num.Int, verify verifier) (*Solution, error) {
	return engine.Solve(m, &r.program, o, func(m *halt.Meter, found *engine.Solution) (*Solution, error) {
		b := r.blocks[r.cells]
		cells := r.gather(m, b, b.anchors, func() pointOf {
			return func(k int) []num.Int { return found.Terms[k][0].Point }
		})
		for i := 0; i < len(cells) && !base.Eq(num.One); i++ {
			cells[i] = m.Made(cells[i].Mul(base))
		}
		// A search that stops early may have filled the pieces of a curve out of order. The
		// table then costs less than the engine says.
		cost, err := verify(m, cells)
		if err == nil && (cost.Less(found.Bound) || found.Cost.Less(cost)) {
			err = fmt.Errorf("its cost of %v is not between %v and %v", cost, found.Bound, found.Cost)
		}
		if err != nil {
			return nil, fault.Own(err)
		}
		s := &Solution{Table: Table{cloneAxes(f.axes), bigs(m, cells)}, Cost: ratio(cost, r.scale)}
		if !found.Bound.IsInf() && found.Bound.Less(cost) {
			s.Bound = ratio(found.Bound, r.scale)
		}
		return s, nil
	})
}

func ratio(a, b num.Int) *big.Rat { return new(big.Rat).SetFrac(a.Big(), b.Big()) }

// bigs returns a copy of v, with nil for an infinity.
func bigs(m *halt.Meter, v []num.Int) []*big.Int {
	m.Reserve("the table", len(v), 48)
	var arena num.Arena
	out := make([]*big.Int, len(v))
	for i, x := range v {
		if !x.IsInf() {
			out[i] = arena.Big(m.Made(x))
		}
	}
	return out
}

func cloneAxes(axes []Axis) []Axis {
	axes = slices.Clone(axes)
	for i := range axes {
		a := &axes[i]
		a.Levels, a.Groups = slices.Clone(a.Levels), slices.Clone(a.Groups)
		for g := range a.Groups {
			a.Groups[g].Of = slices.Clone(a.Groups[g].Of)
		}
	}
	return axes
}
