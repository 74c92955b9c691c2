package configuration

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
)

// Generate runs column generation and its dives alone, for a caller that has a complete method of its
// own. No type of h may have crossed bounds. A Ray that it leaves in best is only the relaxation's.
func Generate(m *halt.Meter, h *fold.Huge, best *fold.Incumbent[[][]fold.Term]) {
	if s := (&solver{meter: m, problem: newProblem(m, h), best: best}); !s.root.solved() && len(s.sets) > 0 {
		s.generate()
	}
}
