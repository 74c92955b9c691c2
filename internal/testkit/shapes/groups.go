package shapes

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/unimod/unimod/table/multiway"
)

// withGroups returns a shape whose grids have groupings.
func withGroups(draw func(*source) problem) func(*source) problem {
	return func(s *source) problem {
		s.grouped = true
		return draw(s)
	}
}

// groupedGrid draws axes with nested or crossing groupings, and margins at any of their levels.
// A single axis is a sparse table, whose margins name several of its groupings.
func (s *source) groupedGrid() grid {
	g := newGrid(s.sides(pick(s, 1, 2, 2, 2, 3, 3)))
	for a := range g.axes {
		if len(g.axes) == 1 {
			s.addGroups(&g.axes[a], s.between(3, 8), false)
		} else {
			s.addGroups(&g.axes[a], s.between(0, 2), s.chance(0.75))
		}
	}
	for range s.between(2, 2*mostMargins) {
		names := []string{}
		for _, a := range permuted(g.axes, s.Perm(len(g.axes))) {
			choices := []string{a.Name}
			for _, group := range a.Groups {
				choices = append(choices, group.Name)
			}
			if len(g.axes) == 1 {
				names = permuted(choices[1:], s.Perm(len(a.Groups))[:s.between(1, 2)])
			} else if s.chance(0.6) {
				names = append(names, pick(s, choices...))
			}
		}
		g.margins = append(g.margins, names)
	}
	return g
}

// addGroups gives an axis so many groupings of uneven sizes. If they are nested, each groups the one before.
func (s *source) addGroups(a *multiway.Axis, groupings int, nested bool) {
	finer := a.Levels
	for i := range groupings {
		groups, of := s.between(2, 8), map[string]string{}
		if nested {
			groups = 1 + len(slices.Compact(slices.Sorted(slices.Values(finer))))/groups
		}
		labels := make([]string, len(finer))
		for level, label := range finer {
			if of[label] == "" {
				of[label] = strconv.Itoa(min(s.IntN(groups), s.IntN(groups)))
			}
			labels[level] = of[label]
		}
		a.Groups = append(a.Groups, multiway.Grouping{Name: a.Name + strconv.Itoa(i), Of: labels})
		if nested {
			finer = labels
		}
	}
}

// drawSumBounds asks for the ranges of the sums of a margin that is left out. A solve confirms one end of one.
func drawSumBounds(s *source) problem {
	s.mostCost = zero
	g := s.groupedGrid()
	hidden := g.margins[len(g.margins)-1]
	g.margins = g.margins[:len(g.margins)-1]
	p, cells := plantMultiway(s, g)
	bounds := func(ctx context.Context) (answer, error) {
		lo, hi, err := multiway.SumBounds(ctx, p, hidden)
		if err != nil {
			return unsolved(err)
		}
		return hasRanges(lo.Cells, hi.Cells), nil
	}
	of, n := g.entries(hidden)
	end, priced := s.IntN(2*n), p
	priced.Cost = permuted(costOfMinimum(end, n), of)
	q, constant := disguiseMultiway(s, g, priced)
	return problem{fmt.Sprintf("%v, sums by %v", g, hidden), hasCells(g.sums(hidden, cells)), []statement{
		{"as drawn", bounds}, solveMultiway("one end by Solve", q, nil).plusCost(constant).asMinimum(end),
	}}
}

// drawHouseholds asks for households by zone and kind, with controls on their persons at any level
// of the zones. The other form has the axes swapped, and a margin for each class of persons.
func drawHouseholds(s *source) problem {
	g := newGrid(s.sides(2))
	s.addGroups(&g.axes[0], 2, true)
	g.margins = [][]string{{"a"}}
	p, cells := plantMultiway(s, g)
	p.Cost = several(g.cells, s.cost)
	q, cost, kinds := p, dot(p.Cost, cells), g.axes[1]
	q.Margins = slices.Clone(p.Margins)
	for range s.between(1, 3) {
		level, classes, most := pick(s, "a", "a", "a0", "a1"), newGrid([]int{s.between(1, 5)}).axes[0], pick(s, 1, 3, 9)
		classes.Name = "class"
		weights := several(len(classes.Levels), func() []*big.Int {
			return several(len(kinds.Levels), func() *big.Int { return integer(s.IntN(2) * s.between(1, most)) })
		})
		control := multiway.Margin{Axes: []string{"class", level}, Penalty: pick(s, nil, one, integer(1000))}
		control.Weight = &multiway.Table{Axes: []multiway.Axis{classes, kinds}, Cells: slices.Concat(weights...)}
		for _, w := range weights {
			persons := make([]*big.Int, g.cells)
			for cell, v := range cells {
				persons[cell] = mul(v, w[cell%len(w)])
			}
			sums := g.sums([]string{level}, persons)
			for i := 0; i < len(sums) && control.Penalty != nil; i++ {
				miss := s.slack()
				sums[i], cost = add(sums[i], miss), add(cost, mul(miss, control.Penalty))
			}
			control.Min, control.Max = append(control.Min, sums...), append(control.Max, sums...)
			q.Margins = append(q.Margins, multiway.Margin{
				Axes: []string{level}, Min: sums, Max: sums, Penalty: control.Penalty,
				Weight: &multiway.Table{Axes: []multiway.Axis{kinds}, Cells: w},
			})
		}
		p.Margins, g.margins = append(p.Margins, control), append(g.margins, control.Axes)
	}
	axes, order := g.shuffled(s)
	q.Axes, q.Min, q.Max, q.Cost = axes, permuted(p.Min, order), permuted(p.Max, order), permuted(p.Cost, order)
	return problem{g.String(), costsAtMost(rational(cost)), []statement{
		solveMultiway("as drawn", p, s.gap), solveMultiway("class by class", q, s.gap),
	}}
}
