package corner

import (
	"testing"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	"github.com/unimod/unimod/internal/testkit/miptest"
)

// One equation has an odd right-hand side, and only its last variable has an odd entry. The first is
// free of charge, and all others cost the same. So every solution needs the move that is listed last.
func TestMovesThatAreLeftOutProveNothing(t *testing.T) {
	least := num.Of(7)
	for _, moves := range []int{mostMoves, mostMoves + 1} {
		n := 1 + moves
		p := &simplex.Program{Min: num.Zeros(n), Max: num.Repeat(num.Of(100), n), Cost: num.Repeat(least, n)}
		entries := make([]int, n)
		for j := range entries {
			entries[j] = 2
		}
		p.Cost[0], entries[n-1] = num.Int{}, 1
		miptest.AddRow(p, entries, num.Of(11), num.Of(11))

		m, best := foldtest.Meter(), fold.NewIncumbent[[]num.Int](num.Inf)
		m.Within(1e8, func() { Search(m, p, nil, best) })
		if least.Less(best.Bound) || moves <= mostMoves && !best.Cost.Eq(least) {
			t.Errorf("%d moves: cost %v and bound %v, where the least cost is %v", moves, best.Cost, best.Bound, least)
		}
	}
}
