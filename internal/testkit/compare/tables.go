package compare

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/instance"
	"github.com/unimod/unimod/table"
)

func tableJob(p table.Problem) job {
	return job{
		solve: func(ctx context.Context) (func() (num.Int, error), error) {
			s, err := table.Solve(ctx, p)
			return func() (num.Int, error) { return num.FromBig(s.Cost), table.Verify(p, s) }, err
		},
		programs: func() []*program { return []*program{tableProgram(p)} },
	}
}

// tableProgram returns the program in which one layer stands for the sum of all layers
// of its type. Its variables are the cells, layer by layer and row by row.
func tableProgram(p table.Problem) *program {
	q, rows, cols := new(program), len(p.Total), len(p.Total[0])
	for k, t := range p.Types {
		count := num.FromBigOr(t.Count, num.One)
		for i := range rows {
			for j := range cols {
				least, most := num.Max(entry(t.Min, i, j, zero), zero), entry(t.Max, i, j, num.Inf)
				q.variable(least.Mul(count), most.Mul(count), entry(t.Cost, i, j, zero))
			}
			q.require(line((k*rows+i)*cols, 1, cols), nil, "=", count.Mul(num.FromBig(t.RowSums[i])))
		}
		for j := range cols {
			q.require(line(k*rows*cols+j, cols, rows), nil, "=", count.Mul(num.FromBig(t.ColSums[j])))
		}
	}
	for at, sum := range slices.Concat(p.Total...) {
		q.require(line(at, rows*cols, len(p.Types)), nil, "=", num.FromBig(sum))
	}
	return q
}

// entry returns m[i][j] of an optional matrix.
func entry(m [][]*big.Int, i, j int, missing num.Int) num.Int {
	if len(m) == 0 || len(m[i]) == 0 {
		return missing
	}
	return num.FromBigOr(m[i][j], missing)
}

// withRandomCosts asks for the cheapest table, where two units differ in cost by up to 100.
func withRandomCosts(random *rand.Rand, p table.Problem) job {
	return tableJob(instance.WithCosts(random, p, num.Of(50)))
}

// planar asks for the cheapest Latin square.
func planar(random *rand.Rand, n int) job {
	return withRandomCosts(random, instance.Latin(random, n, 1))
}

// denseTable asks for the cheapest table with the line sums of one whose cells are random digits.
func denseTable(random *rand.Rand, side, layers int) job {
	return withRandomCosts(random, instance.Planted(random, shape(side, side, layers), num.Of(9), 1))
}

// tableWithZeros asks for the cheapest table in which most cells must stay empty.
func tableWithZeros(random *rand.Rand, side, layers int) job {
	const closedShare, fullest = 0.6, 4
	cells, caps := make([]*big.Int, layers*side*side), make([]*big.Int, layers*side*side)
	for i := range cells {
		cells[i] = new(big.Int)
		if random.Float64() < closedShare {
			caps[i] = cells[i]
		} else {
			cells[i].SetInt64(random.Int64N(fullest + 1))
		}
	}
	inLayers := func(v []*big.Int) [][][]*big.Int {
		return slices.Collect(slices.Chunk(slices.Collect(slices.Chunk(v, side)), side))
	}
	p, err := table.LineSums(inLayers(cells))
	if err != nil {
		panic(err)
	}
	for k, most := range inLayers(caps) {
		p.Types[k].Max = most
	}
	return withRandomCosts(random, p)
}

// spoiledLatin returns a Latin square that cannot be completed, although its line
// sums agree. Two blanks move to the other corners of their rectangle, such that
// one symbol is all that fits two blanks of a row.
func spoiledLatin(random *rand.Rand, n int, erased float64) table.Problem {
	for {
		p := instance.Latin(random, n, erased)
		blank := func(i, j int) bool { return p.Total[i][j].Sign() > 0 }
		fitting := func(i, j int) (symbols []int) {
			for symbol, t := range p.Types {
				if t.RowSums[i].Sign() > 0 && t.ColSums[j].Sign() > 0 {
					symbols = append(symbols, symbol)
				}
			}
			return symbols
		}
		for range n * n * n * n {
			row, other, from, to, rival := random.IntN(n), random.IntN(n), random.IntN(n), random.IntN(n), random.IntN(n)
			movable := blank(row, from) && !blank(row, to) && blank(other, to) && !blank(other, from)
			if !movable || rival == from || !blank(row, rival) {
				continue
			}
			if a, b := fitting(row, to), fitting(row, rival); len(a) == 1 && len(b) == 1 && a[0] == b[0] {
				for _, i := range []int{row, other} {
					p.Total[i][from], p.Total[i][to] = p.Total[i][to], p.Total[i][from]
				}
				return p
			}
		}
	}
}
