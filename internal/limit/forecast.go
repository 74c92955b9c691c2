package limit

import "sync"

// A Forecast watches a result that is made in many parts, each of which may be far
// smaller than its worst case. It expects the parts to come to fill the same share
// of their worst case as those so far. It is safe for concurrent use.
type Forecast struct {
	What  string
	Worst float64 // the bytes of all parts together, at worst

	mu                sync.Mutex
	made, could, next float64
}

// forecastGrowth is how far a result grows between two forecasts. Less refuses sooner, and asks more often.
const forecastGrowth = 1.5

// Add records a part of so many bytes that could have taken worst. It returns an
// ErrLimit if the parts to come will not fit.
func (f *Forecast) Add(bytes, worst float64) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.made, f.could = f.made+bytes, f.could+worst
	if f.made < max(f.next, small) {
		return nil
	}
	f.next = forecastGrowth * f.made
	return Memory(f.What, (f.Worst-f.could)*f.made/f.could)
}
