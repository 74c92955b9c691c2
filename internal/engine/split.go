package engine

import (
	"runtime"
	"slices"
	"sync"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/split/peel"
)

// split returns the terms of each type of h, given the sum of the bricks of any type that is to be split, and
// else nil. A sum may have slack columns, which are dropped: peeling rounds every row of A, and so keeps it in its range.
func split(m *halt.Meter, h *fold.Huge, all Terms, sumOf func(k int) []num.Int, report fold.Reporter) Terms {
	room := newRoom(h)
	d := room.coordinates / max(len(h.Types), 1)
	grain := 1 + splitPositions/(1+d)
	if room.forecast.Worst > 0 {
		grain = 1 + grain/(1+d) // a split takes up to d+1 times as long
	}
	var splitters sync.Map // by matrix
	par.EachReported(m, len(h.Types), grain, report.Phase("split"), func(m *halt.Meter, lo, hi int) {
		singles := make([]fold.Term, hi-lo)
		for k := lo; k < hi; k++ {
			t, sum := &h.Types[k], sumOf(k)
			m.Spend(1 + len(sum))
			if sum == nil {
				continue
			}
			if sum = slices.Clip(sum[:len(t.Min)]); t.Count.Eq(num.One) {
				singles[0] = fold.Term{Count: t.Count, Point: sum}
				all[k], singles = singles[:1:1], singles[1:]
				continue
			}
			a := h.Matrices(k).A
			splitter, _ := splitters.LoadOrStore(a, sync.OnceValue(func() *peel.Splitter { return peel.New(a) }))
			all[k] = room.watch(m, t, func() []fold.Term {
				terms, err := splitter.(func() *peel.Splitter)().Split(m, sum, t.Count)
				m.Stop(err)
				return terms
			})
		}
	})
	return all
}

// splitPositions is about how many coordinates a core takes at a time.
const splitPositions = 8192

// split is the function for the types of h, given a solution of its compressed program.
func (c *compressed) split(m *halt.Meter, h *fold.Huge, x []num.Int, report fold.Reporter) Terms {
	if x == nil { // bricks without coordinates have points all the same
		x = []num.Int{}
	}
	return split(m, h, make(Terms, len(h.Types)), func(k int) []num.Int {
		if b, ok := slices.BinarySearch(c.types, k); ok {
			return c.Point(x, b)
		}
		return nil
	}, report)
}

// resplit returns the terms of a solution of h, with those of the unimodular types made few.
func resplit(m *halt.Meter, h *fold.Huge, terms Terms, report fold.Reporter) Terms {
	return split(m, h, slices.Clone(terms), func(k int) []num.Int {
		if h.Fewest || !h.Matrices(k).Unimodular || len(terms[k]) < 2 {
			return nil
		}
		return fold.Sum(terms[k], len(h.Types[k].Min))
	}, report)
}

// A room watches the memory that the terms take, as they are here and as a front end
// then writes them out. Their number is known only once they are made.
type room struct {
	coordinates int // of all types together
	forecast    limit.Forecast
	alone       sync.Mutex
}

func newRoom(h *fold.Huge) *room {
	r := &room{forecast: limit.Forecast{What: "the solution"}}
	for k := range h.Types {
		bytes, most := termSize(&h.Types[k])
		r.coordinates += len(h.Types[k].Min)
		r.forecast.Worst += bytes * max(most-1, 0)
	}
	return r
}

// termSize returns the bytes of a term, and the most terms, of a type.
func termSize(t *fold.Type) (bytes, most float64) {
	const termBytes, entryBytes = 192, 72 // in both forms together
	d := float64(len(t.Min))
	return termBytes + float64(t.Count.BitLen()/4) + entryBytes*d, min(t.Count.Float(), d+1)
}

// watch runs the split of a type, and any goroutine may call it. It runs splits one at a
// time if they might not fit side by side, and stops m with an ErrLimit once those to
// come are not likely to fit at all.
func (r *room) watch(m *halt.Meter, t *fold.Type, split func() []fold.Term) []fold.Term {
	bytes, most := termSize(t)
	if limit.Memory(r.forecast.What, bytes*most*float64(runtime.GOMAXPROCS(0))) != nil {
		r.alone.Lock()
		defer r.alone.Unlock()
	}
	terms := split()
	m.Stop(r.forecast.Add(bytes*float64(len(terms)-1), bytes*(most-1)))
	return terms
}
