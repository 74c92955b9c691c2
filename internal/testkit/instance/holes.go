package instance

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/table"
)

// A hole is a problem with a real solution and no integer one. Random tables
// almost never are.

// Parity returns a problem with 3 rows and 2n columns, n >= 2, that has a real
// solution, and an integer one if and only if size is even. For n = 2 and a size
// of 1 it is Vlach's table.
//
// The columns are the corners of a polygon, whose sides alternate between two
// colours. Chords of a third colour pair the corners off, and one closes a
// triangle. Each edge is a layer on its two columns and the two rows other than
// its colour, with all sums equal to size, and so has one degree of freedom. Going
// around an odd cycle forces size/2 in every cell. Each layer comes in pieces.
func Parity(random *rand.Rand, n, pieces int, size num.Int) table.Problem {
	b := newBuilder(3, 2*n)
	others := []int{1}
	for v := 3; v < 2*n; v++ {
		others = append(others, v)
	}
	random.Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
	chords := append([]int{0, 2}, others...)
	for e := range 3 * n {
		colour, u, v := e%2, e, (e+1)%(2*n)
		if e >= 2*n {
			colour, u, v = 2, chords[2*(e-2*n)], chords[2*(e-2*n)+1]
		}
		for _, part := range cut(random, size, pieces) {
			layer := make([]num.Int, len(b.total))
			layer[(colour+1)%3*b.cols+u], layer[(colour+2)%3*b.cols+v] = part, part
			b.add(layer)
		}
	}
	b.total = num.Repeat(size, len(b.total))
	random.Shuffle(len(b.types), func(i, j int) { b.types[i], b.types[j] = b.types[j], b.types[i] })
	return b.problem()
}

// cut returns n random parts that add up to size.
func cut(random *rand.Rand, size num.Int, n int) []num.Int {
	parts := []num.Int{size}
	for range n - 1 {
		parts = append(parts, upTo(random, size))
	}
	slices.SortFunc(parts, num.Int.Cmp)
	for k := n - 1; k > 0; k-- {
		parts[k] = parts[k].Sub(parts[k-1])
	}
	return parts
}

// Capped returns a problem with n×n layers, n >= 4, whose caps confine each layer to
// multiples of one cycle.
//
// The long cycles, of up to size multiples, each come in pieces. They span a
// lattice that misses one more cycle and its double. That short cycle can be taken
// once or not at all, and Total lies in the lattice plus once the short cycle if
// feasible, and minus once if not. A real solution exists either way once size is
// a few thousand.
func Capped(random *rand.Rand, n, pieces int, size num.Int, feasible bool) table.Problem {
	for {
		b := newBuilder(n, n)
		draw := func() []num.Int { return b.cycle(random, 2+random.IntN(n-1)) }
		var long [][]num.Int
		for range (n - 1) * (n - 1) {
			long = append(long, draw())
		}
		short := draw()
		holds := func(times int) bool {
			v := make([]num.Int, len(short))
			num.AddMul(v, num.Of(times), short)
			return spans(long, v)
		}
		if holds(1) || holds(2) || !holds(5040) {
			continue
		}
		for range 40 {
			if c := draw(); spans(long, c) && len(long) < n*n {
				long = append(long, c)
			}
		}
		for _, c := range long {
			for _, room := range cut(random, size, pieces) {
				b.addCycle(c, room)
			}
			num.AddMul(b.total, size.Rsh(2).Add(upTo(random, size.Rsh(1))), c)
		}
		b.addCycle(short, num.One)
		if feasible {
			num.AddTo(b.total, short)
		} else {
			num.SubFrom(b.total, short)
		}
		if natural(b.total) {
			random.Shuffle(len(b.types), func(i, j int) { b.types[i], b.types[j] = b.types[j], b.types[i] })
			return b.problem()
		}
	}
}

// spans reports whether v is an integer combination of the generators.
func spans(generators [][]num.Int, v []num.Int) bool {
	var columns []lattice.Vector
	for _, g := range generators {
		columns = append(columns, sparse.Nonzeros(g))
	}
	ok, _ := halt.Run(context.Background(), func(m *halt.Meter) (bool, error) {
		_, _, ok := lattice.Solve(m, len(columns), sparse.Transpose(m, columns, len(v)), v)
		return ok, nil
	})
	return ok
}

// addCycle adds a type whose layers are one layer plus 0 to room times a cycle.
func (b *builder) addCycle(c []num.Int, room num.Int) {
	t := b.add(b.fill(func(i, j int) num.Int { return num.Max(c[i*b.cols+j].Neg(), num.Int{}).Mul(room) }))
	t.Max = b.matrix(b.fill(func(i, j int) num.Int { return c[i*b.cols+j].Abs().Mul(room) }))
}
