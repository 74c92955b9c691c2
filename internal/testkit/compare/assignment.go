package compare

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/table/multiway"
)

// agents is the generalised assignment problem, with several jobs of each type. An agent has time
// for four fifths of an even share, or for the jobs at which it is quickest. A brick is an agent.
func agents(random *rand.Rand, n, types, mostJobs int) job {
	m, jobs, times := new(model), uniforms(random, types, 1, mostJobs), make([][]int, n)
	for a := range times {
		times[a] = uniforms(random, types, 5, 25)
	}
	planted := make([]int, n)
	for j, count := range jobs {
		quickest := slices.MinFunc(random.Perm(n), func(a, b int) int { return times[a][j] - times[b][j] })
		planted[quickest] += count * times[quickest][j]
	}
	done := m.link(exactly, jobs...)
	for a, time := range times {
		agent := m.bricks(1)
		load := agent.require(atMost(max(planted[a], 4*weighted(time, jobs)/(5*n))))
		for j, count := range jobs {
			taken := agent.upTo(count, uniform(random, 10, 50))
			load.add(time[j], taken)
			done[j].add(1, taken)
		}
	}
	return m.job()
}

// axial picks the n cheapest cells of a cube, of which no two share a level on any axis.
func axial(random *rand.Rand, n int) job {
	cube := newSurvey(random, 0, "a b c", n, n, n)
	for k := range cube.Margins {
		cube.Margins[k].Min, cube.Margins[k].Max = bigs(repeated(1, n)), bigs(repeated(1, n))
	}
	cube.Cost = bigs(uniforms(random, n*n*n, 0, 100))
	return job{
		solve: func(ctx context.Context) (func() (num.Int, error), error) {
			s, err := multiway.Solve(ctx, cube.Problem)
			return func() (num.Int, error) { return num.FromBig(s.Cost.Num()), multiway.Verify(cube.Problem, s) }, err
		},
		programs: func() []*program {
			q := new(program)
			for _, cost := range cube.Cost {
				q.variable(zero, num.One, num.FromBig(cost))
			}
			for _, plane := range cube.groups {
				q.require(plane, nil, "=", num.One)
			}
			return []*program{q}
		},
	}
}

// convex spreads groups over places of equal size. A group pays a weight times the square of how
// far it misses a target in each place, which is stated as steps of one unit. A brick is a group.
func convex(random *rand.Rand, groups, places, steps int) job {
	m, sizes := &model{unimodular: true}, uniforms(random, groups, places, places*steps/2)
	filled := m.link(atMost, repeated(1+total(sizes)/places, places)...)
	for _, size := range sizes {
		group := m.bricks(1)
		placed := group.require(exactly(size))
		for _, place := range filled {
			weight, target := uniform(random, 1, 9), uniform(random, 0, steps)
			penalty := func(x int) int { return weight * (x - target) * (x - target) }
			for x := range steps {
				step := group.choice(penalty(x+1) - penalty(x))
				placed.add(1, step)
				place.add(1, step)
			}
		}
	}
	return m.job()
}
