package configuration

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// Searches are the parts of Solve that can settle a problem on their own. Side by side,
// the quickest would hide the faults of the others.
var Searches = map[string]func(*solver){
	"refine": func(t *solver) { t.refine(fold.Silence) },
	"list": func(t *solver) {
		t.relaxed = newMaster(t).solveExactly()
		t.list()
	},
	"all columns": func(t *solver) {
		columns, _ := t.columnsWithin(&certificate{prices: prices{row: make([]num.Int, t.rows())}}, num.Inf, lastList)
		t.searchProgram(t.overColumns(t.root, columns))
		t.raise(num.Inf)
	},
	"refine with a certificate": func(t *solver) {
		newMaster(t).solveExactly()
		t.refine(fold.Silence)
	},
}

// Completes runs bin completion alone for the fewest bricks, and reports whether it applies.
func Completes(m *halt.Meter, h *fold.Huge, best *fold.Incumbent[[][]fold.Term], cutoff num.Int) bool {
	s := &solver{meter: m, problem: newProblem(m, h), best: best}
	if !s.completes() {
		return false
	}
	s.alone(func(t *solver) {
		t.boundByCompressing()
		gap := t.justBelow(cutoff).Mul(t.proof.scale).Sub(t.proof.value)
		columns, _ := t.columnsWithin(t.proof, gap, lastList)
		t.complete(t.proof, columns, gap)
		t.raise(cutoff)
	})
	return true
}

// SolveBy fills best by one of the Searches.
func SolveBy(name string, m *halt.Meter, h *fold.Huge, best *fold.Incumbent[[][]fold.Term]) {
	s := &solver{meter: m, problem: newProblem(m, h), best: best}
	s.alone(Searches[name])
}

func (s *solver) alone(search func(*solver)) {
	s.meter.While(func(int64) bool { return !s.best.Done() }, func() { search(s) })
}
