package mip_test

import (
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/miptest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
)

func source(t *rapid.T) *rand.Rand { return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1)) }

func between(rng *rand.Rand, lo, hi int) int { return lo + rng.IntN(hi-lo+1) }

// long returns a number next to one of the powers of two at which words and floats give out.
func long(rng *rand.Rand) num.Int {
	return num.One.Lsh([]int{20, 28, 31, 32, 44, 50, 53, 62, 63, 200}[rng.IntN(10)]).Add(num.Of(between(rng, -2, 2)))
}

// drawSmall returns a program in a small box, whose rows pass through or near one point of it.
// Columns are often parallel, and some entries and costs are long.
func drawSmall(rng *rand.Rand) *simplex.Program {
	p, n, longCosts := new(simplex.Program), rng.IntN(8), rng.IntN(4) == 0
	x, unit := make([]num.Int, n), long(rng)
	for j := range x {
		lo, width, cost := between(rng, -2, 1), rng.IntN(4), num.Of(between(rng, -4, 4))
		if longCosts {
			cost = cost.Add(unit.Mul(num.Of(between(rng, -1, 1))))
		}
		p.Cost, p.Min, p.Max = append(p.Cost, cost), append(p.Min, num.Of(lo)), append(p.Max, num.Of(lo+width))
		x[j] = num.Of(lo + rng.IntN(width+1))
	}
	twin, size := between(rng, -1, 1), between(rng, 1, 7)
	for i := range rng.IntN(5) {
		entries := make([]int, n)
		for j := range entries {
			entries[j] = between(rng, -size, size) * min(1, rng.IntN(4))
			if j > 0 && j < 3 && twin != 0 {
				entries[j] = twin * entries[j-1]
			}
		}
		miptest.AddRow(p, entries, num.NegInf, num.Inf)
		if row := p.Rows[i]; rng.IntN(8) == 0 {
			for k, e := range row {
				row[k].Value = e.Value.Mul(unit).Add(num.Of(rng.IntN(3)))
			}
		}
		value := miptest.Dot(p.Rows[i], x).Add(num.Of(rng.IntN(6) / 5))
		room := []num.Int{{}, {}, {}, num.One, num.Of(3), num.Inf}
		p.Min[n+i], p.Max[n+i] = value.Sub(room[rng.IntN(6)]), value.Add(room[rng.IntN(6)])
	}
	return p
}

// hideBounds returns the same program with some variables free, and held by rows that hardly show it:
// x is in [lo, hi] if x+y is 0 or 1 and x-y is in [2lo, 2hi].
func hideBounds(rng *rand.Rand, p *simplex.Program) *simplex.Program {
	n := len(p.Cost)
	q := &simplex.Program{
		Cost: append(slices.Clone(p.Cost), make([]num.Int, n)...), Rows: slices.Clone(p.Rows),
		Min: slices.Insert(slices.Clone(p.Min), n, num.Repeat(num.NegInf, n)...),
		Max: slices.Insert(slices.Clone(p.Max), n, num.Repeat(num.Inf, n)...),
	}
	for j := range n {
		if rng.IntN(3) == 0 {
			continue
		}
		// Inequalities keep presolve from substituting y.
		entries := make([]int, 2*n)
		entries[j], entries[n+j] = 3, 3
		miptest.AddRow(q, entries, num.Int{}, num.Of(5))
		entries[j], entries[n+j] = 1, -1
		miptest.AddRow(q, entries, p.Min[j].Lsh(1), p.Max[j].Lsh(1))
		q.Min[j], q.Max[j] = num.NegInf, []num.Int{num.Inf, long(rng)}[rng.IntN(2)]
	}
	return q
}

// translate returns p moved far away, and what that adds to the cost.
func translate(rng *rand.Rand, p *simplex.Program) (*simplex.Program, num.Int) {
	shift := make([]num.Int, len(p.Cost))
	for j := range shift {
		shift[j] = long(rng).Mul(num.Of(between(rng, -1, 1)))
	}
	q := &simplex.Program{Cost: p.Cost, Rows: p.Rows, Min: slices.Clone(p.Min), Max: slices.Clone(p.Max)}
	num.AddTo(q.Min, miptest.Values(p, shift))
	num.AddTo(q.Max, miptest.Values(p, shift))
	return q, num.Dot(p.Cost, shift)
}

// drawWide returns two or three equations over enough columns for cuts, restarts and heuristics.
func drawWide(rng *rand.Rand) *simplex.Program {
	n, rows := between(rng, 60, 90), between(rng, 2, 3)
	return drawEquations(rng, n, rows, n, 30/rows, []int{0, 2, 2, 3, 4, 6})
}

// drawAlike returns an equation over many columns of a few kinds, whose entries are too alike to make most sums.
func drawAlike(rng *rand.Rand) *simplex.Program {
	return drawEquations(rng, between(rng, 80, 200), 1, between(rng, 3, 5), 1000, []int{53, 55, 58, 59, 61, 64})
}

// drawEquations returns a program of 0/1 variables, with entries of the given sizes, and right-hand sides of about total.
func drawEquations(rng *rand.Rand, n, rows, kinds, total int, sizes []int) *simplex.Program {
	p := &simplex.Program{Min: make([]num.Int, n), Max: num.Repeat(num.One, n)}
	costs := []int{3, 20, 1000}[rng.IntN(3)]
	for range n {
		p.Cost = append(p.Cost, num.Of(between(rng, -costs, costs)))
	}
	for range rows {
		entries, rhs := make([]int, n), num.Of(total+rng.IntN(total))
		for j := range entries {
			entries[j] = sizes[rng.IntN(len(sizes))]
			if j >= kinds {
				entries[j] = entries[j-kinds]
			}
		}
		miptest.AddRow(p, entries, rhs, rhs)
	}
	return p
}

// oddCycles returns the least cover of the edges of that many cycles of five vertices.
func oddCycles(cycles int) *simplex.Program {
	n := 5 * cycles
	p := &simplex.Program{Cost: num.Repeat(num.One, n), Min: make([]num.Int, n), Max: num.Repeat(num.One, n)}
	for j := range n {
		entries := make([]int, n)
		entries[j], entries[j-j%5+(j+1)%5] = 1, 1
		miptest.AddRow(p, entries, num.One, num.Inf)
	}
	return p
}

// drawCube returns the cheapest table with the line sums of a random one, whose cells are below top.
func drawCube(rng *rand.Rand, sides [3]int, top int) *simplex.Program {
	n := sides[0] * sides[1] * sides[2]
	p := &simplex.Program{Min: make([]num.Int, n), Max: num.Repeat(num.Inf, n)}
	cells := make([]int, n)
	for j := range cells {
		cells[j], p.Cost = rng.IntN(top), append(p.Cost, num.Of(rng.IntN(100)))
	}
	stride := 1
	for _, side := range sides {
		for first := range n {
			if first/stride%side > 0 {
				continue
			}
			entries, sum := make([]int, n), 0
			for k := range side {
				entries[first+k*stride], sum = 1, sum+cells[first+k*stride]
			}
			miptest.AddRow(p, entries, num.Of(sum), num.Of(sum))
		}
		stride *= side
	}
	return p
}

// shuffle returns p with its columns in another order.
func shuffle(rng *rand.Rand, p *simplex.Program) *simplex.Program {
	place := rng.Perm(len(p.Cost))
	q := &simplex.Program{Cost: slices.Clone(p.Cost), Min: slices.Clone(p.Min), Max: slices.Clone(p.Max)}
	for j, k := range place {
		q.Cost[k], q.Min[k], q.Max[k] = p.Cost[j], p.Min[j], p.Max[j]
	}
	for _, row := range p.Rows {
		row = slices.Clone(row)
		for k, e := range row {
			row[k].At = place[e.At]
		}
		q.Rows = append(q.Rows, row)
	}
	return q
}
