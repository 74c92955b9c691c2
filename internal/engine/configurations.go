package engine

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
)

// byConfigurations solves h, whose sums may not split.
func byConfigurations(m *halt.Meter, h *fold.Huge, best *fold.Incumbent[[][]fold.Term], report fold.Reporter) error {
	return fault.Limit("a Count above 1 needs a totally unimodular matrix")
}
