package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/foldtest"
)

func TestTheSumsOfAnAggregateAreSharedOutShapeByShape(t *testing.T) {
	for seed := range uint64(4) {
		m := foldtest.Meter()
		plain, x := foldtest.Planted(rand.New(rand.NewPCG(seed, 24)), 400)
		d, bricks := plain.Dim(), slices.Clone(plain.WithoutCost().Bricks)
		shapes := []*fold.Shape{{A: plain.A, Graph: plain.A.Graph()}, {A: plain.A, Graph: plain.A.Graph(), First: d}}
		for k := range bricks {
			bricks[k].Shape = shapes[k%2]
		}
		rows := make([]sparse.Vector[int], d)
		for j := range rows {
			rows[j].Append(j, 1)
			rows[j].Append(d+j, 2)
		}
		p := (&fold.Program{Link: sparse.FromRows(m, rows, 2*d)}).Over(bricks)
		p.Total = p.Linked(p.Sum(x))

		s := &solver{m, brick.NewShape(nil), fold.Silence}
		classes := s.classes(p)
		q, y := classes.Aggregate(x)
		if got := s.disaggregate(p, q, classes, y); got == nil || p.Check(m, got) != nil || !slices.EqualFunc(p.Sum(got), p.Sum(x), num.Int.Eq) {
			t.Errorf("seed %d: no solution has the sums of the aggregate", seed)
		}
	}
}
