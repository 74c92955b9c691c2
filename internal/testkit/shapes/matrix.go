package shapes

import (
	"math/rand/v2"

	"github.com/unimod/unimod/internal/testkit/splittest"
)

// mostMatrixEntries limits the dense matrix of a restatement.
const mostMatrixEntries = 100_000

// unimodular returns a totally unimodular matrix.
func (s *source) unimodular(rows, cols int) [][]int {
	return pick(s, splittest.Incidence, splittest.Intervals, splittest.Network, splittest.Conetwork, partition)(s.Rand, rows, cols)
}

// partition returns a matrix with a single 1 in each column, as when a brick makes choices.
func partition(random *rand.Rand, rows, cols int) [][]int {
	a := several(rows, func() []int { return make([]int, cols) })
	for j := range cols {
		a[random.IntN(rows)][j] = 1
	}
	return a
}

// general returns a matrix of small integers: zeros and ones, weights, or entries of either sign.
func (s *source) general(rows, cols int) [][]int {
	limits, density := pick(s, [2]int{1, 1}, [2]int{-1, 1}, [2]int{1, 9}, [2]int{-3, 3}, [2]int{5, 60}), pick(s, 1, 0.5, 2/float64(rows+1))
	entry := func() int {
		if !s.chance(density) {
			return 0
		}
		return s.between(limits[0], limits[1])
	}
	return several(rows, func() []int { return several(cols, entry) })
}

func identity(n int) [][]int {
	a := several(n, func() []int { return make([]int, n) })
	for i := range a {
		a[i][i] = 1
	}
	return a
}
