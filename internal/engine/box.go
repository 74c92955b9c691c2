package engine

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// boxBound returns the least cost within the bounds of the coordinates, for a search
// that was stopped before it had proved any bound.
func boxBound(m *halt.Meter, h *fold.Huge) (bound num.Int) {
	// Where the bricks add up to Total, none exceeds its Min by more than they do together.
	room := num.Repeat(num.Inf, h.Dim())
	if h.Link == nil {
		copy(room, h.UpperTotal())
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
			if cost.Sign() < 0 && room[j].IsInf() {
				sum = t.Max[j].Mul(t.Count)
			} else if cost.Sign() < 0 {
				sum = num.Min(t.Max[j].Mul(t.Count), sum.Add(room[j]))
			}
			bound = bound.Add(m.Made(sum.Mul(cost)))
		}
	}
	return bound
}
