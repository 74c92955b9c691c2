package shapes

import (
	"context"
	"hash/fnv"
	"math"
	"math/rand/v2"
)

// A shape is a kind of problem.
type shape struct {
	name      string
	mostCells int
	draw      func(*source) problem
}

const fewestCells = 20

// Bounds solves up to two programs a cell, and general matrices are the hardest to search.
// Those shapes stay smaller, so that most of their calls end with an answer to compare.
var shapes = []shape{
	{"table", 20_000, drawTable},
	{"table-edge", 10_000, drawTableOnEdge},
	{"table-bounds", 5_000, drawTableBounds},
	{"flow", 20_000, drawFlow},
	{"nfold", 20_000, nfoldKind{}.draw},
	{"nfold-link", 10_000, nfoldKind{linked: true}.draw},
	{"nfold-any", 3_000, nfoldKind{anyMatrix: true}.draw},
	{"nfold-any-link", 3_000, nfoldKind{linked: true, anyMatrix: true}.draw},
	{"ranged", 10_000, nfoldKind{}.drawRanged},
	{"ranged-own", 10_000, nfoldKind{linked: true}.drawRanged},
	{"ranged-any-own", 3_000, nfoldKind{linked: true, anyMatrix: true}.drawRanged},
	{"multiway", 20_000, drawMultiway},
	{"multiway-near", 10_000, drawNearest},
	{"multiway-bounds", 2_000, drawMultiwayBounds},
	{"round", 10_000, drawRounding},
	{"groups", 20_000, withGroups(drawMultiway)},
	{"groups-near", 10_000, withGroups(drawNearest)},
	{"groups-bounds", 2_000, drawSumBounds},
	{"groups-round", 10_000, withGroups(drawRounding)},
	{"households", 10_000, drawHouseholds},
	{"monoid", 20_000, drawMonoid},
	{"monoid-any", 200, drawPacking},
	{"tu", 20_000, drawSplit},
	{"lp", 10_000, drawLinear},
}

// A problem is one question in several forms, with what is known of its answer.
type problem struct {
	about      string // its size and traits, for a report
	planted    answer
	statements []statement // the first is the problem as drawn
}

// A statement is one form of a problem. Its call verifies what the library returns, and
// gives it in the terms of the first form. An error from it is a fault of the library.
type statement struct {
	name string
	call func(context.Context) (answer, error)
}

// problem returns the problem of a seed. It does not depend on which other shapes there are.
func (s shape) problem(seed uint64) problem {
	name := fnv.New64()
	name.Write([]byte(s.name))
	random := rand.New(rand.NewPCG(seed, name.Sum64()))
	cells := fewestCells * math.Pow(float64(s.mostCells)/fewestCells, random.Float64())
	src := newSource(random, int(cells))
	p := s.draw(src)
	p.about += ", " + src.String()
	p.statements = append(p.statements, p.statements[0].certified())
	return p
}
