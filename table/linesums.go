package table

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/num"
)

// LineSums returns the problem that the given table solves, with one type for
// each layer. There must be at least one layer, and all must have the same shape.
func LineSums(layers [][][]*big.Int) (Problem, error) {
	if err := audit.CheckLayers(context.Background(), "layers", layers); err != nil {
		return Problem{}, fault.In("table", err)
	}
	rows, cols := len(layers[0]), len(layers[0][0])
	p := Problem{Total: make([][]*big.Int, rows), Types: make([]Type, len(layers))}
	total, sums := make([]num.Int, rows*cols), make([]num.Int, rows+cols)
	for k, layer := range layers {
		clear(sums)
		for i, row := range layer {
			for j, cell := range row {
				v := num.FromBig(cell)
				total[i*cols+j], sums[i], sums[rows+j] = total[i*cols+j].Add(v), sums[i].Add(v), sums[rows+j].Add(v)
			}
		}
		p.Types[k] = Type{RowSums: copies(sums[:rows]), ColSums: copies(sums[rows:])}
	}
	for i := range p.Total {
		p.Total[i] = copies(total[i*cols:][:cols])
	}
	return p, nil
}

// copies returns v as big integers that share nothing, since callers go on to
// edit a problem.
func copies(v []num.Int) []*big.Int {
	out := make([]*big.Int, len(v))
	for i, x := range v {
		out[i] = x.Big()
	}
	return out
}
