package schedule

import (
	"testing"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

func TestSharesFollowResults(t *testing.T) {
	var useful, idle int64
	halve := func(m *halt.Meter, best *incumbent) {
		for cost := num.One.Lsh(1000); ; cost = cost.Rsh(1) {
			after(1e6, func(best *incumbent) { best.Offer(0, cost) })(m, best)
			useful = m.Spent()
		}
	}
	wait := func(m *halt.Meter, _ *incumbent) {
		for {
			m.Spend(100)
			idle = m.Spent()
		}
	}
	_, err := run(t.Context(), Entry[int]{Method: complete, Search: after(1e8, solveAt(1, 0))},
		Entry[int]{Method: heuristic, Search: halve}, Entry[int]{Method: heuristic, Search: wait})
	if err != nil || useful < 8*idle || useful > 20*idle || useful > 3e8 {
		t.Errorf("work of %d for a method that lowers the cost, and of %d for one that does not: %v", useful, idle, err)
	}
}
