package compare

import (
	"fmt"
	"math/rand/v2"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/instance"
	"github.com/unimod/unimod/table"
)

// A recipe generates the problem of one case.
type recipe struct {
	name     string // with rows, columns and types
	feasible bool   // by construction, whatever the seed
	generate func(*rand.Rand) table.Problem
}

func shape(rows, cols, types int) instance.Shape {
	return instance.Shape{Rows: rows, Cols: cols, Types: types}
}

var recipes = []recipe{
	// Many types of small layers.
	{"dense 5x6x3000", true, func(r *rand.Rand) table.Problem {
		return instance.Planted(r, shape(5, 6, 3000), num.Of(1000), 1)
	}},
	{"sparse 4x5x10000", true, func(r *rand.Rand) table.Problem {
		return instance.Planted(r, shape(4, 5, 10000), num.Of(2), 0.2)
	}},
	{"boundary 4x5x5000", true, func(r *rand.Rand) table.Problem {
		return instance.Boundary(r, shape(4, 5, 5000), num.Of(20), false)
	}},
	{"beyond 4x5x5000", false, func(r *rand.Rand) table.Problem {
		return instance.Boundary(r, shape(4, 5, 5000), num.Of(20), true)
	}},
	{"costs 4x4x3000", true, func(r *rand.Rand) table.Problem {
		return instance.WithCosts(r, instance.Planted(r, shape(4, 4, 3000), num.Of(50), 1), num.Of(50))
	}},

	// Large numbers.
	{"counts of 10^18, 3x3x5", true, func(r *rand.Rand) table.Problem {
		return instance.Huge(r, shape(3, 3, 5), num.Of(9), instance.Power(18))
	}},
	{"counts of 10^100, 4x5x20", true, func(r *rand.Rand) table.Problem {
		return instance.Huge(r, shape(4, 5, 20), instance.Power(6), instance.Power(100))
	}},
	{"cells of 10^30, boundary 4x5x50", true, func(r *rand.Rand) table.Problem {
		return instance.Boundary(r, shape(4, 5, 50), instance.Power(30), false)
	}},

	// A real solution, but no integer one.
	{"parity hole 3x4x120", false, func(r *rand.Rand) table.Problem {
		return instance.Parity(r, 2, 20, num.Of(1_000_001))
	}},
	{"capped hole, 5x5 layers", false, func(r *rand.Rand) table.Problem {
		return instance.Capped(r, 5, 3, instance.Power(6), false)
	}},

	// No side is short, so the paper promises nothing.
	{"dense 20x20x20", true, func(r *rand.Rand) table.Problem {
		return instance.Planted(r, shape(20, 20, 20), num.Of(100), 1)
	}},
	{"boundary 20x20x20", true, func(r *rand.Rand) table.Problem {
		return instance.Boundary(r, shape(20, 20, 20), num.Of(20), false)
	}},
	{"beyond 20x20x20", false, func(r *rand.Rand) table.Problem {
		return instance.Boundary(r, shape(20, 20, 20), num.Of(20), true)
	}},
	{"costs 10x10x10", true, func(r *rand.Rand) table.Problem {
		return instance.WithCosts(r, instance.Planted(r, shape(10, 10, 10), num.Of(20), 1), num.Of(50))
	}},
	{"Latin square 20, 42% erased", true, func(r *rand.Rand) table.Problem {
		return instance.Latin(r, 20, 0.42)
	}},
	{"Latin square 30, 42% erased", true, func(r *rand.Rand) table.Problem {
		return instance.Latin(r, 30, 0.42)
	}},
	{"Latin square 20, spoiled", false, func(r *rand.Rand) table.Problem {
		return spoiledLatin(r, 20, 0.3)
	}},
}

// lengths are the numbers of layers in the plot.
var lengths = []int{10, 100, 1000, 10_000, 100_000, 1_000_000}

// series returns the case of the plot that has the given number of layers.
func series(layers int) recipe {
	return recipe{fmt.Sprintf("dense 3x3x%d", layers), true, func(r *rand.Rand) table.Problem {
		return instance.Planted(r, shape(3, 3, layers), num.Of(20), 1)
	}}
}

// spoiledLatin returns a Latin square that cannot be completed, although its line
// sums agree. Two blanks move to the other corners of their rectangle, such that
// one symbol is all that fits two blanks of a row.
func spoiledLatin(random *rand.Rand, n int, erased float64) table.Problem {
	for {
		p := instance.Latin(random, n, erased)
		blank := func(i, j int) bool { return p.Total[i][j].Sign() > 0 }
		fitting := func(i, j int) (symbols []int) {
			for symbol, t := range p.Types {
				if t.RowSums[i].Sign() > 0 && t.ColSums[j].Sign() > 0 {
					symbols = append(symbols, symbol)
				}
			}
			return symbols
		}
		for range n * n * n * n {
			row, other, from, to, rival := random.IntN(n), random.IntN(n), random.IntN(n), random.IntN(n), random.IntN(n)
			movable := blank(row, from) && !blank(row, to) && blank(other, to) && !blank(other, from)
			if !movable || rival == from || !blank(row, rival) {
				continue
			}
			if a, b := fitting(row, to), fitting(row, rival); len(a) == 1 && len(b) == 1 && a[0] == b[0] {
				for _, i := range []int{row, other} {
					p.Total[i][from], p.Total[i][to] = p.Total[i][to], p.Total[i][from]
				}
				return p
			}
		}
	}
}
