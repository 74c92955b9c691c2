package augment

// An element of the n-fold Graver basis moves each brick within the kernel of A,
// and so by a sum of Graver elements of A that lie in one orthant. Call these its
// parts. All parts together add up to zero, and no fewer of them do, or the
// element would split. So it is a minimal zero-sum multiset of parts, a pattern,
// spread over the bricks. The patterns are the pairs {g, -g} and the Graver
// basis of the matrix whose columns are the parts. They depend on A alone, and
// the size of the largest is A's Graver complexity.

import (
	"errors"
	"math"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/nfold/internal/graver"
)

// The reach of the engine. Parts and patterns are counted up to sign.
const (
	maxDim         = 256
	maxParts       = 256
	maxPatterns    = 20_000
	maxPatternSize = 32
)

// moves holds all that the engine needs to know of the kernel of A.
type moves struct {
	parts    []sparse.Vector[int] // parts 2i and 2i+1 are opposite
	patterns []pattern            // by rising size
}

// A pattern lists parts by number, with equal ones side by side.
type pattern []int

// movesOf returns the moves for so many bricks with the matrix a. It stops meter with an
// ErrLimit if they are beyond reach.
func movesOf(meter *halt.Meter, a *sparse.Matrix, bricks int) *moves {
	d := len(a.Cols)
	refuse := func(format string, most int) {
		meter.Stop(fault.Limit("bricks of %d entries are beyond the Graver engine's reach ("+format+"); leave out WithGraver to use the default engine", d, most))
	}
	basisOf := func(a *sparse.Matrix, most int, excess string) [][]int {
		basis, err := halt.Run(meter.Context(), func(m *halt.Meter) ([][]int, error) {
			return graver.Basis(m, a.Dense(), len(a.Cols), graver.Size{Vectors: most, Entries: math.MaxInt}), nil
		})
		if errors.Is(err, fault.ErrLimit) {
			refuse(excess, most)
		}
		meter.Stop(err)
		return basis
	}
	if d > maxDim {
		refuse("it takes at most %d", maxDim)
	}
	byRow := sparse.FromDense(meter, basisOf(a, maxParts, "the Graver basis has more than %d vectors"), d)
	m := new(moves)
	for i, g := range byRow.Rows {
		opposite := make(sparse.Vector[int], len(g))
		for k, e := range g {
			opposite[k] = sparse.Entry[int]{At: e.At, Value: -e.Value}
		}
		m.parts = append(m.parts, g, opposite)
		m.patterns = append(m.patterns, pattern{2 * i, 2*i + 1})
	}
	if bricks <= 2 { // the second brick undoes the first, part for part
		return m
	}

	byColumn := &sparse.Matrix{Rows: byRow.Cols, Cols: byRow.Rows}
	for _, times := range basisOf(byColumn, maxPatterns, "their moves cancel in more than %d ways") {
		forth, back := patternsOf(times)
		if forth == nil {
			refuse("their Graver complexity is above %d", maxPatternSize)
		}
		m.patterns = append(m.patterns, forth, back)
	}
	return m
}

// patternsOf returns the pattern that takes each vector of the basis so many times,
// and its opposite. They are nil if they would be too large.
func patternsOf(times []int) (forth, back pattern) {
	for i, n := range times {
		part := 2 * i
		if n < 0 {
			part, n = part+1, -n
		}
		if len(forth)+n > maxPatternSize {
			return nil, nil
		}
		for range n {
			forth, back = append(forth, part), append(back, part^1)
		}
	}
	return forth, back
}
