package shapes

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/instance"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table"
)

func drawTable(s *source) problem {
	p, cost, _ := plantTable(s)
	return tableProblem(s, p, costsAtMost(rational(cost)))
}

const mostEdgeRows = 20

// drawTableOnEdge returns a table that only just exists, or only just fails to.
func drawTableOnEdge(s *source) problem {
	var p table.Problem
	exists := s.chance(0.5)
	if s.chance(0.75) {
		// With very many rows, all layers favour the same cells, and no unit can move to a cheaper one.
		sides := s.sides(3)
		slices.Sort(sides[:2])
		sides[0] = min(sides[0], mostEdgeRows)
		p = instance.Boundary(s.Rand, instance.Shape{Rows: sides[0], Cols: sides[1], Types: sides[2]}, num.FromBig(s.mostValue), !exists)
	} else {
		// Each piece is 3n layers of 3 by 2n cells. A table exists if their size is even.
		n := s.between(2, 4)
		size := add(mul(integer(2), add(s.value(), one)), pick(s, zero, one))
		p, exists = instance.Parity(s.Rand, n, 1+s.cells/(18*n*n), num.FromBig(size)), size.Bit(0) == 0
	}
	return tableProblem(s, p, answer{feasible: exists, infeasible: !exists})
}

func tableProblem(s *source, p table.Problem, planted answer) problem {
	restated := solveNfold("as an n-fold program", tableAsNfold(p), s.gap)
	if rows, cols := len(p.Total), len(p.Total[0]); rows*cols*(rows+cols) > mostMatrixEntries {
		restated = solveTable("transposed", transposeTable(p), s.gap)
	}
	return problem{aboutTable(p), planted, []statement{solveTable("as drawn", p, s.gap), restated}}
}

// drawTableBounds asks for the ranges of the first type. A solve confirms one end of one of them.
func drawTableBounds(s *source) problem {
	s.mostCost = zero
	p, _, layer := plantTable(s)
	bounds := func(ctx context.Context) (answer, error) {
		lo, hi, err := table.Bounds(ctx, p, 0)
		if err != nil {
			return unsolved(err)
		}
		return hasRanges(slices.Concat(lo...), slices.Concat(hi...)), nil
	}
	end := s.IntN(2 * len(layer))
	single, rest := p.Types[0], p.Types[0]
	single.Count, rest.Count = one, sub(rest.Count, one)
	single.Cost = inRows(costOfMinimum(end, len(layer)), len(single.ColSums))
	priced := table.Problem{Total: p.Total, Types: append(slices.Clone(p.Types[1:]), single, rest)}
	return problem{aboutTable(p), hasCells(layer), []statement{
		{"as drawn", bounds}, solveTable("one end by Solve", priced, nil).asMinimum(end),
	}}
}

func aboutTable(p table.Problem) string {
	return fmt.Sprintf("%d types of %dx%d", len(p.Types), len(p.Total), len(p.Total[0]))
}

// plantTable returns the line sums of a table, its cost, and a layer of its first type.
func plantTable(s *source) (p table.Problem, cost *big.Int, first []*big.Int) {
	sides := s.sides(3)
	rows, cols := sides[0], sides[1]
	total, cost := zeros(rows*cols), zero
	for range sides[2] {
		layers := [][]*big.Int{several(rows*cols, s.value)}
		if s.mostCount.Cmp(one) > 0 {
			layers = append(layers, withSameSums(s, layers[0], cols))
		}
		if first == nil {
			first = layers[0]
		}
		lo, hi := s.box(layers...)
		prices := several(rows*cols, s.signedCost)
		t := table.Type{Count: zero, Min: inRows(lo, cols), Max: inRows(hi, cols), Cost: inRows(prices, cols)}
		t.RowSums, t.ColSums = lineSums(layers[0], cols)
		for _, layer := range layers {
			n := s.count()
			t.Count, total, cost = add(t.Count, n), plus(total, n, layer), add(cost, mul(n, dot(prices, layer)))
		}
		p.Types = append(p.Types, t)
	}
	p.Total = inRows(total, cols)
	return p, cost, first
}

func lineSums(layer []*big.Int, cols int) (rowSums, colSums []*big.Int) {
	colSums = zeros(cols)
	for row := range slices.Chunk(layer, cols) {
		rowSums, colSums = append(rowSums, sum(row)), plus(colSums, one, row)
	}
	return rowSums, colSums
}

// withSameSums returns another layer with the same line sums, by moving amounts around rectangles.
func withSameSums(s *source, layer []*big.Int, cols int) []*big.Int {
	layer = slices.Clone(layer)
	m := inRows(layer, cols)
	for range layer {
		a, b, i, j := pick(s, m...), pick(s, m...), s.IntN(cols), s.IntN(cols)
		amount := slices.MinFunc([]*big.Int{a[i], b[j]}, (*big.Int).Cmp)
		a[j] = add(a[j], amount)
		b[i] = add(b[i], amount)
		a[i] = sub(a[i], amount)
		b[j] = sub(b[j], amount)
	}
	return layer
}

func solveTable(name string, p table.Problem, gap *big.Rat) statement {
	return statement{name, func(ctx context.Context) (answer, error) {
		found, err := certify(ctx, func(proof nfold.Option) (*table.Solution, error) {
			return table.Solve(ctx, p, nfold.WithGap(gap), proof)
		})
		if found == nil {
			return unsolved(err)
		}
		if fault := table.Verify(p, found); fault != nil {
			return answer{}, fault
		}
		return solvedInIntegers(found.Cost, found.Bound, gap, err)
	}}
}

// transposeTable exchanges rows and columns, and reverses the order of the types.
func transposeTable(p table.Problem) table.Problem {
	flip := func(m [][]*big.Int) [][]*big.Int {
		if m == nil {
			return nil
		}
		return transposed(m)
	}
	q := table.Problem{Total: flip(p.Total)}
	for _, t := range slices.Backward(p.Types) {
		q.Types = append(q.Types, table.Type{Count: t.Count, RowSums: t.ColSums, ColSums: t.RowSums, Min: flip(t.Min), Max: flip(t.Max), Cost: flip(t.Cost)})
	}
	return q
}

// tableAsNfold makes each layer a brick, row by row.
func tableAsNfold(p table.Problem) nfold.Problem {
	rows, cols := len(p.Total), len(p.Total[0])
	q := nfold.Problem{A: lineSumMatrix(rows, cols), Total: slices.Concat(p.Total...)}
	for _, t := range p.Types {
		lo := zeros(rows * cols)
		copy(lo, slices.Concat(t.Min...))
		q.Types = append(q.Types, nfold.Type{
			Count: t.Count, RHS: slices.Concat(t.RowSums, t.ColSums),
			Min: lo, Max: slices.Concat(t.Max...), Cost: slices.Concat(t.Cost...),
		})
	}
	return q
}

// lineSumMatrix returns the matrix that takes a layer to its row sums and then its column sums.
func lineSumMatrix(rows, cols int) [][]int {
	a := several(rows+cols, func() []int { return make([]int, rows*cols) })
	for j := range rows * cols {
		a[j/cols][j], a[rows+j%cols][j] = 1, 1
	}
	return a
}
