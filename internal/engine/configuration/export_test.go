package configuration

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
)

// Searches are the parts of Solve that can settle a problem on their own. Side by side,
// the quickest would hide the faults of the others.
var Searches = map[string]func(*task){
	"refine": (*task).refine,
	"list": func(t *task) {
		newMaster(t).settle()
		t.list()
	},
	"refine with a certificate": func(t *task) {
		newMaster(t).settle()
		t.refine()
	},
}

// SolveBy fills best by one of the Searches.
func SolveBy(name string, m *halt.Meter, h *fold.Huge, best *fold.Incumbent[[][]fold.Term]) {
	s := &solver{meter: m, problem: newProblem(m, h), best: best, report: fold.Silence}
	s.start(1, Searches[name])
	s.takeTurns()
}
