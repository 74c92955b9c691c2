package shapes

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/unimod/unimod/table/multiway"
)

// A grid is the axes of a multiway table, which are named a, b, c and so on, and its margins.
type grid struct {
	axes    []multiway.Axis
	sides   []int
	cells   int
	margins [][]string
}

const fewestAxes, mostAxes, mostMargins = 2, 7, 6

// grid draws at least one margin, none twice, and none with all the axes.
func (s *source) grid() grid {
	n := min(pick(s, fewestAxes, 3, 3, 3, 4, 4, 5, 6, mostAxes), bits.Len(uint(s.cells)))
	g := grid{sides: s.sides(n), cells: 1}
	for a, side := range g.sides {
		axis := multiway.Axis{Name: string(rune('a' + a))}
		for level := range side {
			axis.Levels = append(axis.Levels, strconv.Itoa(level))
		}
		g.axes, g.cells = append(g.axes, axis), g.cells*side
	}
	for _, set := range s.marginSets(n) {
		names := []string{}
		for _, a := range s.Perm(n) {
			if set>>a&1 == 1 {
				names = append(names, g.axes[a].Name)
			}
		}
		g.margins = append(g.margins, names)
	}
	return g
}

// marginSets returns the margins of a table with n axes, each with a bit for every axis that it keeps.
func (s *source) marginSets(n int) []uint {
	var sets []uint
	all := uint(1)<<n - 1
	switch s.IntN(4) {
	case 0: // all of one order
		order := min(pick(s, 1, 2, 2, n-1), n-1)
		for set := range all {
			if bits.OnesCount(set) == order {
				sets = append(sets, set)
			}
		}
	case 1: // a census: each trait by zone, and the traits together
		sets = append(sets, all&^1)
		for a := 1; a < n; a++ {
			sets = append(sets, (1|1<<a)%all) // of two axes, the grand total
		}
	default:
		sets = several(s.between(2, mostMargins), func() uint { return s.UintN(all) })
	}
	slices.Sort(sets)
	return slices.Compact(sets)
}

func (g grid) String() string { return fmt.Sprintf("sides %v, margins %v", g.sides, g.margins) }

// entries returns for each cell the entry of a margin that it adds to, and how many there are.
func (g grid) entries(margin []string) (of []int, n int) {
	of, n = make([]int, g.cells), 1
	for _, name := range margin {
		a, stride := slices.IndexFunc(g.axes, func(axis multiway.Axis) bool { return axis.Name == name }), 1
		for _, side := range g.sides[a+1:] {
			stride *= side
		}
		for cell := range of {
			of[cell] = of[cell]*g.sides[a] + cell/stride%g.sides[a]
		}
		n *= g.sides[a]
	}
	return of, n
}

// sums returns a margin of a table.
func (g grid) sums(margin []string, cells []*big.Int) []*big.Int {
	of, n := g.entries(margin)
	sums := several(n, func() *big.Int { return new(big.Int) })
	for cell, v := range cells {
		sums[of[cell]].Add(sums[of[cell]], v)
	}
	return sums
}

// shuffled returns the axes in another order, and for each cell there its index in g.
func (g grid) shuffled(s *source) (axes []multiway.Axis, order []int) {
	axes = permuted(g.axes, s.Perm(len(g.axes)))
	var names []string
	for _, axis := range axes {
		names = append(names, axis.Name)
	}
	to, _ := g.entries(names)
	order = make([]int, g.cells)
	for cell := range to {
		order[to[cell]] = cell
	}
	return axes, order
}
