package foldtest

import (
	"errors"
	"math/big"

	"github.com/unimod/unimod/lp"
	"pgregory.net/rapid"
)

// Expected reports whether err is nil or one that the library promises.
func Expected(err error) bool {
	return err == nil || errors.Is(err, lp.ErrInvalid) || errors.Is(err, lp.ErrInfeasible) || errors.Is(err, lp.ErrUnbounded)
}

// A Mess draws input that is nearly well formed. A vector or a matrix may be nil,
// empty, too long or too short, an entry nil or negative, and the same few numbers
// stand in many places.
type Mess struct {
	t       *rapid.T
	numbers []*big.Int
	odds    int
}

// NewMess returns a Mess.
func NewMess(t *rapid.T) *Mess {
	m := &Mess{t: t, odds: rapid.SampledFrom([]int{4, 20, 200}).Draw(t, "odds")}
	for _, v := range []int64{0, 0, 1, 1, 2, 3, 1 << 31, 1 << 53, 1<<63 - 1} {
		m.numbers = append(m.numbers, big.NewInt(v))
	}
	return m
}

func (m *Mess) slips() bool { return rapid.IntRange(0, m.odds).Draw(m.t, "slip") == m.odds/2 }

// Size draws a side from 0 to 3.
func (m *Mess) Size() int { return rapid.SampledFrom([]int{1, 2, 3, 2, 0}).Draw(m.t, "size") }

// Number draws an entry.
func (m *Mess) Number() *big.Int {
	if m.slips() {
		return rapid.SampledFrom([]*big.Int{nil, big.NewInt(-1), big.NewInt(-1 << 63)}).Draw(m.t, "odd")
	}
	return rapid.SampledFrom(m.numbers).Draw(m.t, "number")
}

// Vector draws a vector that should have n entries.
func (m *Mess) Vector(n int) []*big.Int { return some(m, n, m.Number) }

// Matrix draws a matrix that should have the given shape.
func (m *Mess) Matrix(rows, cols int) [][]*big.Int {
	return some(m, rows, func() []*big.Int { return m.Vector(cols) })
}

// Optional draws a Matrix, or more often nil.
func (m *Mess) Optional(rows, cols int) [][]*big.Int {
	if rapid.IntRange(0, 2).Draw(m.t, "given") < 2 {
		return nil
	}
	return m.Matrix(rows, cols)
}

func some[T any](m *Mess, n int, draw func() T) []T {
	if m.slips() {
		n = rapid.IntRange(-1, n+1).Draw(m.t, "length")
		if n < 0 {
			return nil
		}
	}
	v := make([]T, n)
	for i := range v {
		v[i] = draw()
	}
	return v
}
