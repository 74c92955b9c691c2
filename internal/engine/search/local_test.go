package search

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/foldtest"
)

// households returns a program with a brick for each zone, and a column for each tract and kind of household,
// of which a zone uses those of its own tract. A zone has its households by size, where the last size is
// open-ended. A tract has its persons by age, and those linking rows have weights.
func households(random *rand.Rand) *fold.Program {
	const tracts, zonesPerTract, kinds, sizes, ages = 12, 3, 80, 4, 5
	m, d := foldtest.Meter(), tracts*kinds
	own, shared := make([]sparse.Vector[int], sizes), make([]sparse.Vector[int], tracts*ages)
	for j := range d {
		size, persons := 1+random.IntN(sizes+1), [ages]int{}
		for range size {
			persons[random.IntN(ages)]++
		}
		own[min(size, sizes)-1].Append(j, 1)
		for age, n := range persons {
			if n > 0 {
				shared[j/kinds*ages+age].Append(j, n)
			}
		}
	}
	p, sum := &fold.Program{A: sparse.FromRows(m, own, d), Link: sparse.FromRows(m, shared, d)}, make([]num.Int, d)
	for zone := range tracts * zonesPerTract {
		b, x := fold.Brick{Min: make([]num.Int, d), Max: make([]num.Int, d), Cost: make([]num.Int, d)}, make([]num.Int, d)
		for kind := range kinds {
			j := zone%tracts*kinds + kind
			x[j], b.Max[j], b.Cost[j] = num.Of(random.IntN(2)), num.One, num.Of(random.IntN(1000))
		}
		for _, row := range own {
			b.RHS = append(b.RHS, sparse.Dot(row, x))
		}
		num.AddTo(sum, x)
		p.Bricks = append(p.Bricks, b)
	}
	p.Total = p.Linked(sum)
	return p
}

func TestLocalSearchMeetsWeightedEquationsCheaply(t *testing.T) {
	for seed := range uint64(4) {
		m, p, best := foldtest.Meter(), households(rand.New(rand.NewPCG(seed, 24))), fold.NewIncumbent[[]num.Int](num.Inf)
		best.Gap = big.NewRat(1, 50)
		m.Within(1<<25, func() { localSearch(m, p, best, fold.Silence) })
		if !best.Found || !best.Done() || p.Check(m, best.Best) != nil {
			t.Errorf("seed %d: the cost is %v and the bound %v", seed, best.Cost, best.Bound)
		}
	}
}
