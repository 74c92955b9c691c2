package compare

import (
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/table"
)

// compress returns the problem in which one layer stands for the sum of all layers
// of its type. It has the verdict and the least cost of p.
func compress(p table.Problem) table.Problem {
	p.Types = slices.Clone(p.Types)
	for k, t := range p.Types {
		if t.Count == nil {
			continue
		}
		scale := func(v []*big.Int) []*big.Int {
			v = slices.Clone(v)
			for i, x := range v {
				if x != nil {
					v[i] = new(big.Int).Mul(x, t.Count)
				}
			}
			return v
		}
		scaleRows := func(m [][]*big.Int) (scaled [][]*big.Int) {
			for _, row := range m {
				scaled = append(scaled, scale(row))
			}
			return scaled
		}
		p.Types[k] = table.Type{
			RowSums: scale(t.RowSums), ColSums: scale(t.ColSums),
			Min: scaleRows(t.Min), Max: scaleRows(t.Max), Cost: t.Cost,
		}
	}
	return p
}

// A program asks for the cheapest integers between Min and Max that meet the
// equations. Its variables are the cells of a table, layer by layer and row by row.
type program struct {
	Cost, Min, Max []*big.Int // only Max has nil entries, for no bound
	Equations      []equation
}

// An equation says that some variables add up to Sum.
type equation struct {
	Variables []int
	Sum       *big.Int
}

// newProgram returns the program of a compressed problem.
func newProgram(p table.Problem) *program {
	q, rows, cols := new(program), len(p.Total), len(p.Total[0])
	line := func(first, stride, n int, sum *big.Int) {
		e := equation{make([]int, n), sum}
		for i := range n {
			e.Variables[i] = first + i*stride
		}
		q.Equations = append(q.Equations, e)
	}
	for k, t := range p.Types {
		for i := range rows {
			line((k*rows+i)*cols, 1, cols, t.RowSums[i])
			for j := range cols {
				entry := func(m [][]*big.Int) num.Int { return num.FromBigOr(audit.Entry(m, i, j), num.Int{}) }
				q.Cost = append(q.Cost, entry(t.Cost).Big())
				q.Min = append(q.Min, num.Max(entry(t.Min), num.Int{}).Big())
				q.Max = append(q.Max, audit.Entry(t.Max, i, j))
			}
		}
		for j := range cols {
			line(k*rows*cols+j, cols, rows, t.ColSums[j])
		}
	}
	for at, sum := range slices.Concat(p.Total...) {
		line(at, rows*cols, len(p.Types), sum)
	}
	return q
}

// solution returns the table that the variables x describe, with its exact cost.
func (q *program) solution(x []*big.Int, rows, cols int) *table.Solution {
	s := &table.Solution{Cost: new(big.Int)}
	for j, v := range x {
		s.Cost.Add(s.Cost, new(big.Int).Mul(q.Cost[j], v))
	}
	for cells := range slices.Chunk(x, rows*cols) {
		layer := slices.Collect(slices.Chunk(cells, cols))
		s.Types = append(s.Types, []table.Block{{Count: big.NewInt(1), Layer: layer}})
	}
	return s
}
