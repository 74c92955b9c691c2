// Package instance generates table problems whose answers are known from how
// they are built. Tests, benchmarks and the comparison with other solvers share it.
package instance

import (
	"math/big"
	"math/rand/v2"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/table"
)

// A Shape is the size of a table: Types layers of Rows by Cols.
type Shape struct{ Rows, Cols, Types int }

// Power returns 10^digits.
func Power(digits int) num.Int {
	return num.FromBig(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(digits)), nil))
}

// upTo returns a random integer from 0 to top.
func upTo(random *rand.Rand, top num.Int) num.Int {
	var v num.Int
	for range top.BitLen()/30 + 2 {
		v = v.Lsh(30).Add(num.Of(random.Int32N(1 << 30)))
	}
	_, rest := v.DivMod(top.Add(num.One))
	return rest
}

// A builder collects layers, each written row by row, into a problem.
type builder struct {
	rows, cols int
	total      []num.Int
	types      []table.Type
}

func newBuilder(rows, cols int) *builder {
	return &builder{rows: rows, cols: cols, total: make([]num.Int, rows*cols)}
}

// fill returns the layer with the given cells.
func (b *builder) fill(cell func(i, j int) num.Int) []num.Int {
	layer := make([]num.Int, len(b.total))
	for at := range layer {
		layer[at] = cell(at/b.cols, at%b.cols)
	}
	return layer
}

func (b *builder) margins(layer []num.Int) (rows, cols []num.Int) {
	rows, cols = make([]num.Int, b.rows), make([]num.Int, b.cols)
	for at, v := range layer {
		rows[at/b.cols], cols[at%b.cols] = rows[at/b.cols].Add(v), cols[at%b.cols].Add(v)
	}
	return rows, cols
}

// add adds a layer to Total, and returns a new type with its sums.
func (b *builder) add(layer []num.Int) *table.Type {
	num.AddTo(b.total, layer)
	rows, cols := b.margins(layer)
	b.types = append(b.types, table.Type{RowSums: bigs(rows), ColSums: bigs(cols)})
	return &b.types[len(b.types)-1]
}

func bigs(v []num.Int) []*big.Int {
	out := make([]*big.Int, len(v))
	for i, x := range v {
		out[i] = x.Big()
	}
	return out
}

func (b *builder) matrix(layer []num.Int) (m [][]*big.Int) {
	for i := range b.rows {
		m = append(m, bigs(layer[i*b.cols:][:b.cols]))
	}
	return m
}

func (b *builder) problem() table.Problem {
	return table.Problem{Total: b.matrix(b.total), Types: b.types}
}

// Planted returns the line sums of a random table. A cell is filled with the
// given probability, and then holds up to top.
func Planted(random *rand.Rand, s Shape, top num.Int, filled float64) table.Problem {
	b := newBuilder(s.Rows, s.Cols)
	for range s.Types {
		b.add(b.fill(func(_, _ int) num.Int {
			if random.Float64() >= filled {
				return num.Int{}
			}
			return upTo(random, top)
		}))
	}
	return b.problem()
}

// Huge returns a feasible problem with about count layers of each type. They are
// a few extreme layers, each many times over.
func Huge(random *rand.Rand, s Shape, top, count num.Int) table.Problem {
	b := newBuilder(s.Rows, s.Cols)
	for range s.Types {
		first := b.fill(func(_, _ int) num.Int { return upTo(random, top) })
		t, n := b.add(first), num.One
		for range 3 {
			rows, cols := b.margins(first)
			times := upTo(random, count.Rsh(1))
			for _, at := range random.Perm(len(first)) {
				i, j := at/b.cols, at%b.cols
				v := num.Min(rows[i], cols[j])
				rows[i], cols[j], b.total[at] = rows[i].Sub(v), cols[j].Sub(v), b.total[at].Add(v.Mul(times))
			}
			n = n.Add(times)
		}
		t.Count = n.Big()
	}
	return b.problem()
}

// Boundary returns a problem in which every layer must be the cheapest for its
// sums at some hidden prices, so that Total is on the boundary of what is feasible.
// With beyond, one unit then moves so that Total is cheaper than any table is,
// which takes at least two types.
func Boundary(random *rand.Rand, s Shape, top num.Int, beyond bool) table.Problem {
	for {
		b := newBuilder(s.Rows, s.Cols)
		price := b.fill(func(_, _ int) num.Int { return num.Of(random.IntN(4)) })
		for range s.Types {
			reduced := b.reduce(random, price)
			b.add(b.fill(func(i, j int) num.Int {
				if !reduced[i*b.cols+j].IsZero() {
					return num.Int{}
				}
				return upTo(random, top)
			}))
		}
		if !beyond {
			return b.problem()
		}
		for range 100 {
			square := b.cycle(random, 2)
			moved := b.fill(func(i, j int) num.Int { return b.total[i*b.cols+j].Add(square[i*b.cols+j]) })
			if num.Dot(price, square).Sign() < 0 && natural(moved) {
				b.total = moved
				return b.problem()
			}
		}
	}
}

func natural(v []num.Int) bool {
	for _, x := range v {
		if x.Sign() < 0 {
			return false
		}
	}
	return true
}

// reduce returns the prices plus constants along rows and columns, such that none
// is negative and each row and column has a 0.
func (b *builder) reduce(random *rand.Rand, price []num.Int) []num.Int {
	shift := make([]int, b.rows)
	for i := range shift {
		shift[i] = random.IntN(4)
	}
	reduced := b.fill(func(i, j int) num.Int { return price[i*b.cols+j].Add(num.Of(shift[i])) })
	lower := func(first, stride, n int) {
		least := num.Inf
		for k := range n {
			least = num.Min(least, reduced[first+k*stride])
		}
		for k := range n {
			reduced[first+k*stride] = reduced[first+k*stride].Sub(least)
		}
	}
	for j := range b.cols {
		lower(j, b.cols, b.rows)
	}
	for i := range b.rows {
		lower(i*b.cols, 1, b.cols)
	}
	return reduced
}

// cycle returns a layer of 1 and -1 through n random rows and columns, whose
// sums are all 0.
func (b *builder) cycle(random *rand.Rand, n int) []num.Int {
	rows, cols, c := random.Perm(b.rows), random.Perm(b.cols), make([]num.Int, len(b.total))
	for k, i := range rows[:n] {
		c[i*b.cols+cols[k]], c[i*b.cols+cols[(k+1)%n]] = num.One, num.Of(-1)
	}
	return c
}

// WithCosts returns p with a random cost, from -top to top, on each cell of each type.
func WithCosts(random *rand.Rand, p table.Problem, top num.Int) table.Problem {
	b := newBuilder(len(p.Total), len(p.Total[0]))
	for _, t := range p.Types {
		t.Cost = b.matrix(b.fill(func(_, _ int) num.Int { return upTo(random, top.Lsh(1)).Sub(top) }))
		b.types = append(b.types, t)
	}
	return table.Problem{Total: p.Total, Types: b.types}
}

// Latin returns the problem of completing a random Latin square of order n, in
// which each entry is erased with the given probability. A layer is a symbol.
func Latin(random *rand.Rand, n int, erased float64) table.Problem {
	square := make([][]int, n)
	for i := range square {
		for j := range n {
			square[i] = append(square[i], (i+j)%n)
		}
	}
	// Exchanging two rows along one cycle of their columns keeps the square Latin,
	// and so does exchanging the roles of columns and symbols, or of rows and columns.
	for round := range 8 * n {
		for range n {
			a, b, j := square[random.IntN(n)], square[random.IntN(n)], random.IntN(n)
			where := make([]int, n)
			for col, symbol := range a {
				where[symbol] = col
			}
			for first := a[j]; ; j = where[a[j]] {
				a[j], b[j] = b[j], a[j]
				if a[j] == first {
					break
				}
			}
		}
		next := make([][]int, n)
		for i := range next {
			next[i] = make([]int, n)
		}
		for i, row := range square {
			for j, symbol := range row {
				if round%2 == 0 {
					next[j][i] = symbol
				} else {
					next[i][symbol] = j
				}
			}
		}
		square = next
	}
	b := newBuilder(n, n)
	for symbol := range n {
		b.add(b.fill(func(i, j int) num.Int {
			if square[i][j] != symbol || random.Float64() >= erased {
				return num.Int{}
			}
			return num.One
		}))
	}
	return b.problem()
}
