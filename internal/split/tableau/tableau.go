// Package tableau finds integer points of a totally unimodular system, and cheapest
// ones, by pivots on a tableau whose entries are 0, 1 and -1.
//
// The variables of an m×d matrix A are its d coordinates followed by its m rows:
// variable d+i stands for (row i)·x. The tableau expresses m basic variables
// in the other d. Each of its entries is, up to sign, a subdeterminant of A, so
// a pivot that would make any other entry than 0, 1 or -1 exposes a minor that
// A must not have. Until then everything is exact, whatever A is.
package tableau

import (
	"math/bits"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/sparse"
)

// A block is 64 entries of a row: the bits of those that are 1 and of those that are -1.
type block struct{ plus, minus uint64 }

// A grid is the tableau without any values: basic[i] is the sum over j of
// entry (i, j) times nonbasic[j].
type grid struct {
	basic, nonbasic []int
	place           []int // by variable: its column j, or ^i for its row i
	blocks          []block
	weights         []int // by row: its number of nonzeros
	width           int   // blocks in a row
}

// A cell is a nonzero of a row or a column of the grid.
type cell struct{ at, sign int32 }

// newGrid returns the tableau of a whose basic variables are the rows, with
// zeros in the columns that it is not to keep.
func newGrid(m *halt.Meter, a *sparse.Matrix, keep func(col int) bool) (grid, error) {
	const variableBytes = 128
	rows, d := len(a.Rows), len(a.Cols)
	m.Stop(limit.Size("the tableau", rows, d))
	g := grid{width: (d + 63) / 64}
	m.ReserveBytes("the tableau", 16*float64(rows*g.width)+variableBytes*float64(rows+d))
	g.weights = make([]int, rows)
	g.blocks, g.place = make([]block, rows*g.width), make([]int, d+rows)
	variables := make([]int, d+rows)
	g.nonbasic, g.basic = variables[:d], variables[d:]
	for j := range d {
		g.nonbasic[j], g.place[j] = j, j
	}
	for i, entries := range a.Rows {
		m.Spend(1 + len(entries))
		g.basic[i], g.place[d+i] = d+i, ^i
		row := g.row(i)
		for _, e := range entries {
			if keep != nil && !keep(e.At) {
				continue
			}
			g.weights[i]++
			switch e.Value {
			case 1:
				row[e.At/64].plus |= 1 << (e.At % 64)
			case -1:
				row[e.At/64].minus |= 1 << (e.At % 64)
			default:
				return grid{}, &MinorError{Rows: []int{i}, Cols: []int{e.At}, Entry: e.Value}
			}
		}
	}
	return g, nil
}

func (g *grid) row(i int) []block { return g.blocks[i*g.width : (i+1)*g.width] }

// rowCells returns the nonzeros of row i, in the storage of out.
func (g *grid) rowCells(i int, out []cell) []cell {
	out = out[:0]
	for k, b := range g.row(i) {
		for rest := b.plus | b.minus; rest != 0; rest &= rest - 1 {
			bit := bits.TrailingZeros64(rest)
			out = append(out, cell{int32(64*k + bit), int32(b.plus>>bit&1)*2 - 1})
		}
	}
	return out
}

// columnCells returns the nonzeros of column j, in the storage of out.
func (g *grid) columnCells(j int, out []cell) []cell {
	out = slices.Grow(out[:0], len(g.basic))[:len(g.basic)]
	n, bit := 0, uint(j)%64
	for i := range out {
		b := g.blocks[i*g.width+j/64]
		sign := int32(b.plus>>bit&1) - int32(b.minus>>bit&1)
		out[n] = cell{int32(i), sign}
		n += int(sign & 1)
	}
	return out[:n]
}

// pivot exchanges the variables of row r and column c, whose entry has the
// given sign. The column's nonzeros are given too. After an error the grid is spoiled.
func (g *grid) pivot(r, c int, sign int32, column []cell) error {
	leaving, entering := g.basic[r], g.nonbasic[c]
	g.basic[r], g.place[entering] = entering, ^r
	g.nonbasic[c], g.place[leaving] = leaving, c

	// Solve row r for the entering variable, and substitute it in the other rows.
	source, bit := g.row(r), uint64(1)<<(c%64)
	if sign > 0 {
		source[c/64].plus ^= bit
		source[c/64].minus ^= bit
		for k, b := range source {
			source[k] = block{b.minus, b.plus}
		}
	}
	for _, e := range column {
		if int(e.at) == r {
			continue
		}
		row := g.row(int(e.at))
		row[c/64].plus &^= bit
		row[c/64].minus &^= bit
		negate, weight := uint64(int64(e.sign)>>1), 0
		for k, add := range source {
			swap := (add.plus | add.minus) & negate
			add.plus, add.minus = add.plus^swap, add.minus^swap
			b := row[k]
			if twos := b.plus&add.plus | b.minus&add.minus; twos != 0 {
				return g.minor(int(e.at), 64*k+bits.TrailingZeros64(twos))
			}
			plus, minus := b.plus|add.plus, b.minus|add.minus
			row[k] = block{plus &^ minus, minus &^ plus}
			weight += bits.OnesCount64(plus ^ minus)
		}
		g.weights[e.at] = weight
	}
	return nil
}

// minor returns the submatrix whose determinant is entry (i, j), up to sign:
// the nonbasic rows by the basic coordinates, were the two variables exchanged.
func (g *grid) minor(i, j int) *MinorError {
	d, e := len(g.nonbasic), new(MinorError)
	for v, place := range g.place {
		basic := (place < 0) != (place == ^i || place == j)
		switch {
		case v < d && basic:
			e.Cols = append(e.Cols, v)
		case v >= d && !basic:
			e.Rows = append(e.Rows, v-d)
		}
	}
	return e
}
