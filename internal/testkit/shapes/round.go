package shapes

import (
	"context"
	"fmt"
	"math/big"

	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table/multiway"
)

// A rounding asks to round the cells and the margins of a grid to multiples of base.
type rounding struct {
	grid
	values []*big.Int
	base   int
}

func drawRounding(s *source) problem {
	r := rounding{grid: s.grid(), base: pick(s, 2, 3, 5, 5, 10, 1000)}
	planted := plus(zeros(r.cells), integer(r.base), several(r.cells, s.value))
	r.values = r.blur(s, planted)
	cost, err := r.distance(planted)
	if err != nil {
		panic(err)
	}
	round := func(ctx context.Context) (answer, error) {
		found, err := certify(ctx, func(proof nfold.Option) (*multiway.Solution, error) {
			return multiway.Round(ctx, &multiway.Table{Axes: r.axes, Cells: r.values}, integer(r.base), r.margins, nfold.WithGap(s.gap), proof)
		})
		if found == nil {
			return unsolved(err)
		}
		if cost, fault := r.distance(found.Table.Cells); fault != nil {
			return answer{}, fault
		} else if found.Cost.Cmp(rational(cost)) != 0 {
			return answer{}, fmt.Errorf("the rounding costs %v, not %v", cost, found.Cost)
		}
		return solved(found.Cost, found.Bound, s.gap, err)
	}
	p, constant := r.asChoices()
	return problem{fmt.Sprintf("%v, base %d", r.grid, r.base), costsAtMost(rational(cost)), []statement{
		{"as drawn", round}, solveMultiway("as a table of choices", p, s.gap).plusCost(constant),
	}}
}

// blur moves the cells in turn, each by as much as leaves it and its sums less than base from where they were.
func (r rounding) blur(s *source, planted []*big.Int) []*big.Int {
	entry, moved := make([][]int, len(r.margins)), make([][]int, len(r.margins))
	for k, margin := range r.margins {
		of, n := r.entries(margin)
		entry[k], moved[k] = of, make([]int, n)
	}
	values, reach := make([]*big.Int, r.cells), r.base-1
	for _, cell := range s.Perm(r.cells) {
		least, most := -reach*planted[cell].Sign(), reach
		for k := range moved {
			least, most = max(least, -reach-moved[k][entry[k][cell]]), min(most, reach-moved[k][entry[k][cell]])
		}
		step := s.between(least, most)
		for k := range moved {
			moved[k][entry[k][cell]] += step
		}
		values[cell] = add(planted[cell], integer(step))
	}
	return values
}

// distance returns the cost of a rounding, or an error if it is none.
func (r rounding) distance(rounded []*big.Int) (*big.Int, error) {
	before, after := append([]*big.Int{}, r.values...), append([]*big.Int{}, rounded...)
	for _, margin := range r.margins {
		before, after = append(before, r.sums(margin, r.values)...), append(after, r.sums(margin, rounded)...)
	}
	total, base := new(big.Int), integer(r.base)
	for i, step := range plus(after, neg(one), before) {
		if step.CmpAbs(base) >= 0 || new(big.Int).Mod(after[i], base).Sign() != 0 {
			return nil, fmt.Errorf("%v is no rounding of %v to base %v", after[i], before[i], base)
		}
		total.Add(total, step.Abs(step))
	}
	return total, nil
}

// asChoices states the rounding in units of base, and returns what to add to the cost there.
// A cell or a sum takes one of two neighbouring values, so its distance is linear.
func (r rounding) asChoices() (p multiway.Problem, constant *big.Int) {
	constant = zero
	choices := func(values []*big.Int) (down, up, slope []*big.Int) {
		for _, v := range values {
			floor, rest := new(big.Int).DivMod(v, integer(r.base), new(big.Int))
			rise := sub(integer(r.base), add(rest, rest))
			down, up, slope = append(down, floor), append(up, add(floor, integer(rest.Sign()))), append(slope, rise)
			constant = add(constant, sub(rest, mul(rise, floor)))
		}
		return down, up, slope
	}
	p.Axes = r.axes
	p.Min, p.Max, p.Cost = choices(r.values)
	for _, margin := range r.margins {
		down, up, slope := choices(r.sums(margin, r.values))
		of, _ := r.entries(margin)
		p.Margins, p.Cost = append(p.Margins, multiway.Margin{Axes: margin, Min: down, Max: up}), plus(p.Cost, one, permuted(slope, of))
	}
	return p, constant
}
