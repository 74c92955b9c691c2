package table

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// LineSums returns the problem that the given table solves, with one type for
// each layer. There must be at least one layer, and all must have the same shape.
func LineSums(layers [][][]*big.Int) (Problem, error) {
	return front.Call(context.Background(), "table", func(m *halt.Meter) (Problem, error) {
		m.Stop(audit.CheckLayers(m, "layers", layers))
		return lineSums(layers), nil
	})
}

func lineSums(layers [][][]*big.Int) Problem {
	var arena num.Arena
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
		p.Types[k] = Type{RowSums: arena.Bigs(sums[:rows]), ColSums: arena.Bigs(sums[rows:])}
	}
	for i := range p.Total {
		p.Total[i] = arena.Bigs(total[i*cols:][:cols])
	}
	return p
}
