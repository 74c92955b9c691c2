package compare

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/tu"
)

// A binKind is count bins. Each costs a fee if it is used, and holds items up to its capacity.
type binKind struct {
	count, capacity, fee int
	sizes, costs         []int // by type of item
}

// deadline has machines of a few kinds do all jobs within a day, at the least cost of
// energy. A faster run takes more of it. The jobs are those of some random full days.
func deadline(random *rand.Rand, kinds, types, fewestMachines int) job {
	const day, mostPlans = 300, 40
	bins, jobs := make([]binKind, kinds), make([]int, types)
	for k := range bins {
		b := binKind{count: uniform(random, fewestMachines, 2*fewestMachines), capacity: day, sizes: uniforms(random, types, 20, 100)}
		for _, time := range b.sizes {
			b.costs = append(b.costs, uniform(random, 120, 140)-time)
		}
		plans := min(b.count, mostPlans)
		for range plans {
			left := day
			for _, j := range uniforms(random, types, 0, types-1) {
				if b.sizes[j] <= left {
					left, jobs[j] = left-b.sizes[j], jobs[j]+b.count/plans
				}
			}
		}
		bins[k] = b
	}
	return packing(bins, jobs)
}

// mixedBins packs items into bins of several sizes, whose fees are a little above their
// capacities. Together the bins would hold the items twice over.
func mixedBins(random *rand.Rand, kinds, types, mostItems int) job {
	sizes, items := distinct(random, types, 20, 149), uniforms(random, types, 1, mostItems)
	var bins []binKind
	for _, capacity := range distinct(random, kinds, 150, 299) {
		count := 1 + 2*weighted(sizes, items)/(kinds*capacity)
		bins = append(bins, binKind{count, capacity, capacity + uniform(random, 0, 40), sizes, make([]int, types)})
	}
	return packing(bins, items)
}

// packing makes each bin a brick. The peers get an arc-flow model, since bins are too many to list.
func packing(bins []binKind, items []int) job {
	m := new(model)
	packed := m.link(exactly, items...)
	for _, b := range bins {
		bin := m.bricks(b.count)
		load := bin.require(atMost(b.capacity))
		if b.fee > 0 {
			load.add(-b.capacity, bin.choice(b.fee)).most = zero
		}
		for j, size := range b.sizes {
			held := bin.amount(b.costs[j])
			load.add(size, held)
			packed[j].add(1, held)
		}
	}
	j := m.job()
	j.programs = func() []*program {
		q, carrying, demand := new(program), make([][]int, len(items)), exact(items)
		for _, b := range bins {
			arcs, first := q.paths(b, demand)
			q.require(first, nil, "<=", num.Of(b.count))
			for i := range items {
				carrying[i] = append(carrying[i], arcs[i]...)
			}
		}
		for i, arcs := range carrying {
			q.require(arcs, nil, "=", demand[i])
		}
		return []*program{q}
	}
	return j
}

// vectorPacking packs items that have several sizes, such as weight and volume, into the fewest
// bins. Few items fit in one, so the peers get a variable for each way to fill it.
func vectorPacking(random *rand.Rand, dimensions, types, mostItems int) job {
	const capacity = 1000
	sizes := make([][]int, dimensions)
	for d := range sizes {
		sizes[d] = uniforms(random, types, capacity/10, capacity/2)
	}
	items := uniforms(random, types, 1, mostItems)
	fits := func(bin []int) bool {
		return !slices.ContainsFunc(sizes, func(s []int) bool { return weighted(s, bin) > capacity })
	}
	p := monoid.Problem{
		Set:    tu.Polyhedron{A: sizes, RowMax: bigs(repeated(capacity, dimensions)), Min: bigs(repeated(0, types))},
		Target: bigs(items),
	}
	return job{
		solve: func(ctx context.Context) (func() (num.Int, error), error) {
			terms, err := monoid.DecomposeAny(ctx, p)
			return func() (num.Int, error) { return countBins(terms, sizes, capacity, exact(items)) }, err
		},
		programs: func() []*program { return []*program{patternProgram(items, fits)} },
	}
}

// countBins returns the number of bins, or an error unless they hold just the demand, and
// keep to their capacity in each row of sizes.
func countBins(patterns []monoid.Term, sizes [][]int, capacity int, demand []num.Int) (bins num.Int, err error) {
	held := make([]num.Int, len(demand))
	for _, t := range patterns {
		count, items := num.FromBig(t.Count), num.Vector(t.Point, len(held), zero)
		overflows := func(row []int) bool { return num.Of(capacity).Less(num.Dot(exact(row), items)) }
		if count.Sign() <= 0 || slices.ContainsFunc(sizes, overflows) || slices.ContainsFunc(items, func(n num.Int) bool { return n.Sign() < 0 }) {
			return bins, fmt.Errorf("%v is no way to fill bins", t)
		}
		num.AddMul(held, count, items)
		bins = bins.Add(count)
	}
	if !slices.EqualFunc(held, demand, num.Int.Eq) {
		return bins, fmt.Errorf("the patterns give %v, not %v", held, demand)
	}
	return bins, nil
}

// patternProgram returns the program that covers the items with the fewest full bins.
func patternProgram(items []int, fits func([]int) bool) *program {
	q, bin := new(program), make([]int, len(items))
	for _, n := range items {
		q.rows = append(q.rows, row{relation: ">=", rhs: num.Of(n)})
	}
	var fill func(from int) // lists the full bins that add items of this type and later ones
	fill = func(from int) {
		full := true
		for i := range bin {
			if bin[i]++; fits(bin) {
				if full = false; i >= from {
					fill(i)
				}
			}
			bin[i]--
		}
		if !full {
			return
		}
		pattern := q.variable(zero, num.Inf, num.One)
		for i, n := range bin {
			if n > 0 {
				q.rows[i].terms.Append(pattern, n)
			}
		}
	}
	fill(0)
	return q
}
