package mip

import (
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

// latticeTree holds the place of the lattice-branching tree, which is not written yet.
type latticeTree struct{}

func newLatticeTree(*halt.Meter, *simplex.Program, *fold.Incumbent[[]num.Int]) *latticeTree {
	return &latticeTree{}
}

func (t *latticeTree) run(int64) {}
