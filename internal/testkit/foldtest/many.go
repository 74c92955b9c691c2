package foldtest

import (
	"math/rand/v2"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
	"github.com/unimod/unimod/internal/testkit/splittest"
)

// Planted returns a compressed program of up to so many totally unimodular bricks, too many for
// brute force, with a solution. It may have a Link, missing bounds, many ties or long numbers,
// and its cost may have no minimum.
func Planted(random *rand.Rand, bricks int) (p *fold.Program, x []num.Int) {
	rows, d := 2+random.IntN(3), 5+random.IntN(4)
	a := splittest.Network(random, rows, d)
	if random.IntN(3) > 0 {
		l, m := 2+random.IntN(3), 3+random.IntN(2)
		a, d = LineSums(l, m), l*m
	}
	p = &fold.Program{A: sparsetest.FromDense(a, d)}
	if random.IntN(4) == 0 {
		link := make([][]int, 1+random.IntN(3))
		for i := range link {
			for range d {
				link[i] = append(link[i], random.IntN(7)-3)
			}
		}
		p.Link = sparsetest.FromDense(link, d)
	}
	pick := func(choices ...int) int { return choices[random.IntN(len(choices))] }
	top, dearest, open := pick(2, 3, 20), pick(2, 5, 100), pick(0, 0, 2, 50)
	valueBits, costBits := pick(0, 0, 0, 31, 53, 200), pick(0, 0, 0, 53, 200)
	draw := func(below, bits int) num.Int {
		return num.Of(random.IntN(below)).Lsh(bits).Add(num.Of(random.IntN(1 + min(bits, 3))))
	}
	sum := make([]num.Int, d)
	for range 1 + random.IntN(bricks) {
		var b fold.Brick
		point := make([]num.Int, d)
		for j := range point {
			point[j] = draw(top, valueBits)
			least, most := num.Int{}, point[j].Add(draw(3, valueBits))
			if open > 0 && random.IntN(open) < 2 {
				most = num.Inf
			}
			if open > 2 && random.IntN(open) == 0 {
				least = num.NegInf
			}
			b.Min, b.Max, b.Cost = append(b.Min, least), append(b.Max, most), append(b.Cost, draw(dearest, costBits))
		}
		b.RHS = (&fold.Program{A: p.A, Link: p.A}).Linked(point)
		num.AddTo(sum, point)
		p.Bricks, x = append(p.Bricks, b), append(x, point...)
	}
	p.Total = p.Linked(sum)
	return p, x
}
