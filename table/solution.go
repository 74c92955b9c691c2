package table

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/split/peel"
	"github.com/unimod/unimod/internal/text"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/nfold"
)

// A Solution is a table: the blocks of the first type, then those of the second,
// and so on. Its entries share values, so it is read-only.
type Solution struct {
	Types [][]Block // for each type, at most one block more than a layer has cells
	Cost  *big.Int
}

// A Block is Count copies of Layer.
type Block struct {
	Count *big.Int
	Layer [][]*big.Int
}

// Layer returns layer k of the whole table, counting from 0. The result is part
// of s, and so is read-only.
func (s *Solution) Layer(k *big.Int) ([][]*big.Int, error) {
	if s == nil || k == nil {
		return nil, fault.Invalid("table: Layer needs a solution and a number, not nil")
	}
	want, seen := num.FromBig(k), num.Int{}
	for t, blocks := range s.Types {
		for i, b := range blocks {
			if b.Count == nil || b.Count.Sign() < 0 {
				return nil, fault.Invalid("table: the solution's Types[%d][%d]: Count is %v", t, i, b.Count)
			}
			if seen = seen.Add(num.FromBig(b.Count)); k.Sign() >= 0 && want.Less(seen) {
				return b.Layer, nil
			}
		}
	}
	return nil, fault.Invalid("table: there is no layer %s in a table of %s, counting from 0", text.Number(want), text.Plural(text.Number(seen), "layer"))
}

// String shows the blocks as aligned matrices, and the cost unless it is 0. Of a
// large table it shows the beginning, and says how much it leaves out.
func (s *Solution) String() string {
	if s == nil {
		return "<nil>"
	}
	return text.Listing(s.Types, func(b Block) text.Block { return text.Block{Count: b.Count, Matrix: b.Layer} }, "layer", s.Cost)
}

// unflatten returns the table whose layers are the given bricks.
func (r *reduction) unflatten(ctx context.Context, bricks *nfold.Solution) (*Solution, error) {
	s := &Solution{Types: make([][]Block, len(r.Types)), Cost: bricks.Cost}
	return s, par.Chunks(ctx, len(s.Types), 1+4096/r.rows, func(lo, hi int) error {
		n := 0
		for _, terms := range bricks.Types[lo:hi] {
			n += len(terms)
		}
		store, err := r.newBlocks(n)
		if err != nil {
			return err
		}
		for k := lo; k < hi; k++ {
			for i, term := range bricks.Types[k] {
				r.fill(&store[i], term.Count, term.Point)
			}
			if n := len(bricks.Types[k]); n > 0 {
				s.Types[k], store = store[:n:n], store[n:]
			}
		}
		return nil
	})
}

// split returns the table that goes with the bricks of a turned one.
func (r *reduction) split(ctx context.Context, bricks *nfold.Solution, report fold.Reporter) (*Solution, error) {
	if err := limit.Memory("the solution", 16*float64(r.rows*r.cols)*float64(len(r.types))); err != nil {
		return nil, err
	}
	s := &Solution{Types: make([][]Block, len(r.Types)), Cost: bricks.Cost}
	watch := audit.Watch(r.rows, r.cols, len(r.types), func(row int) *big.Int { return r.Types[r.types[row]].Count })
	return s, par.Reported(ctx, len(r.types), 1, report.Phase("split"), func(row, _ int) error {
		return watch(row, func() (int, error) {
			blocks, err := r.blocks(ctx, bricks, row)
			s.Types[r.types[row]] = blocks
			return len(blocks), err
		})
	})
}

// blocks gathers the sum of a type from one row of every brick. It peels that, as
// monoid.Decompose does, but with a sparse matrix: a dense one would be quadratic in
// the long side.
func (r *reduction) blocks(ctx context.Context, bricks *nfold.Solution, row int) (blocks []Block, err error) {
	long, short := r.sides()
	sum := make([]*big.Int, r.rows*r.cols)
	for b := range long {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for c, v := range bricks.Types[b][0].Point[row*short:][:short] {
			i, j := r.cell(b, c)
			sum[i*r.cols+j] = v
		}
	}
	terms := []monoid.Term{{Count: big.NewInt(1), Point: sum}}
	if n := audit.CountOf(r.Types[r.types[row]].Count); !n.Eq(num.One) {
		if terms, err = halt.Run(ctx, func(m *halt.Meter) (terms []monoid.Term, err error) {
			peeled, err := peel.New(r.lines).SplitQuickly(m, num.Vector(sum, len(sum), num.Int{}), n)
			var arena num.Arena
			for _, t := range peeled {
				count, point := t.Big(m, &arena)
				terms = append(terms, monoid.Term{Count: count, Point: point})
			}
			return terms, err
		}); err != nil {
			return nil, err
		}
	}
	if blocks, err = r.newBlocks(len(terms)); err != nil {
		return nil, err
	}
	for i, term := range terms {
		r.fill(&blocks[i], term.Count, term.Point)
	}
	return blocks, nil
}

// newBlocks returns n blocks with room for the rows of their layers.
func (r *reduction) newBlocks(n int) ([]Block, error) {
	if err := limit.Memory("the solution", 24*float64(n)*float64(r.rows)); err != nil {
		return nil, err
	}
	blocks, rows := make([]Block, n), make([][]*big.Int, n*r.rows)
	for i := range blocks {
		blocks[i].Layer, rows = rows[:r.rows:r.rows], rows[r.rows:]
	}
	return blocks, nil
}

// fill sets b to count copies of the layer whose cells are given row by row.
func (r *reduction) fill(b *Block, count *big.Int, cells []*big.Int) {
	b.Count = count
	for i := range b.Layer {
		b.Layer[i], cells = cells[:r.cols:r.cols], cells[r.cols:]
	}
}
