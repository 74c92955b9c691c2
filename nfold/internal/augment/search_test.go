package augment

import (
	"context"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// assignEveryWay returns the least price of the parts, trying each in every brick.
func (m *pricer) assignEveryWay(parts pattern) num.Int {
	if len(parts) == 0 {
		return num.Int{}
	}
	least := num.Inf
	for brick, price := range m.rankings[parts[0]].price {
		if m.fits(parts[0], brick) {
			m.book(parts[0], brick, -1)
			least = num.Min(least, price.Add(m.assignEveryWay(parts[1:])))
			m.book(parts[0], brick, +1)
		}
	}
	return least
}

// Room is scarce and some bricks are cheap for every part, so the parts get in
// each other's way.
func TestSearchFindsTheCheapestAssignment(t *testing.T) {
	all, err := movesOf3x3(t)
	if err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		bricks, parts := 1+rng.IntN(7), all.patterns[rng.IntN(len(all.patterns))]
		m := &pricer{moves: &moves{all.parts, []pattern{parts}}, dim: 9}
		for range 2 * 9 * bricks {
			m.room = append(m.room, num.Of(min(rng.IntN(12), 1+rng.IntN(2))))
		}
		got, err := halt.Run(context.Background(), func(meter *halt.Meter) (step, error) {
			m.meter = meter
			m.setScale(0)
			for part := range all.parts {
				r := newRanking(bricks)
				r.replay(meter)
				for brick := range bricks {
					price := num.Inf
					if m.fits(part, brick) {
						price = num.Of(2*brick - rng.IntN(5) - 10)
					}
					r.set(brick, price)
				}
				m.rankings = append(m.rankings, r)
			}
			return m.search(true), nil
		})
		if want := num.Min(m.assignEveryWay(parts), num.Int{}); err != nil || !got.price.Eq(want) {
			t.Fatalf("got price %v and %v, want %v", got.price, err, want)
		}
	})
}
