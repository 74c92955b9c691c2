package search

import (
	"errors"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

func solveIndependent(*halt.Meter, *fold.Program, *fold.Incumbent[[]num.Int], fold.Reporter) error {
	return errors.ErrUnsupported
}
