package engine

import (
	"math/big"
	"sync"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
)

// Progress has the fields of nfold.Progress, which explains them.
type Progress struct {
	Phase       string
	Done, Total int
	Cost, Bound *big.Rat
}

// A monitor joins the phases of a solve with its incumbent, for the caller to see.
// The two may be reported from different goroutines.
type monitor struct {
	h     *fold.Huge
	show  func(Progress) // may be nil
	costs bool           // whether there are any to show

	mu          sync.Mutex
	last        Progress
	cost, bound num.Int // infinite while there is none
}

func newMonitor(h *fold.Huge, o Options) *monitor {
	return &monitor{h: h, show: o.Progress, cost: num.Inf, bound: num.NegInf}
}

// report is a fold.Reporter.
func (w *monitor) report(phase string, done, total int) {
	w.update(func() { w.last = Progress{Phase: phase, Done: done, Total: total} })
}

// improve reports the cost and the bound of the incumbent, without the offset.
func (w *monitor) improve(cost, bound num.Int) {
	if w.costs {
		w.update(func() { w.cost, w.bound = cost, bound })
	}
}

func (w *monitor) update(change func()) {
	if w.show == nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	change()
	if at := w.last; at.Phase != "" {
		at.Cost, at.Bound = w.inUnits(w.cost), w.inUnits(w.bound)
		w.show(at)
	}
}

// inUnits returns a cost as the caller counts it, or nil if it is infinite.
func (w *monitor) inUnits(cost num.Int) *big.Rat {
	if cost.IsInf() {
		return nil
	}
	return new(big.Rat).SetFrac(cost.Add(w.h.Offset).Big(), num.Max(w.h.Scale, num.One).Big())
}
