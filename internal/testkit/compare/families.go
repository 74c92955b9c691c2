package compare

import (
	"fmt"
	"math/rand/v2"
)

// A family is a textbook model with random costs. Every case of it has a solution.
type family struct {
	name     string // with a verb for each of the sizes
	generate func(r *rand.Rand, size []int) job

	// The tiny size is for tests, and the others are measured.
	tiny, small, large []int
}

var families = []family{
	{
		"makespan: %d machines of %d kinds, %d types of up to %d jobs",
		func(r *rand.Rand, n []int) job { return makespan(r, n[0], n[1], n[2], n[3]) },
		[]int{3, 2, 3, 4}, []int{8, 4, 8, 40}, []int{30, 5, 15, 1000},
	}, {
		"deadline: %d kinds of machine, %d of job, from %d machines a kind",
		func(r *rand.Rand, n []int) job { return deadline(r, n[0], n[1], n[2]) },
		[]int{2, 4, 2}, []int{3, 10, 10}, []int{8, 25, 100_000},
	}, {
		"lot sizing: %d items, %d periods",
		func(r *rand.Rand, n []int) job { return lotSizing(r, n[0], n[1]) },
		[]int{2, 3}, []int{10, 8}, []int{60, 12},
	}, {
		"roster: %d days, %d types of up to %d staff",
		func(r *rand.Rand, n []int) job { return roster(r, n[0], n[1], n[2]) },
		[]int{7, 3, 3}, []int{7, 6, 8}, []int{14, 12, 10},
	}, {
		"unit commitment: %d periods, %d types of up to %d units",
		func(r *rand.Rand, n []int) job { return commitment(r, n[0], n[1], n[2]) },
		[]int{4, 2, 2}, []int{8, 4, 4}, []int{24, 8, 8},
	}, {
		"closest string: %d strings, %d letters, length %d",
		func(r *rand.Rand, n []int) job { return closestString(r, n[0], n[1], n[2]) },
		[]int{3, 3, 20}, []int{6, 4, 10_000}, []int{10, 2, 500},
	}, {
		"bribery: %d candidates, %d types of up to %d voters",
		func(r *rand.Rand, n []int) job { return bribery(r, n[0], n[1], n[2]) },
		[]int{3, 5, 4}, []int{4, 100, 100}, []int{5, 500, 10_000},
	}, {
		"vector packing: %d dimensions, %d types of up to %d items",
		func(r *rand.Rand, n []int) job { return vectorPacking(r, n[0], n[1], n[2]) },
		[]int{2, 4, 9}, []int{2, 20, 50}, []int{3, 40, 1000},
	}, {
		"mixed bins: %d kinds, %d types of up to %d items",
		func(r *rand.Rand, n []int) job { return mixedBins(r, n[0], n[1], n[2]) },
		[]int{2, 4, 4}, []int{3, 15, 20}, []int{6, 50, 200},
	}, {
		"grid flow: side %d, %d goods",
		func(r *rand.Rand, n []int) job { return gridFlow(r, n[0], n[1]) },
		[]int{3, 6}, []int{6, 25}, []int{12, 60},
	}, {
		"facility location: %d sites, %d customers",
		func(r *rand.Rand, n []int) job { return facilities(r, n[0], n[1]) },
		[]int{3, 6}, []int{10, 30}, []int{20, 60},
	}, {
		"fixed charges: %d suppliers, %d customers",
		func(r *rand.Rand, n []int) job { return fixedCharges(r, n[0], n[1]) },
		[]int{2, 4}, []int{5, 30}, []int{10, 200},
	}, {
		"generalised assignment: %d agents, %d types of up to %d jobs",
		func(r *rand.Rand, n []int) job { return agents(r, n[0], n[1], n[2]) },
		[]int{3, 5, 3}, []int{5, 40, 4}, []int{10, 60, 10},
	}, {
		"axial assignment: side %d",
		func(r *rand.Rand, n []int) job { return axial(r, n[0]) },
		[]int{4}, []int{12}, []int{30},
	}, {
		"planar assignment: side %d",
		func(r *rand.Rand, n []int) job { return planar(r, n[0]) },
		[]int{4}, []int{7}, []int{10},
	}, {
		"dense table: side %d, %d layers",
		func(r *rand.Rand, n []int) job { return denseTable(r, n[0], n[1]) },
		[]int{3, 3}, []int{12, 6}, []int{12, 100},
	}, {
		"table with zeros: side %d, %d layers",
		func(r *rand.Rand, n []int) job { return tableWithZeros(r, n[0], n[1]) },
		[]int{4, 6}, []int{8, 40}, []int{15, 60},
	}, {
		"equitable colouring: %d types of vertex, %d groups of %d colours or more",
		func(r *rand.Rand, n []int) job { return colouring(r, n[0], n[1], n[2]) },
		[]int{4, 2, 2}, []int{8, 3, 3}, []int{16, 4, 6},
	}, {
		"convex costs: %d groups, %d places, %d steps",
		func(r *rand.Rand, n []int) job { return convex(r, n[0], n[1], n[2]) },
		[]int{4, 3, 4}, []int{100, 5, 20}, []int{500, 8, 40},
	},
}

// at returns the case of the given size.
func (f family) at(size []int) recipe {
	var sizes []any
	for _, n := range size {
		sizes = append(sizes, n)
	}
	return recipe{fmt.Sprintf(f.name, sizes...), 0, func(r *rand.Rand) job { return f.generate(r, size) }}
}
