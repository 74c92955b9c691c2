package search

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/foldtest"
)

func TestRangesAgainstBruteForce(t *testing.T) {
	checkMetered(t, func(t *rapid.T, m *halt.Meter, random *rand.Rand) {
		p, points := drawGeneral(m, random, random.IntN(4)-1)
		p, at := p.WithoutCost(), random.Perm(len(p.Bricks) * p.Dim())[random.IntN(3):]
		got, want := fold.NewRanges(at), fold.NewRanges(at)
		eachSolution(p, points, nil, func(x []num.Int) { m.Stop(want.Include(m, p, x)) })
		err := ranges(m, p, got, fold.Silence)
		if leastCost(p, points).IsInf() {
			err = judgeVerdict(m, p, points, err)
		}
		if err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("got %v and %v, want %v", got, err, want)
		}
	})
}

// Windows need more bricks than brute force can take, so the reference is a solve for each end.
func TestRangesOfManyBricksAgainstSolves(t *testing.T) {
	_, err := halt.Run(t.Context(), func(m *halt.Meter) (bool, error) {
		random := rand.New(rand.NewPCG(1, 2))
		for trial := range 60 {
			p := foldtest.Loose(random, foldtest.LineSums(2, 3), 6, 20+random.IntN(80), 0).Compressed().WithoutCost()
			p.General = trial%2 == 0
			plantNearCorner(m, random, p)
			r := fold.NewRanges(random.Perm(len(p.Bricks) * p.Dim())[:4])
			if err := ranges(m, p, r, fold.Silence); err != nil {
				return false, err
			}
			for i, at := range r.At {
				for _, dir := range []int{1, -1} {
					best := fold.NewIncumbent[[]num.Int](num.Inf)
					m.Stop(solve(m, p.Pushing(at, dir), best, fold.Silence))
					if got := *r.End(i, dir); !got.Eq(best.Best[at]) {
						t.Errorf("trial %d: position %d ends at %v, want %v", trial, at, got, best.Best[at])
					}
				}
			}
		}
		return true, nil
	})
	if err != nil {
		t.Error(err)
	}
}

// plantNearCorner drops the empty bricks of p, and sets Total to a sum of points, nearly
// all of which are the cheapest at one price. So the linking rows leave little room.
func plantNearCorner(m *halt.Meter, random *rand.Rand, p *fold.Program) {
	bricks, price := p.Bricks, make([]num.Int, p.Dim())
	for j := range price {
		price[j] = num.Of(random.IntN(3))
	}
	p.Bricks, p.Total = nil, make([]num.Int, p.Dim())
	for _, b := range bricks {
		alone, best := &fold.Program{A: p.A, Link: sparse.Empty(p.Dim()), Bricks: []fold.Brick{b}}, fold.NewIncumbent[[]num.Int](num.Inf)
		if random.IntN(30) > 0 {
			alone.Bricks[0].Cost = price
		}
		if crossed := (&fold.Type{Min: b.Min, Max: b.Max}).Crossed() >= 0; !crossed && solve(m, alone, best, fold.Silence) == nil {
			p.Bricks = append(p.Bricks, b)
			num.AddTo(p.Total, best.Best)
		}
	}
}

// ranges is Ranges from the first solution, or else returns the verdict that there is none.
func ranges(m *halt.Meter, p *fold.Program, r *fold.Ranges, report fold.Reporter) error {
	some := anySolution()
	err := solve(m, p, some, report)
	if err == nil {
		Ranges(m, p, some.Best, r, report)
	}
	return err
}
