package mip

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// Every variable is an integer, but some are so fine that they might as well be real: a stock beside
// a set-up, or a machine's load beside its jobs. Rounding one of those decides little, and fixing it leaves
// the others no room. They are the columns that geometric scaling of the matrix has to stretch most.

const (
	// A variable is fine if it has more than two values, and its column is stretched by fineBits more than
	// the quarter of the columns that are stretched least.
	fineBits = 2

	scalingPasses = 10
)

// fineVariables returns, by variable, whether it is fine.
func fineVariables(m *halt.Meter, p *simplex.Program) []bool {
	n, plain := len(p.Cost), true
	fine := make([]bool, n)
	for _, row := range p.Rows {
		m.Spend(len(row))
		plain = plain && !slices.ContainsFunc(row, func(e sparse.Entry[num.Int]) bool { return e.Value.BitLen() > fineBits })
	}
	if plain {
		return fine
	}
	// Each pass scales the rows, and then the columns, so that the mean length of their entries is 0.
	stretch, sums, counts := make([]float64, n), make([]float64, n), make([]float64, n)
	for range scalingPasses {
		for _, row := range p.Rows {
			m.Spend(8 * len(row))
			mean := 0.0
			for _, e := range row {
				mean += (float64(e.Value.BitLen()) + stretch[e.At]) / float64(len(row))
			}
			for _, e := range row {
				sums[e.At] += mean - float64(e.Value.BitLen())
				counts[e.At]++
			}
		}
		for j := range stretch {
			stretch[j], sums[j], counts[j] = sums[j]/max(counts[j], 1), 0, 0
		}
	}
	m.Spend(50 * n)
	coarse := slices.Sorted(slices.Values(stretch))[n/4]
	for j := range fine {
		fine[j] = stretch[j] >= coarse+fineBits && p.Min[j].Add(num.One).Less(p.Max[j])
	}
	return fine
}

func (s *settings) isFine(j int) bool { return j < len(s.fine) && s.fine[j] }
