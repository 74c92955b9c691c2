package foldtest

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
	"github.com/unimod/unimod/internal/testkit/splittest"
)

// Any returns a Loose or a Tight program over a totally unimodular matrix of one
// of several kinds.
func Any(random *rand.Rand) *Program {
	rows, d := random.IntN(4), 1+random.IntN(5)
	tight := random.IntN(2) == 0
	if tight {
		rows, d = 2+random.IntN(3), 6+random.IntN(3)
	}
	var a [][]int
	switch random.IntN(5) {
	case 0:
		a = splittest.Network(random, rows, d)
	case 1:
		a = splittest.Conetwork(random, rows, d)
	case 2:
		a = splittest.Incidence(random, rows, d)
	default:
		l, m := 2+random.IntN(2), 3
		a, d = LineSums(l, m), l*m
	}
	if tight {
		return Tight(random, a, d, 3+random.IntN(4), 3)
	}
	return Loose(random, a, d, random.IntN(4), -random.IntN(2))
}

// Compressed returns p for an engine, with a brick for each type that has any.
func (p *Program) Compressed() *fold.Program {
	times := func(n int, v []int) (out []num.Int) {
		for _, x := range v {
			out = append(out, num.Of(n*x))
		}
		return out
	}
	q := &fold.Program{A: sparsetest.FromDense(p.A, p.Dim()), Total: times(1, p.Total)}
	if p.Link != nil {
		q.Link = sparsetest.FromDense(p.Link, p.Dim())
	}
	for _, t := range p.Types {
		if n := t.Count; n > 0 {
			q.Bricks = append(q.Bricks, fold.Brick{RHS: times(n, t.RHS), Min: times(n, t.Min), Max: times(n, t.Max), Cost: times(1, t.Cost)})
		}
	}
	return q
}

// Consistent reports whether each type of p has a brick, and A Total is the sum of
// the right-hand sides.
func (p *Program) Consistent() bool {
	for i, row := range p.A {
		rest := Dot(row, p.Total)
		for _, t := range p.Types {
			rest -= t.Count * t.RHS[i]
		}
		if rest != 0 {
			return false
		}
	}
	return !slices.ContainsFunc(p.Types, func(t Type) bool { return len(p.Points(t)) == 0 })
}

// CheckScaled returns nil if x/scale solves p.
func CheckScaled(p *fold.Program, x []num.Int, scale num.Int) error {
	times := func(v []num.Int) (scaled []num.Int) {
		for _, entry := range v {
			scaled = append(scaled, entry.Mul(scale))
		}
		return scaled
	}
	q := p.With(func(_ int, b *fold.Brick) { b.RHS, b.Min, b.Max = times(b.RHS), times(b.Min), times(b.Max) })
	q.Total = times(p.Total)
	_, err := halt.Run(context.Background(), func(m *halt.Meter) (int, error) { return 0, q.Check(m, x) })
	return err
}
