package halt

// What can be sized in advance is reserved in advance. Long numbers often cannot
// be: one in the input may spread to every entry of a vector, or stay where it
// is. So the meter also looks at the heap whenever it has seen many digits made.

import (
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
)

// bitStride is the length of the numbers made between two looks at the heap.
const bitStride = 1 << 26

// Reserve stops the work with an ErrLimit unless memory has room for count
// items of that many bytes.
func (m *Meter) Reserve(what string, count, bytes int) {
	m.ReserveBytes(what, float64(count)*float64(bytes))
}

// ReserveBytes is Reserve for a total, which may be past the range of an int.
func (m *Meter) ReserveBytes(what string, bytes float64) {
	m.need = max(m.need, bytes)
	m.Stop(limit.Memory(what, bytes))
}

// Tidy is [limit.Tidy] for what the work has reserved, so small work never collects
// garbage. Other goroutines may call it while the meter's own waits for them.
func (m *Meter) Tidy() { limit.Tidy(m.need) }

// ReserveCopy is Reserve for a copy of v, whose entries may well share their digits.
func (m *Meter) ReserveCopy(what string, v []num.Int) {
	bits := 0.0
	for _, a := range v {
		m.Spend(1)
		bits += float64(a.BitLen())
	}
	m.ReserveBytes(what, bits/8)
}

// watchHeap stops the work with an ErrLimit unless what the heap has gained since
// the first look would fit once more, as it must before the collector next runs.
// The host may have grown too, so no more of the gain is counted than this work has made.
func (m *Meter) watchHeap() {
	m.total += float64(m.made / 8)
	m.made = 0
	live := limit.Live()
	if m.heap == 0 || live < m.heap {
		m.heap = live
	}
	m.ReserveBytes("going on with such long numbers", min(live-m.heap, m.total))
}
