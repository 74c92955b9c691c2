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
	"compact": func(t *solver) {
		if t.fewest { // it has no compact program
			t.refine(fold.Silence)
		} else {
			t.searchCompact()
		}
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

// Exchange fills best with a solution that ignores the costs, and then gives the exchange so much work.
func Exchange(m *halt.Meter, h *fold.Huge, best *fold.Incumbent[[][]fold.Term], work float64) {
	first := fold.NewIncumbent[[][]fold.Term](num.Inf)
	if Solve(m, h.WithoutCost(), first, fold.Silence); !first.Found {
		return
	}
	var cost num.Int
	for k, terms := range first.Best {
		for _, t := range terms {
			cost = cost.Add(num.Dot(h.Types[k].Cost, t.Point).Mul(t.Count))
		}
	}
	best.Offer(first.Best, cost)
	m.Within(work, (&solver{meter: m, problem: newProblem(m, h), best: best}).exchange)
}

// Extract splits a sum of all the bricks of the first type.
func Extract(m *halt.Meter, h *fold.Huge, sum []num.Int) (terms []fold.Term, whole bool) {
	s := &solver{meter: m, problem: newProblem(m, h)}
	return s.extract(s.wholeSets()[0], fold.Term{Point: sum, Count: h.Types[0].Count})
}

// Plunge returns the most that a plunge finds a brick of the first type to be worth, and whether it ended.
func Plunge(m *halt.Meter, h *fold.Huge, worth []num.Int, par num.Int) (most num.Int, complete bool) {
	set, most := newProblem(m, h).sets[0], par
	complete = newPlunger(m, set).propose(set.max, worth, par, func(x vector) { most = num.Max(most, dot(x, worth)) })
	return most, complete
}
