package knapsack

import (
	"math/bits"

	"github.com/unimod/unimod/internal/halt"
)

// The limits of a table. A larger one gives sharper bounds, and takes longer to fill.
const (
	mostCells = 1 << 21
	mostWidth = 1 << 14
)

// A table holds the greatest value that the items from each one on reach within
// each capacity of the surrogate row. Weights that are too long for it lose their
// last bits, which only lets more fit.
type table struct {
	width, shift int // the width is 0 until the table is built
	cells        []int64
}

// layout returns the width of the table, and the bits that a weight loses.
func layout(items int, capacity int64) (width, shift int) {
	most := max(min(mostWidth, mostCells/(items+1)), 1)
	shift = bits.Len64(uint64(capacity / int64(most)))
	return int(capacity>>shift) + 1, shift
}

// tableWork returns about the work of building a table.
func tableWork(items int, capacity int64) int64 {
	width, _ := layout(items, capacity)
	return int64(items) * int64(width)
}

func (t *table) bound(k int, room int64) int64 { return t.cells[k*t.width+int(room>>t.shift)] }

func (t *table) build(m *halt.Meter, items []item, capacity int64) {
	t.width, t.shift = layout(len(items), capacity)
	if size := (len(items) + 1) * t.width; size > len(t.cells) {
		m.Reserve("the table of a knapsack", size, 8)
		t.cells = make([]int64, size)
	}
	next := t.cells[len(items)*t.width:][:t.width]
	clear(next)
	for k := len(items) - 1; k >= 0; k-- {
		it, row := items[k], t.cells[k*t.width:][:t.width]
		copy(row, next)
		// Bundles of 1, 2, 4, ... copies make up every number of them.
		for left, bundle := it.most, int64(1); left > 0 && it.value > 0; left, bundle = left-bundle, 2*bundle {
			bundle = min(bundle, left)
			m.Spend(t.width)
			offer(row, int(min(bundle*it.weight>>t.shift, int64(t.width))), bundle*it.value)
		}
		next = row
	}
}

// offer updates a row for one more item, which may be taken once.
func offer(row []int64, weight int, value int64) {
	without, with := row[:len(row)-weight], row[weight:]
	with = with[:len(without)]
	for c := len(without) - 1; c >= 0; c-- {
		with[c] = max(with[c], without[c]+value)
	}
}
