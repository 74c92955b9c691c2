package configuration

// Bricks can stand in for each other, so a branch on one of them, or on one column, hardly moves
// a bound. A branch on how many bricks make some choice does (Vanderbeck and Wolsey, 1996).

import (
	"slices"

	"github.com/unimod/unimod/internal/num"
)

// sumsOverCells returns the sums to branch on in a compressed program. There is one for each coordinate
// with just two values: over the cells of each type, and over those of each shape.
func (s *solver) sumsOverCells(cells []cell) (sums []vector) {
	type key struct {
		*shape
		typ, coordinate int // typ is -1 for all of that shape
	}
	place, first := map[key]int{}, 0
	for _, c := range cells {
		set := s.sets[c.typ]
		for j := range set.dim() {
			s.meter.Spend(40)
			if !set.max[j].Sub(set.min[j]).Eq(num.One) {
				continue
			}
			for _, k := range [...]key{{set.shape, -1, j}, {set.shape, c.typ, j}} {
				if _, known := place[k]; !known {
					place[k], sums = len(sums), append(sums, nil)
				}
				sums[place[k]].Append(first+j, num.One)
			}
		}
		first += set.dim() + 1
	}
	return slices.DeleteFunc(sums, func(sum vector) bool { return len(sum) == 1 })
}
