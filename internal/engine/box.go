package engine

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// boxBound returns the least cost within the bounds of the coordinates, which a search
// that was stopped early may not have reached.
func boxBound(m *halt.Meter, h *fold.Huge) (bound num.Int) {
	// Where the bricks add up to Total, none exceeds its Min by more than they do together.
	var room []num.Int
	if h.Link == nil && h.IsPlain() {
		room = slices.Clone(h.Total)
	}
	for _, t := range h.Types {
		for j := 0; j < len(room) && !t.Count.IsZero(); j++ {
			room[j] = room[j].Sub(m.Made(t.Min[j].Mul(t.Count)))
		}
	}
	for _, t := range h.Types {
		for j, cost := range t.Cost {
			if cost.IsZero() || t.Count.IsZero() {
				continue
			}
			sum := t.Min[j].Mul(t.Count)
			if cost.Sign() < 0 && (room == nil || room[j].IsInf()) {
				sum = t.Max[j].Mul(t.Count)
			} else if cost.Sign() < 0 {
				sum = num.Min(t.Max[j].Mul(t.Count), sum.Add(room[j]))
			}
			bound = bound.Add(m.Made(sum.Mul(cost)))
		}
	}
	return bound
}
