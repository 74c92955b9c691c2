// Package audit checks the form of a problem, and a solution against it, for
// n-fold programs, tables and flows alike. It shares no code with the engines.
package audit

import (
	"cmp"
	"fmt"
	"math/big"
	"sync/atomic"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/text"
)

// A Problem is a view of a public problem. Its points are matrices, and those of an
// n-fold program have one row.
type Problem struct {
	Names
	Total    [][]*big.Int
	TotalMax []*big.Int // for an n-fold program; if it is set, the entries of Total are optional lower ends
	Types    int
	Type     func(k int, t *Type) // fills in type k; t is scratch, kept between calls

	// Matrices gives those of type k. If it is nil, the points are layers of the shape of Total:
	// nothing is negative, and the sums are those of the rows and then of the columns.
	Matrices    func(k int) Matrices
	Coordinates int // of a point of each type together, if there are Matrices

	Capacities bool       // the row sums are optional upper bounds
	Surplus    bool       // Total is an upper bound
	RowLimits  []*big.Int // optional upper bounds on the row sums of all points together
}

// Matrices are those of a type. A gives the sums of a point, and the Cols of Link, unless it is nil, what it adds to Total.
type Matrices struct{ A, Link *sparse.Matrix }

// A Type is a view of one type of a public problem.
type Type struct {
	Count          *big.Int
	Sums           [2][]*big.Int
	SumsMax        []*big.Int // if it is set, the entries of Sums[0] are optional lower ends
	Min, Max, Cost [][]*big.Int
}

// Names holds the names of the public fields, for error messages.
type Names struct {
	ProblemName                     string // a noun
	TotalName, TypesName, PointName string
	SumNames                        [2]string
}

// Layers reports whether the points are layers.
func (p *Problem) Layers() bool { return p.Matrices == nil }

// Shape returns the rows and the columns of a point of type k.
func (p *Problem) Shape(k int) (rows, cols int) {
	if p.Layers() {
		return len(p.Total), len(p.Total[0])
	}
	return 1, len(p.Matrices(k).A.Cols)
}

// SumSizes returns the lengths of the Sums of type k.
func (p *Problem) SumSizes(k int) (sizes [2]int) {
	if p.Layers() {
		sizes[0], sizes[1] = p.Shape(k)
	} else {
		sizes[0] = len(p.Matrices(k).A.Rows)
	}
	return sizes
}

// share is the number of entries that are worth handing to another core.
const share = 1 << 14

// Grain returns how many types make a share of the work for one core.
func (p *Problem) Grain() int {
	rows, cols := p.meanShape()
	return 1 + share/(1+rows*cols)
}

func (p *Problem) meanShape() (rows, cols int) {
	if p.Layers() {
		return p.Shape(0)
	}
	return 1, p.Coordinates / max(p.Types, 1)
}

// eachShare calls do on ranges of the types, several at a time, and returns the error of the earliest.
func (p *Problem) eachShare(m *halt.Meter, do func(m *halt.Meter, lo, hi int) error) error {
	grain := p.Grain()
	errs := make([]error, p.Types/grain+1)
	par.Each(m, p.Types, grain, func(m *halt.Meter, lo, hi int) { errs[lo/grain] = do(m, lo, hi) })
	return cmp.Or(errs...)
}

// CountOf returns the value of a Count field, in which nil is 1.
func CountOf(count *big.Int) num.Int { return num.FromBigOr(count, num.One) }

// Check returns an ErrInvalid or an ErrLimit for the first fault in the form of p.
// Otherwise it returns about how many bytes solving p takes, with one term a type.
func (p *Problem) Check(m *halt.Meter) (bytes float64, err error) {
	if p.Layers() && (len(p.Total) == 0 || len(p.Total[0]) == 0) {
		return 0, fault.Invalid("%s needs at least one row and one column", p.TotalName)
	}
	rows, cols := p.meanShape()
	if err := limit.Size("the compressed problem", rows, cols, max(p.Types, 1)); err != nil {
		return 0, err
	}
	c := checker{Problem: p, m: m}
	if p.Layers() {
		err = c.matrix(p.TotalName, p.Total, rule{natural: true})
	} else {
		err = c.ranges(p.TotalName, p.Total[0], p.TotalMax, max(len(p.Total[0]), len(p.TotalMax)), rule{})
	}
	if err := cmp.Or(err, c.vector(p.SumNames[0], -1, p.RowLimits, rows, rule{optional: true})); err != nil {
		return 0, err
	}
	var need atomic.Int64
	err = p.eachShare(m, func(m *halt.Meter, lo, hi int) error {
		c, sum := checker{Problem: p, m: m}, 0.0
		var t Type
		for k := lo; k < hi; k++ {
			p.Type(k, &t)
			c.k = k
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
	m     *halt.Meter
	k     int // the type at hand
	words int // in the longest number of the type at hand
}

// A rule says what a field may hold.
type rule struct {
	optional bool // the field, a row or an entry may be missing
	natural  bool // no entry is negative
}

func (c *checker) fields(t *Type) error {
	c.words = 0
	switch {
	case limit.TooLong(t.Count):
		return limit.Long("Count")
	case t.Count != nil && t.Count.Sign() < 0:
		return fault.Invalid("Count is %s, which is negative", text.Number(num.FromBig(t.Count)))
	}
	for i, size := range c.SumSizes(c.k) {
		bounds := c.Capacities && i == 0
		if err := c.ranges(c.SumNames[i], t.Sums[i], [2][]*big.Int{t.SumsMax}[i], size, rule{bounds, c.Layers() && !bounds}); err != nil {
			return err
		}
	}
	optional := rule{optional: true}
	return cmp.Or(c.matrix("Min", t.Min, optional), c.matrix("Max", t.Max, optional), c.matrix("Cost", t.Cost, optional))
}

// The bytes that solving takes, as measured on long tables and flows.
const (
	typeBytes   = 512 // for a type in each of its forms, and its first term
	entryBytes  = 32  // for a sum, bound, cost or coordinate, in the engine and its working copy
	resultBytes = 48  // for a pointer, a big.Int and its first word
	sliceBytes  = 24
)

// bytes estimates the memory that the type just checked takes while it is solved.
func (c *checker) bytes(t *Type) float64 {
	rows, cols := c.Shape(c.k)
	cells, vectors, digits := float64(rows*cols), 1.0, float64(c.words*limit.WordBytes)
	entry := float64(entryBytes)
	if n := float64(CountOf(t.Count).BitLen()/8) + digits; n > 8 {
		entry += resultBytes + n
	}
	for _, m := range [...][][]*big.Int{t.Min, t.Max, t.Cost} {
		if len(m) > 0 && len(m[0]) > 0 {
			vectors++
		}
	}
	sums := float64(len(t.Sums[0]) + len(t.Sums[1]))
	return typeBytes + (cells*vectors+sums)*entry + cells*(resultBytes+max(digits-8, 0)) + sliceBytes*float64(rows)
}

func (c *checker) matrix(name string, m [][]*big.Int, r rule) error {
	if len(m) == 0 && r.optional {
		return nil
	}
	rows, cols := c.Shape(c.k)
	if len(m) != rows {
		return fault.Invalid("%s has %d rows, not %d", name, len(m), rows)
	}
	for i, row := range m {
		if !c.Layers() {
			i = -1
		}
		if err := c.vector(name, i, row, cols, r); err != nil {
			return err
		}
	}
	return nil
}

// ranges checks a field, and the optional upper ends that make its entries optional lower ends.
func (c *checker) ranges(name string, lo, hi []*big.Int, n int, r rule) error {
	if len(hi) == 0 {
		return c.vector(name, -1, lo, n, r)
	}
	return cmp.Or(c.vector(name, -1, lo, n, rule{optional: true}), c.vector(name+"Max", -1, hi, n, rule{optional: true}))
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
	c.m.Spend(1)
	for j, x := range v {
		c.m.Spend(1)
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
	}
	return nil
}

// Entry returns m[i][j] of an optional matrix, or nil if it is missing.
func Entry(m [][]*big.Int, i, j int) *big.Int { return At(Row(m, i), j) }

// At returns v[j] of an optional vector, or nil if it is missing.
func At(v []*big.Int, j int) *big.Int {
	if len(v) == 0 {
		return nil
	}
	return v[j]
}

// Row returns m[i] of an optional matrix, which is empty if it is missing.
func Row(m [][]*big.Int, i int) []*big.Int {
	if len(m) == 0 {
		return nil
	}
	return m[i]
}

// CheckLayers returns an ErrInvalid or an ErrLimit unless layers, which goes by
// the given name, is a table of at least one cell.
func CheckLayers(m *halt.Meter, name string, layers [][][]*big.Int) error {
	if len(layers) == 0 || len(layers[0]) == 0 || len(layers[0][0]) == 0 {
		return fault.Invalid("%s needs at least one layer, one row and one column", name)
	}
	c := checker{Problem: &Problem{Total: layers[0]}, m: m}
	rows, cols := c.Shape(c.k)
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
