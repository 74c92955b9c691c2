package compare

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/table/multiway"
)

// A survey is a random table of skewed counts, with some of its margins. Its axes are
// named a, b, c and so on.
type survey struct {
	multiway.Problem // with the margins as known sums
	cells            []int64
	groups           [][]int // the cells that add up to each entry of each margin
}

// newSurvey takes the sizes of the axes, and margins such as "ab bc".
func newSurvey(random *rand.Rand, mean float64, margins string, sides ...int) *survey {
	s, size := new(survey), 1
	for a, side := range sides {
		axis := multiway.Axis{Name: string(rune('a' + a))}
		for level := range side {
			axis.Levels = append(axis.Levels, strconv.Itoa(level))
		}
		s.Axes, size = append(s.Axes, axis), size*side
	}
	for range size {
		s.cells = append(s.cells, int64(mean*random.ExpFloat64()*random.ExpFloat64()))
	}
	for _, names := range strings.Fields(margins) {
		groups := make([][]int, size)
		for cell := range size {
			at, stride := 0, size
			for a, side := range sides {
				stride /= side
				if strings.Contains(names, s.Axes[a].Name) {
					at = at*side + cell/stride%side
				}
			}
			groups[at] = append(groups[at], cell)
		}
		margin := multiway.Margin{Axes: strings.Split(names, "")}
		for _, group := range slices.DeleteFunc(groups, func(g []int) bool { return g == nil }) {
			s.groups, margin.Min = append(s.groups, group), append(margin.Min, big.NewInt(sumOver(group, s.cells)))
		}
		margin.Max = margin.Min
		s.Margins = append(s.Margins, margin)
	}
	return s
}

func sumOver(group []int, cells []int64) (sum int64) {
	for _, cell := range group {
		sum += cells[cell]
	}
	return sum
}

// program returns the cells within their bounds and the margins, without costs.
func (s *survey) program() *program {
	q, n := new(program), len(s.cells)
	least, most := num.Vector(s.Min, n, zero), num.Vector(s.Max, n, num.Inf)
	for cell := range n {
		q.variable(least[cell], most[cell], zero)
	}
	for _, group := range s.groups {
		q.require(group, nil, "=", num.Of(sumOver(group, s.cells)))
	}
	return q
}

// Targets and distances are in hundredths.
const hundred = 100

// fit asks for any table with the margins, or for the nearest to Near if that is set.
// A peer gets each distance as three linear pieces, which meet at integers.
func (s *survey) fit() job {
	inHundredths := func(r *big.Rat) num.Int { return num.FromBig(new(big.Rat).Mul(r, big.NewRat(hundred, 1)).Num()) }
	return job{
		solve: func(ctx context.Context) (func() (num.Int, error), error) {
			found, err := multiway.Solve(ctx, s.Problem)
			return func() (num.Int, error) { return inHundredths(found.Cost), multiway.Verify(s.Problem, found) }, err
		},
		programs: func() []*program {
			q, unit := s.program(), num.Of(hundred)
			for cell, target := range s.Near {
				floor, part := inHundredths(target).DivMod(unit)
				below, above := q.variable(zero, floor, unit), q.variable(zero, num.Inf, unit)
				step := q.variable(zero, num.One, unit.Sub(part).Sub(part))
				q.require([]int{cell, below}, []int{step, above}, "=", floor)
				q.offset = q.offset.Add(part)
			}
			return []*program{q}
		},
	}
}

// nearest is fit with a target that misses each cell by up to a half of it, and a unit.
func (s *survey) nearest(random *rand.Rand) job {
	for _, v := range s.cells {
		s.Near = append(s.Near, big.NewRat(v*(hundred/2+random.Int64N(hundred))+random.Int64N(hundred), hundred))
	}
	return s.fit()
}

// round asks for the best controlled rounding. So that there is one, the table is the
// survey's times base, with units added wherever no margin then moves by a whole base.
func (s *survey) round(random *rand.Rand, base int64) job {
	noise, groupsOf := make([]int64, len(s.cells)), make([][][]int, len(s.cells))
	for _, group := range s.groups {
		for _, cell := range group {
			groupsOf[cell] = append(groupsOf[cell], group)
		}
	}
	tooFar := func(group []int) bool { return !num.Of(sumOver(group, noise)).Abs().Less(num.Of(base)) }
	for range 20 * len(noise) {
		cell, step := random.IntN(len(noise)), 2*random.Int64N(2)-1
		noise[cell] += step
		if base*s.cells[cell]+noise[cell] < 0 || tooFar([]int{cell}) || slices.ContainsFunc(groupsOf[cell], tooFar) {
			noise[cell] -= step
		}
	}
	for cell, v := range s.cells {
		s.cells[cell] = base*v + noise[cell]
	}
	t := &multiway.Table{Axes: s.Axes, Cells: lp.Ints(s.cells...)}
	var margins [][]string
	for _, m := range s.Margins {
		margins = append(margins, m.Axes)
	}

	// A variable for each cell, and then for each sum, counts its multiples of base.
	q := new(program)
	rounding := func(v int64) int {
		floor, ceiling, step := v/base, (v+base-1)/base, base-2*(v%base)
		q.offset = q.offset.Add(num.Of(v%base - step*floor))
		return q.variable(num.Of(floor), num.Of(ceiling), num.Of(step))
	}
	for _, v := range s.cells {
		rounding(v)
	}
	for _, group := range s.groups {
		q.require(group, []int{rounding(sumOver(group, s.cells))}, "=", zero)
	}
	return job{
		solve: func(ctx context.Context) (func() (num.Int, error), error) {
			found, err := multiway.Round(ctx, t, big.NewInt(base), margins)
			return func() (num.Int, error) {
				var x []int64
				for _, v := range found.Table.Cells {
					if v.Int64()%base != 0 {
						return zero, fmt.Errorf("%v is no multiple of %d", v, base)
					}
					x = append(x, v.Int64()/base)
				}
				for _, group := range s.groups {
					x = append(x, sumOver(group, x))
				}
				return q.check(lp.Ints(x...))
			}, err
		},
		programs: func() []*program { return []*program{q} },
	}
}

// audit publishes the cells from threshold up, and asks for the least and the greatest
// value of the others. A peer solves two programs for each, and the cost of the job is
// the sum of the least values less that of the greatest.
func (s *survey) audit(threshold int64) job {
	s.Min, s.Max = lp.Ints(s.cells...), lp.Ints(s.cells...)
	var hidden []int
	for cell, v := range s.cells {
		if v < threshold {
			hidden, s.Min[cell], s.Max[cell] = append(hidden, cell), nil, nil
		}
	}
	return job{
		solve: func(ctx context.Context) (func() (num.Int, error), error) {
			lo, hi, err := multiway.Bounds(ctx, s.Problem)
			sum := func(t *multiway.Table) num.Int { return num.Sum(num.Vector(t.Cells, len(t.Cells), zero)) }
			return func() (num.Int, error) { return sum(lo).Sub(sum(hi)), nil }, err
		},
		programs: func() (all []*program) {
			plain := s.program()
			for _, cell := range hidden {
				for _, sign := range []int{1, -1} {
					q := &program{columns: slices.Clone(plain.columns), rows: plain.rows}
					q.columns[cell].cost = num.Of(sign)
					all = append(all, q)
				}
			}
			return all
		},
	}
}
