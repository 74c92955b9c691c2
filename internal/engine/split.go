package engine

import (
	"runtime"
	"sync"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/split/peel"
)

// split returns the terms of each type of h, given a solution of the compressed program.
// The program that was compressed is h with slack columns, which are dropped:
// peeling rounds every row of A, and so keeps it in its range.
func (c *compressed) split(m *halt.Meter, h *fold.Huge, x []num.Int, report fold.Reporter) Terms {
	d, n := h.Dim(), len(c.huge.Types)
	all := make(Terms, n)
	room, grain := newRoom(h), c.Grain()
	splitter := sync.OnceValue(func() *peel.Splitter { return peel.New(h.A) })
	if room.forecast.Worst > 0 {
		grain = 1 + grain/(1+d) // a split takes up to d+1 times as long
	}
	par.EachReported(m, len(c.types), grain, report.Phase("split"), func(m *halt.Meter, lo, hi int) {
		singles := make([]fold.Term, hi-lo)
		for i, k := range c.types[lo:hi] {
			m.Spend(1 + d)
			count, sum := c.huge.Types[k].Count, c.Point(x, lo+i)[:d:d]
			if count.Eq(num.One) {
				singles[i], all[k] = fold.Term{Count: count, Point: sum}, singles[i:i+1:i+1]
				continue
			}
			all[k] = room.watch(m, count, func() []fold.Term {
				terms, err := splitter().Split(m, sum, count)
				m.Stop(err)
				return terms
			})
		}
	})
	return all[:len(h.Types)]
}

// A room watches the memory that the terms take, as they are here and as a front end
// then writes them out. Their number is known only once they are made.
type room struct {
	dim      float64
	forecast limit.Forecast
	alone    sync.Mutex
}

func newRoom(h *fold.Huge) *room {
	r := &room{dim: float64(h.Dim()), forecast: limit.Forecast{What: "the solution"}}
	for k := range h.Types {
		bytes, most := r.size(h.Types[k].Count)
		r.forecast.Worst += bytes * max(most-1, 0)
	}
	return r
}

// size returns the bytes of a term, and the most terms, of a type with that count.
func (r *room) size(count num.Int) (bytes, most float64) {
	const termBytes, entryBytes = 192, 72 // in both forms together
	return termBytes + float64(count.BitLen()/4) + entryBytes*r.dim, min(count.Float(), r.dim+1)
}

// watch runs the split of a type, and any goroutine may call it. It runs splits one at a
// time if they might not fit side by side, and stops m with an ErrLimit once those to
// come are not likely to fit at all.
func (r *room) watch(m *halt.Meter, count num.Int, split func() []fold.Term) []fold.Term {
	bytes, most := r.size(count)
	if limit.Memory(r.forecast.What, bytes*most*float64(runtime.GOMAXPROCS(0))) != nil {
		r.alone.Lock()
		defer r.alone.Unlock()
	}
	terms := split()
	m.Stop(r.forecast.Add(bytes*float64(len(terms)-1), bytes*(most-1)))
	return terms
}
