package audit

import (
	"math/big"
	"runtime"
	"sync"

	"github.com/unimod/unimod/internal/limit"
)

// bytes estimates the memory that the type just checked takes while it is solved,
// and for its first term. A Watch looks after the others.
func (c *checker) bytes(t *Type) float64 {
	rows, cols := c.shape()
	cells, vectors, long := float64(rows*cols), 1.0, 0.0
	if n := CountOf(t.Count).BitLen()/8 + c.words*limit.WordBytes; n > 8 {
		long = float64(48 + n)
	}
	for _, m := range [][][]*big.Int{t.Min, t.Max, t.Cost} {
		if len(m) > 0 && len(m[0]) > 0 {
			vectors++
		}
	}
	return 364 + (cells*vectors+float64(len(t.Sums[0])+len(t.Sums[1])))*(24+long) + 8*cells + 24*float64(rows)
}

// Watch returns a function that runs the split of type k into terms, and that any
// goroutine may call. It runs splits one at a time if they might not fit in memory
// side by side, and returns an ErrLimit once those to come are not likely to fit at
// all. The points have the given shape, and count gives the Count of a type.
func Watch(rows, cols, types int, count func(k int) *big.Int) func(k int, split func() (terms int, err error)) error {
	cells := float64(rows * cols)
	size := func(k int) (term, most float64) {
		n := CountOf(count(k))
		return 128 + float64(n.BitLen()/8) + 8*cells + 24*float64(rows), min(n.Float(), cells+1)
	}
	forecast := &limit.Forecast{What: "the solution"}
	for k := range types {
		term, most := size(k)
		forecast.Worst += term * (most - 1)
	}
	var alone sync.Mutex
	var refused error // spares the splits that wait their turn
	cores := float64(runtime.GOMAXPROCS(0))
	return func(k int, split func() (int, error)) (err error) {
		term, most := size(k)
		if limit.Memory(forecast.What, term*most*cores) != nil {
			alone.Lock()
			defer alone.Unlock()
			if refused != nil {
				return refused
			}
			defer func() { refused = err }()
		}
		terms, err := split()
		if err != nil {
			return err
		}
		return forecast.Add(term*float64(terms-1), term*(most-1))
	}
}
