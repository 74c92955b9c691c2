package compare

import (
	"math/rand/v2"
	"slices"
)

// A twinGraph has many vertices of each of a few types. Two vertices are adjacent if their types are.
type twinGraph struct {
	adjacent [][]bool
	limits   []int // the most vertices of each type that one colour may take
}

// colouring colours a twinGraph equitably: two colours differ by at most one vertex. A colour pays
// for each type that it takes. A brick is a colour, and the colours come in groups with the same fees.
// There must be at least four types.
func colouring(random *rand.Rand, types, groups, fewestColours int) job {
	const density, quarters = 0.4, 4
	share := 3 * types / groups
	g := twinGraph{adjacent: make([][]bool, types)}
	for v := range types {
		g.adjacent[v], g.limits = make([]bool, types), append(g.limits, 1+(1+v%quarters)*share/quarters)
		for u := range v {
			g.adjacent[v][u] = random.Float64() < density
			g.adjacent[u][v] = g.adjacent[v][u]
		}
	}
	colours, vertices := uniforms(random, groups, fewestColours, 2*fewestColours), make([]int, types)
	for range total(colours) {
		for _, v := range g.colourClass(random, share+random.IntN(2)) {
			vertices[v]++
		}
	}

	m := new(model)
	coloured := m.link(exactly, vertices...)
	for _, count := range colours {
		colour := m.bricks(count)
		size := colour.require(between(share, share+1))
		var takes []variable
		for v, limit := range g.limits {
			members := colour.amount(0)
			takes = append(takes, colour.choice(uniform(random, 1, 30)))
			size.add(1, members)
			coloured[v].add(1, members)
			colour.require(atMost(0)).add(1, members).add(-limit, takes[v])
			for u := range v {
				if g.adjacent[v][u] {
					colour.require(atMost(1)).add(1, takes[u], takes[v])
				}
			}
		}
	}
	return m.job()
}

// colourClass returns the types of so many random vertices that one colour may take.
// It tries again until it finds them, so some type must have a limit of size or more.
func (g twinGraph) colourClass(random *rand.Rand, size int) (class []int) {
	for len(class) < size {
		class = nil
		for _, v := range random.Perm(len(g.limits)) {
			if !slices.ContainsFunc(class, func(u int) bool { return g.adjacent[v][u] }) {
				class = append(class, repeated(v, g.limits[v])...)
			}
		}
	}
	random.Shuffle(len(class), func(i, j int) { class[i], class[j] = class[j], class[i] })
	return class[:size]
}
