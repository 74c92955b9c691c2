package tableau

import "github.com/unimod/unimod/internal/halt"

// A move is a way to mend a row: a change of one nonbasic variable.
type move struct {
	price    int64
	variable int
	cell
}

func (m *move) before(other *move) bool {
	return m.price < other.price || m.price == other.price && m.variable < other.variable
}

// A moveHeap has the cheapest move first, and of equals that of the least
// variable. A row may offer a million moves and need only a few.
type moveHeap []move

func (h moveHeap) arrange(work *halt.Meter) {
	for i := len(h)/2 - 1; i >= 0; i-- {
		work.Spend(2)
		h.sink(i)
	}
}

// withoutFirst returns the other moves.
func (h moveHeap) withoutFirst() moveHeap {
	h[0], h = h[len(h)-1], h[:len(h)-1]
	h.sink(0)
	return h
}

func (h moveHeap) sink(i int) {
	for child := 2*i + 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].before(&h[child]) {
			child++
		}
		if !h[child].before(&h[i]) {
			return
		}
		h[i], h[child] = h[child], h[i]
	}
}
