package table

import (
	"context"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/nfold"
)

// A reduction is a table problem as an n-fold program, whose bricks are slices
// across the longest axis.
//
// If that is the axis of types, a brick is a layer, and nfold does the rest: case
// 1 of Theorem 3.1. Otherwise the table is turned, as in case 2. The layers of each
// type are added up, and a brick is one row, or one column, of all those sums: a
// matrix with a row for each type.
type reduction struct {
	Problem
	rows, cols int
	lines      *sparse.Matrix // takes a layer to its row and column sums
	axis       axis
	types      []int // those with a Count above 0
	program    nfold.Problem
}

type axis int

const (
	byType axis = iota
	byRow
	byCol
)

var zero = new(big.Int)

func reduce(ctx context.Context, p Problem) (*reduction, error) {
	bytes, err := p.view().Check(ctx)
	if err != nil {
		return nil, err
	}
	if err := limit.Memory("solving this table", 1.5*bytes); err != nil {
		return nil, err
	}
	r := &reduction{Problem: p, rows: len(p.Total), cols: len(p.Total[0]), types: make([]int, 0, len(p.Types))}
	if r.lines, err = halt.Run(ctx, func(m *halt.Meter) (*sparse.Matrix, error) { return sparse.LineSums(m, r.rows, r.cols), nil }); err != nil {
		return nil, err
	}
	for k := range p.Types {
		if count := p.Types[k].Count; count == nil || count.Sign() > 0 {
			r.types = append(r.types, k)
		}
	}
	switch t := len(r.types); {
	case t >= max(r.rows, r.cols):
		return r, r.flatten(ctx)
	case r.rows > r.cols:
		r.axis = byRow
	default:
		r.axis = byCol
	}
	if err := r.checkMargins(ctx); err != nil {
		return nil, err
	}
	return r, r.turn(ctx)
}

// flatten makes each type of layer a type of brick.
func (r *reduction) flatten(ctx context.Context) error {
	d, sums := r.rows*r.cols, r.rows+r.cols
	r.program = nfold.Problem{A: r.lines.Dense(), Total: slices.Concat(r.Total...), Types: make([]nfold.Type, len(r.Types))}
	zeros := slices.Repeat([]*big.Int{zero}, d)
	flat := func(m [][]*big.Int) []*big.Int {
		if len(m) == 0 {
			return nil
		}
		v := make([]*big.Int, d)
		for i, row := range m {
			copy(v[i*r.cols:], row)
		}
		return v
	}
	return par.Chunks(ctx, len(r.Types), 1+16384/d, func(lo, hi int) error {
		store := make([]*big.Int, 0, (hi-lo)*sums)
		for k := lo; k < hi; k++ {
			t, lower := &r.Types[k], zeros
			if len(t.Min) > 0 {
				lower = flat(t.Min)
				for j, v := range lower {
					lower[j] = natural(v)
				}
			}
			store = append(append(store, t.RowSums...), t.ColSums...)
			r.program.Types[k] = nfold.Type{Count: t.Count, RHS: store[len(store)-sums:], Min: lower, Max: flat(t.Max), Cost: flat(t.Cost)}
		}
		return nil
	})
}

// natural returns the lower bound that an entry of Min amounts to.
func natural(v *big.Int) *big.Int {
	if v == nil || v.Sign() < 0 {
		return zero
	}
	return v
}

// sides returns how many bricks a turned table has, and how many columns each.
func (r *reduction) sides() (long, short int) {
	if r.axis == byRow {
		return r.rows, r.cols
	}
	return r.cols, r.rows
}

// cell returns the row and the column of a layer that are column c of brick b.
func (r *reduction) cell(b, c int) (i, j int) {
	if r.axis == byRow {
		return b, c
	}
	return c, b
}

// margins returns the sums of t that run along the bricks, and those across them.
func (r *reduction) margins(t *Type) (long, short []*big.Int) {
	if r.axis == byRow {
		return t.RowSums, t.ColSums
	}
	return t.ColSums, t.RowSums
}

// turn makes a brick of each row or column of the compressed table.
func (r *reduction) turn(ctx context.Context) error {
	long, short := r.sides()
	d := len(r.types) * short
	lines, err := halt.Run(ctx, func(m *halt.Meter) (*sparse.Matrix, error) { return sparse.LineSums(m, len(r.types), short), nil })
	if err != nil {
		return err
	}
	r.program = nfold.Problem{A: lines.Dense(), Types: make([]nfold.Type, long)}
	var arena num.Arena
	for _, k := range r.types {
		_, across := r.margins(&r.Types[k])
		for _, v := range across {
			r.program.Total = append(r.program.Total, times(ctx, &arena, &r.Types[k], v))
		}
	}
	zeros := slices.Repeat([]*big.Int{zero}, d)
	return par.Chunks(ctx, long, 1+4096/(1+d), func(lo, hi int) error {
		var arena num.Arena
		for b := lo; b < hi; b++ {
			brick := &r.program.Types[b]
			brick.RHS, brick.Min = make([]*big.Int, len(r.types)+short), zeros
			set := func(v *[]*big.Int, at int, x *big.Int) {
				if len(*v) == 0 {
					*v = make([]*big.Int, d)
				} else if &(*v)[0] == &zeros[0] {
					*v = slices.Clone(zeros)
				}
				(*v)[at] = x
			}
			for c := range short {
				i, j := r.cell(b, c)
				brick.RHS[len(r.types)+c] = r.Total[i][j]
			}
			for row, k := range r.types {
				t := &r.Types[k]
				along, _ := r.margins(t)
				brick.RHS[row] = times(ctx, &arena, t, along[b])
				for c := range short {
					i, j := r.cell(b, c)
					if v := natural(audit.Entry(t.Min, i, j)); v.Sign() > 0 {
						set(&brick.Min, row*short+c, times(ctx, &arena, t, v))
					}
					if v := audit.Entry(t.Max, i, j); v != nil && v.Cmp(along[b]) < 0 {
						set(&brick.Max, row*short+c, times(ctx, &arena, t, v))
					}
					if v := audit.Entry(t.Cost, i, j); v != nil {
						set(&brick.Cost, row*short+c, v)
					}
				}
			}
		}
		return ctx.Err()
	})
}

// times returns v times the count of t. It spares the work once ctx has ended.
func times(ctx context.Context, arena *num.Arena, t *Type, v *big.Int) *big.Int {
	if t.Count == nil || ctx.Err() != nil {
		return v
	}
	return arena.Big(num.FromBig(t.Count).Mul(num.FromBig(v)))
}
