package compare

import (
	"fmt"
	"math/rand/v2"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/instance"
)

// A recipe generates the job of one case.
type recipe struct {
	name     string
	traits   traits
	generate func(*rand.Rand) job
}

// traits hold by construction, whatever the seed.
type traits uint

const (
	infeasible traits = 1 << iota
	long              // the numbers are too long for floating point
)

var recipes = []recipe{
	// Tables of many types, named by their rows, columns and types.
	dense(5, 6, 3000, 1000),
	priced(4, 4, 3000),
	priced(10, 10, 1000),
	tight(4, 5, 5000, 0),
	tight(10, 10, 2000, 0),
	tight(10, 10, 2000, infeasible),

	{"counts of 10^18, 3x3x5", long, func(r *rand.Rand) job {
		return tableJob(instance.Huge(r, shape(3, 3, 5), num.Of(9), instance.Power(18)))
	}},
	{"counts of 10^100, 4x5x20", long, func(r *rand.Rand) job {
		return tableJob(instance.Huge(r, shape(4, 5, 20), instance.Power(6), instance.Power(100)))
	}},
	{"cells of 10^30, boundary 4x5x50", long, func(r *rand.Rand) job {
		return tableJob(instance.Boundary(r, shape(4, 5, 50), instance.Power(30), false))
	}},

	// A real solution, but no integer one.
	{"parity hole 3x4x120", infeasible, func(r *rand.Rand) job { return tableJob(instance.Parity(r, 2, 20, num.Of(1_000_001))) }},
	{"capped hole, 5x5 layers", infeasible, func(r *rand.Rand) job { return tableJob(instance.Capped(r, 5, 3, instance.Power(6), false)) }},

	// No side is short, so the paper promises nothing.
	dense(20, 20, 20, 100),
	priced(10, 10, 10),
	tight(30, 30, 30, 0),
	tight(20, 20, 20, infeasible),
	{"Latin square 30, 42% erased", 0, func(r *rand.Rand) job { return tableJob(instance.Latin(r, 30, 0.42)) }},
	{"Latin square 20, spoiled", infeasible, func(r *rand.Rand) job { return tableJob(spoiledLatin(r, 20, 0.3)) }},

	// Flows, named by their suppliers, commodities and consumers.
	{"flow 10x5x1000", 0, func(r *rand.Rand) job { return delivery(r, 10, 5, 1000) }},
	{"flow 10x10x2000", 0, func(r *rand.Rand) job { return delivery(r, 10, 10, 2000) }},
	{"flow 20x20x200", 0, func(r *rand.Rand) job { return delivery(r, 20, 20, 200) }},
	{"plain flow 100x1x2000", 0, func(r *rand.Rand) job { return delivery(r, 100, 1, 2000) }},

	{"cutting 30 widths from 200", 0, func(r *rand.Rand) job { return cuttingStock(r, 200, 30, num.One) }},
	{"cutting 100 widths from 1000", 0, func(r *rand.Rand) job { return cuttingStock(r, 1000, 100, num.One) }},
	{"cutting 10 widths from 100, demands of 10^30", long, func(r *rand.Rand) job { return cuttingStock(r, 100, 10, instance.Power(30)) }},

	// Multiway tables, named by their axes.
	{"fitting 300x6x4x3", 0, func(r *rand.Rand) job { return newSurvey(r, 4, "ab ac ad bcd", 300, 6, 4, 3).fit() }},
	{"nearest 200x3x2x2", 0, func(r *rand.Rand) job { return newSurvey(r, 4, "ab ac ad bcd", 200, 3, 2, 2).nearest(r) }},
	{"nearest 100x6x4x3", 0, func(r *rand.Rand) job { return newSurvey(r, 4, "ab ac ad bcd", 100, 6, 4, 3).nearest(r) }},
	{"rounding 100x4x3", 0, func(r *rand.Rand) job { return newSurvey(r, 4, "ab ac bc", 100, 4, 3).round(r, 5) }},
	{"audit 12x5x4", 0, func(r *rand.Rand) job { return newSurvey(r, 12, "ab ac bc", 12, 5, 4).audit(5) }},
}

// lengths are the numbers of layers in the plot.
var lengths = []int{10, 100, 1000, 10_000, 100_000, 1_000_000}

// series returns the case of the plot that has the given number of layers.
func series(layers int) recipe { return dense(3, 3, layers, 20) }

func shape(rows, cols, types int) instance.Shape {
	return instance.Shape{Rows: rows, Cols: cols, Types: types}
}

func dense(rows, cols, types, top int) recipe {
	return recipe{fmt.Sprintf("dense %dx%dx%d", rows, cols, types), 0, func(r *rand.Rand) job {
		return tableJob(instance.Planted(r, shape(rows, cols, types), num.Of(top), 1))
	}}
}

func priced(rows, cols, types int) recipe {
	return recipe{fmt.Sprintf("costs %dx%dx%d", rows, cols, types), 0, func(r *rand.Rand) job {
		return tableJob(instance.WithCosts(r, instance.Planted(r, shape(rows, cols, types), num.Of(20), 1), num.Of(50)))
	}}
}

// tight returns a table on the boundary of what is feasible, or one unit beyond it.
func tight(rows, cols, types int, t traits) recipe {
	name := "boundary"
	if t == infeasible {
		name = "beyond"
	}
	return recipe{fmt.Sprintf("%s %dx%dx%d", name, rows, cols, types), t, func(r *rand.Rand) job {
		return tableJob(instance.Boundary(r, shape(rows, cols, types), num.Of(20), t == infeasible))
	}}
}
