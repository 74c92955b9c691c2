// Package audit checks the form of a problem, and a solution against it, for
// n-fold programs, tables and flows alike. It shares no code with the engines.
package audit

import (
	"context"
	"fmt"
	"math/big"
	"sync/atomic"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/text"
)

// A Problem is a view of a public problem. Its points are matrices of the shape
// of Total; those of an n-fold program have one row.
type Problem struct {
	Names
	Total [][]*big.Int
	Types int
	Type  func(k int, t *Type) // fills in type k; t is scratch, kept between calls

	// A gives the sums of a point. If it is nil, the points are layers: nothing is
	// negative, and the sums are those of the rows and then of the columns.
	A *sparse.Matrix

	Capacities bool // the row sums are optional upper bounds
	Surplus    bool // Total is an upper bound
}

// A Type is a view of one type of a public problem.
type Type struct {
	Count          *big.Int
	Sums           [2][]*big.Int
	Min, Max, Cost [][]*big.Int
}

// Names holds the names of the public fields, for error messages.
type Names struct {
	TotalName, TypesName, PointName string
	SumNames                        [2]string
}

func (p *Problem) layers() bool { return p.A == nil }

func (p *Problem) shape() (rows, cols int) { return len(p.Total), len(p.Total[0]) }

// grain returns how many types make a share of the work for one core.
func (p *Problem) grain() int {
	rows, cols := p.shape()
	return 1 + 16384/(1+rows*cols)
}

// index returns the suffix that selects row i, column j of a point.
func (p *Problem) index(i, j int) string {
	if p.layers() {
		return fmt.Sprintf("[%d][%d]", i, j)
	}
	return fmt.Sprintf("[%d]", j)
}

// CountOf returns the value of a Count field, in which nil is 1.
func CountOf(count *big.Int) num.Int { return num.FromBigOr(count, num.One) }

// Check returns an ErrInvalid or an ErrLimit for the first fault in the form of p.
// Otherwise it returns about how many bytes solving p takes.
func (p *Problem) Check(ctx context.Context) (bytes float64, err error) {
	if p.layers() && (len(p.Total) == 0 || len(p.Total[0]) == 0) {
		return 0, fault.Invalid("%s needs at least one row and one column", p.TotalName)
	}
	rows, cols := p.shape()
	if err := limit.Size("the compressed problem", rows, cols, max(p.Types, 1)); err != nil {
		return 0, err
	}
	c := checker{Problem: p, ctx: ctx}
	if err := c.matrix(p.TotalName, p.Total, rule{natural: p.layers()}); err != nil {
		return 0, err
	}
	var need atomic.Int64
	err = par.Chunks(ctx, p.Types, p.grain(), func(lo, hi int) error {
		c, sum := checker{Problem: p, ctx: ctx}, 0.0
		var t Type
		for k := lo; k < hi; k++ {
			p.Type(k, &t)
			if err := c.fields(&t); err != nil {
				return fmt.Errorf("%s[%d]: %w", p.TypesName, k, err)
			}
			sum += c.bytes(&t)
		}
		need.Add(int64(min(sum, 1<<42)))
		return nil
	})
	return float64(need.Load()), err
}

type checker struct {
	*Problem
	ctx   context.Context
	words int // in the longest number of the type at hand
}

// A rule says what a field may hold.
type rule struct {
	optional bool // the field, a row or an entry may be missing
	natural  bool // no entry is negative
}

func (c *checker) fields(t *Type) error {
	switch c.words = 0; {
	case limit.TooLong(t.Count):
		return limit.Long("Count")
	case t.Count != nil && t.Count.Sign() < 0:
		return fault.Invalid("Count is %s, which is negative", text.Number(num.FromBig(t.Count)))
	}
	var sizes [2]int
	if c.layers() {
		sizes[0], sizes[1] = c.shape()
	} else {
		sizes[0] = len(c.A.Rows)
	}
	for i, sums := range t.Sums {
		bounds := c.Capacities && i == 0
		if err := c.vector(c.SumNames[i], -1, sums, sizes[i], rule{bounds, c.layers() && !bounds}); err != nil {
			return err
		}
	}
	if err := c.matrix("Min", t.Min, rule{optional: true}); err != nil {
		return err
	}
	if err := c.matrix("Max", t.Max, rule{optional: true}); err != nil {
		return err
	}
	return c.matrix("Cost", t.Cost, rule{optional: true})
}

func (c *checker) matrix(name string, m [][]*big.Int, r rule) error {
	if len(m) == 0 && r.optional {
		return nil
	}
	rows, cols := c.shape()
	if len(m) != rows {
		return fault.Invalid("%s has %d rows, not %d", name, len(m), rows)
	}
	for i, row := range m {
		if !c.layers() {
			i = -1
		}
		if err := c.vector(name, i, row, cols, r); err != nil {
			return err
		}
	}
	return c.ctx.Err()
}

// vector checks a field, or one row of it if row is not negative.
func (c *checker) vector(name string, row int, v []*big.Int, n int, r rule) error {
	label := func() string {
		if row < 0 {
			return name
		}
		return fmt.Sprintf("%s[%d]", name, row)
	}
	if len(v) != n && (len(v) != 0 || !r.optional) {
		return fault.Invalid("%s has %d entries, not %d", label(), len(v), n)
	}
	for j, x := range v {
		switch {
		case x == nil && r.optional:
		case x == nil:
			return fault.Invalid("%s[%d] is nil", label(), j)
		case limit.TooLong(x):
			return limit.Long(fmt.Sprintf("%s[%d]", label(), j))
		case r.natural && x.Sign() < 0:
			return fault.Invalid("%s[%d] is %s, which is negative", label(), j, text.Number(num.FromBig(x)))
		default:
			c.words = max(c.words, len(x.Bits()))
		}
		if j&0xfff == 0xfff && c.ctx.Err() != nil {
			return c.ctx.Err()
		}
	}
	return nil
}

// Entry returns m[i][j] of an optional matrix, or nil if it is missing.
func Entry(m [][]*big.Int, i, j int) *big.Int {
	if row := rowOf(m, i); row != nil {
		return row[j]
	}
	return nil
}

// rowOf returns m[i] of an optional matrix, or nil if it is missing.
func rowOf(m [][]*big.Int, i int) []*big.Int {
	if len(m) == 0 || len(m[i]) == 0 {
		return nil
	}
	return m[i]
}

// CheckLayers returns an ErrInvalid or an ErrLimit unless layers, which goes by
// the given name, is a table of at least one cell.
func CheckLayers(ctx context.Context, name string, layers [][][]*big.Int) error {
	if len(layers) == 0 || len(layers[0]) == 0 || len(layers[0][0]) == 0 {
		return fault.Invalid("%s needs at least one layer, one row and one column", name)
	}
	c := checker{Problem: &Problem{Total: layers[0]}, ctx: ctx}
	rows, cols := c.shape()
	if err := limit.Size(name, rows, cols, len(layers)); err != nil {
		return err
	}
	for k, layer := range layers {
		if err := c.matrix("", layer, rule{natural: true}); err != nil {
			return fmt.Errorf("%s[%d]%w", name, k, err)
		}
	}
	each := float64(64 + c.words*limit.WordBytes)
	return limit.Memory("the line sums", each*(float64(rows*cols)+float64(len(layers))*float64(2+rows+cols)))
}
