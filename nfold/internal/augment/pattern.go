package augment

// An element of the n-fold Graver basis moves each brick within the kernel of A,
// and so by a sum of Graver elements of A that lie in one orthant. Call these its
// parts. All parts together add up to zero, and no fewer of them do, or the
// element would split. So it is a minimal zero-sum multiset of parts, a pattern,
// dealt out among the bricks. The patterns are the pairs {g, -g} and the Graver
// basis of the matrix whose columns are the parts. They depend on A alone, and
// the size of the largest is A's Graver complexity.

import (
	"context"
	"errors"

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

// movesOf returns the moves for so many bricks with the matrix a.
func movesOf(ctx context.Context, a *sparse.Matrix, bricks int) (*moves, error) {
	d := len(a.Cols)
	if d > maxDim {
		return nil, fault.Limit("it takes at most %d", maxDim)
	}
	basis, err := graver.Basis(ctx, a.Dense(), d, graver.Size{Vectors: maxParts, Entries: maxParts * maxDim})
	if err != nil {
		return nil, err
	}
	byRow, err := halt.Run(ctx, func(m *halt.Meter) (*sparse.Matrix, error) { return sparse.FromDense(m, basis, d), nil })
	if err != nil {
		return nil, err
	}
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
		return m, nil
	}

	byColumn := &sparse.Matrix{Rows: byRow.Cols, Cols: byRow.Rows}
	relations, err := graver.Basis(ctx, byColumn.Dense(), len(basis), graver.Size{Vectors: maxPatterns, Entries: maxPatterns * maxParts})
	if errors.Is(err, fault.ErrLimit) {
		return nil, fault.Limit("their moves cancel in more than %d ways", maxPatterns)
	}
	if err != nil {
		return nil, err
	}
	for _, times := range relations {
		if err := m.addPatterns(times); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// addPatterns adds the pattern that takes each vector of the basis so many
// times, and its opposite.
func (m *moves) addPatterns(times []int) error {
	var forth, back pattern
	for i, n := range times {
		part := 2 * i
		if n < 0 {
			part, n = part+1, -n
		}
		if len(forth)+n > maxPatternSize {
			return fault.Limit("their Graver complexity is above %d", maxPatternSize)
		}
		for range n {
			forth, back = append(forth, part), append(back, part^1)
		}
	}
	m.patterns = append(m.patterns, forth, back)
	return nil
}
