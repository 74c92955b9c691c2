package augment

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A ranking orders the bricks by what they charge for one part. It is a knockout
// tournament, so a change of price takes logarithmic time.
type ranking struct {
	price   []num.Int // by brick; infinite where the part does not fit
	winner  []int32   // by node: the root is 1, the children of i are 2i and 2i+1, and the leaves come last
	leaders []int32   // the cheapest bricks in order, as far as they were asked for
	passed  []int     // the nodes beside the leaders' ways to the root, which cover all other bricks
}

func newRanking(bricks int) ranking {
	r := ranking{price: make([]num.Int, bricks), winner: make([]int32, 2*bricks)}
	for k := range bricks {
		r.winner[bricks+k] = int32(k)
	}
	return r
}

// play decides the match at a node. A tie goes to the left.
func (r *ranking) play(node int) {
	left, right := r.winner[2*node], r.winner[2*node+1]
	if r.price[right].Less(r.price[left]) {
		left = right
	}
	r.winner[node] = left
}

// replay decides all matches, after prices were written directly.
func (r *ranking) replay(m *halt.Meter) {
	for node := len(r.price) - 1; node > 0; node-- {
		r.play(node)
		m.Made(r.priceAt(node))
	}
	r.leaders = r.leaders[:0]
}

// set changes the price of one brick.
func (r *ranking) set(brick int, price num.Int) {
	if price.Eq(r.price[brick]) {
		return
	}
	r.price[brick] = price
	for node := (len(r.price) + brick) / 2; node > 0; node /= 2 {
		r.play(node)
	}
	r.leaders = r.leaders[:0]
}

// least returns the lowest price.
func (r *ranking) least() num.Int { return r.priceAt(1) }

func (r *ranking) priceAt(node int) num.Int { return r.price[r.winner[node]] }

// nth returns the brick of the given rank, counted from 0.
func (r *ranking) nth(rank int) int {
	if rank == 0 {
		return int(r.winner[1])
	}
	if len(r.leaders) == 0 {
		r.passed = append(r.passed[:0], 1)
	}
	for len(r.leaders) <= rank {
		top := slices.MinFunc(r.passed, func(a, b int) int { return r.priceAt(a).Cmp(r.priceAt(b)) })
		at := slices.Index(r.passed, top)
		r.passed = slices.Delete(r.passed, at, at+1)
		r.leaders = append(r.leaders, r.winner[top])
		for node := len(r.price) + int(r.winner[top]); node != top; node /= 2 {
			r.passed = append(r.passed, node^1)
		}
	}
	return int(r.leaders[rank])
}
