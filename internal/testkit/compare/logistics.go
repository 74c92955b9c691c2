package compare

import (
	"math"
	"math/rand/v2"
)

// gridFlow routes goods between random corners of a square grid of streets, whose capacities they
// share. What does not fit goes directly, at a high price. A brick is the flow of one good.
func gridFlow(random *rand.Rand, side, goods int) job {
	type street struct{ from, to, toll int }
	var streets []street
	connect := func(u, v int) {
		streets = append(streets, street{u, v, uniform(random, 1, 20)}, street{v, u, uniform(random, 1, 20)})
	}
	for u := range side * side {
		if u%side > 0 {
			connect(u-1, u)
		}
		if u >= side {
			connect(u-side, u)
		}
	}
	m := &model{unimodular: true}
	traffic := m.link(atMost, uniforms(random, len(streets), 5, 15)...)
	for range goods {
		good, ends, supply := m.bricks(1), distinct(random, 2, 0, side*side-1), make([]int, side*side)
		supply[ends[0]] = uniform(random, 1, 10)
		supply[ends[1]] = -supply[ends[0]]
		for _, v := range supply {
			good.require(exactly(v))
		}
		arc := func(from, to, cost int) variable {
			flow := good.amount(cost)
			good.rows[from].add(1, flow)
			good.rows[to].add(-1, flow)
			return flow
		}
		for i, s := range streets {
			traffic[i].add(1, arc(s.from, s.to, s.toll+uniform(random, 0, 5)))
		}
		arc(ends[0], ends[1], 50*side)
	}
	return m.job()
}

// facilities opens sites in a square, and serves each customer from just one of them. A site
// holds two to four times its share of the demand. A brick is a site.
func facilities(random *rand.Rand, sites, customers int) job {
	const mostDemand, rate = 35, 10
	m, demand, homes := new(model), uniforms(random, customers, 5, mostDemand), make([][2]float64, customers)
	for c := range homes {
		homes[c] = [2]float64{random.Float64(), random.Float64()}
	}
	served := m.link(exactly, repeated(1, customers)...)
	for range sites {
		site, x, y := m.bricks(1), random.Float64(), random.Float64()
		open := site.choice(uniform(random, 300, 700))
		load := site.require(atMost(0)).add(-max(mostDemand, uniform(random, 2, 4)*total(demand)/sites), open)
		for c, home := range homes {
			serves := site.choice(int(math.Round(rate * float64(demand[c]) * math.Hypot(home[0]-x, home[1]-y))))
			served[c].add(1, serves)
			load.add(demand[c], serves)
			site.require(atMost(0)).add(1, serves).add(-1, open)
		}
	}
	return m.job()
}

// fixedCharges ships one good, and pays a fee for each route in use. The suppliers have equal
// stocks, which come to 5% more than the demand. A brick is a customer.
func fixedCharges(random *rand.Rand, suppliers, customers int) job {
	m, demand := new(model), uniforms(random, customers, 1, 20)
	stocks := m.link(atMost, repeated(1+105*total(demand)/(100*suppliers), suppliers)...)
	for _, wanted := range demand {
		customer := m.bricks(1)
		received := customer.require(exactly(wanted))
		for _, stock := range stocks {
			shipped, used := customer.amount(uniform(random, 1, 10)), customer.choice(uniform(random, 50, 200))
			stock.add(1, shipped)
			received.add(1, shipped)
			customer.require(atMost(0)).add(1, shipped).add(-wanted, used)
		}
	}
	return m.job()
}
