package compare

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/flow"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/lp"
)

// flowJob takes a problem with Surplus, single consumers, and no Max or joint Capacity.
func flowJob(p flow.Problem) job {
	return job{
		solve: func(ctx context.Context) (func() (num.Int, error), error) {
			s, err := flow.Solve(ctx, p)
			return func() (num.Int, error) { return num.FromBig(s.Cost), flow.Verify(p, s) }, err
		},
		programs: func() []*program {
			q, suppliers, goods := new(program), len(p.Supply), len(p.Supply[0])
			for k, c := range p.Consumers {
				first := k * suppliers * goods
				for _, cost := range slices.Concat(c.Cost...) {
					q.variable(zero, num.Inf, num.FromBig(cost))
				}
				for g, demand := range c.Demand {
					q.require(line(first+g, goods, suppliers), nil, "=", num.FromBig(demand))
				}
				for s, capacity := range c.Capacity {
					q.require(line(first+s*goods, 1, goods), nil, "<=", num.FromBig(capacity))
				}
			}
			for at, supply := range slices.Concat(p.Supply...) {
				q.require(line(at, suppliers*goods, len(p.Consumers)), nil, "<=", num.FromBig(supply))
			}
			return []*program{q}
		},
	}
}

// delivery returns a flow between random places in a square. A unit costs its supplier's
// price, plus the distance times a rate for its commodity. A random plan is planted, and
// the stocks are a twentieth more than it ships. With several commodities, a link carries
// a third of a consumer's demand, or what the plan needs.
func delivery(random *rand.Rand, suppliers, goods, consumers int) job {
	type place struct{ x, y float64 }
	matrix := func(value func(s, g int) int64) (m [][]int64) {
		for s := range suppliers {
			m = append(m, make([]int64, goods))
			for g := range goods {
				m[s][g] = value(s, g)
			}
		}
		return m
	}
	sites, rate := make([]place, suppliers), make([]float64, goods)
	for s := range sites {
		sites[s] = place{random.Float64(), random.Float64()}
	}
	for g := range rate {
		rate[g] = 100 + 700*random.Float64()
	}
	price, shipped := matrix(func(_, _ int) int64 { return random.Int64N(150) }), matrix(func(_, _ int) int64 { return 0 })

	p := flow.Problem{Surplus: true}
	for range consumers {
		home, demand, load, total := place{random.Float64(), random.Float64()}, make([]int64, goods), make([]int64, suppliers), int64(0)
		for g := range demand {
			s, amount := random.IntN(suppliers), 1+random.Int64N(24)
			demand[g], total = amount, total+amount
			load[s] += amount
			shipped[s][g] += amount
		}
		c := flow.Consumer{Demand: lp.Ints(demand...), Cost: lp.Matrix(matrix(func(s, g int) int64 {
			return price[s][g] + int64(rate[g]*math.Hypot(home.x-sites[s].x, home.y-sites[s].y))
		}))}
		if goods > 1 {
			for _, planned := range load {
				c.Capacity = append(c.Capacity, big.NewInt(max(planned, total/3)))
			}
		}
		p.Consumers = append(p.Consumers, c)
	}
	p.Supply = lp.Matrix(matrix(func(s, g int) int64 { return shipped[s][g] * 21 / 20 }))
	return flowJob(p)
}
