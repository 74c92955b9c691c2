package augment

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

func quiet(string, int, int) {}

func pow10(n int64) num.Int { return num.FromBig(new(big.Int).Exp(big.NewInt(10), big.NewInt(n), nil)) }

func apply(a *sparse.Matrix, x []num.Int) []num.Int {
	out := make([]num.Int, len(a.Rows))
	for i, row := range a.Rows {
		out[i] = sparse.Dot(row, x)
	}
	return out
}

func equal(a, b []num.Int) bool { return slices.EqualFunc(a, b, num.Int.Eq) }

// violation says how x fails to solve p, or returns nil.
func violation(p *fold.Program, x []num.Int) error {
	if len(x) != len(p.Bricks)*p.Dim() {
		return fmt.Errorf("%d entries", len(x))
	}
	total := make([]num.Int, p.Dim())
	for k, b := range p.Bricks {
		point := p.Point(x, k)
		if !equal(apply(p.A, point), b.RHS) {
			return fmt.Errorf("brick %d: %v misses %v", k, point, b.RHS)
		}
		for j, v := range point {
			if v.Less(b.Min[j]) || b.Max[j].Less(v) {
				return fmt.Errorf("brick %d: %v is outside %v to %v", k, point, b.Min, b.Max)
			}
		}
		num.AddTo(total, point)
	}
	if !equal(total, p.Total) {
		return fmt.Errorf("the points add up to %v, not %v", total, p.Total)
	}
	return nil
}

// matrices yields small matrices, not all of them unimodular.
func matrices() *rapid.Generator[*sparse.Matrix] {
	return rapid.SampledFrom([]*sparse.Matrix{
		sparsetest.LineSums(3, 3),
		sparsetest.LineSums(2, 3),
		sparsetest.LineSums(2, 2),
		sparsetest.FromDense([][]int{{1, 1, 1, 0, 0}, {0, 1, 1, 1, 0}, {0, 0, 1, 1, 1}}, 5),
		sparsetest.FromDense([][]int{{1, 1, 1, 0, 0, 0}, {-1, 0, 0, 1, 1, 0}, {0, -1, 0, -1, 0, 1}}, 6),
		sparsetest.FromDense([][]int{{1, 2, 3}}, 3),
		sparsetest.FromDense([][]int{{1, 1, 1, 1}, {0, 1, 2, 3}}, 4),
		sparsetest.FromDense([][]int{{2, 0}, {0, 0}}, 2),
		sparsetest.FromDense([][]int{{1, 0}, {1, 1}}, 2),
		sparsetest.FromDense(nil, 2),
		sparsetest.FromDense([][]int{{}}, 0),
	})
}

// tightProgram draws a program whose bricks have few points each. The points
// behind RHS may be off those behind Total, so that many have no solution.
func tightProgram(t *rapid.T) *fold.Program {
	p := &fold.Program{A: matrices().Draw(t, "A")}
	d := len(p.A.Cols)
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	p.Total = make([]num.Int, d)
	for range rapid.IntRange(0, 6).Draw(t, "bricks") {
		var b fold.Brick
		point := make([]num.Int, d)
		for j := range point {
			low, width := rng.IntN(3)-1, min(rng.IntN(8), 1+rng.IntN(2))
			point[j] = num.Of(low + rng.IntN(width+1))
			b.Min, b.Max = append(b.Min, num.Of(low)), append(b.Max, num.Of(low+width))
			b.Cost = append(b.Cost, num.Of(rng.IntN(19)-9))
		}
		if rng.IntN(6) == 0 {
			b.Cost = nil
		}
		b.RHS = apply(p.A, point)
		num.AddTo(p.Total, point)
		p.Bricks = append(p.Bricks, b)
	}
	for _, k := range rng.Perm(len(p.Bricks))[:rng.IntN(len(p.Bricks)/2+1)] {
		if b := p.Bricks[k]; d > 0 {
			j := rng.IntN(d)
			b.Min[j] = b.Max[j]
		}
	}
	if d > 0 && rng.IntN(10) == 0 {
		p.Total[0] = p.Total[0].Add(num.One)
	}
	return p
}

// cheapestByEnumeration returns the least cost of a program with small finite
// bounds and at most 9 coordinates, from the least cost of every partial sum.
func cheapestByEnumeration(p *fold.Program) (cost num.Int, feasible bool) {
	type sum [9]int8
	plus := func(s sum, point []num.Int) sum {
		for j, v := range point {
			w, _ := v.Word()
			s[j] += int8(w)
		}
		return s
	}
	least := map[sum]num.Int{{}: {}}
	for _, b := range p.Bricks {
		next := map[sum]num.Int{}
		for point, more := slices.Clone(b.Min), true; more; more = advance(point, b) {
			if !equal(apply(p.A, point), b.RHS) {
				continue
			}
			for s, cost := range least {
				s, cost = plus(s, point), cost.Add(num.Dot(b.Cost, point))
				if old, seen := next[s]; !seen || cost.Less(old) {
					next[s] = cost
				}
			}
		}
		least = next
	}
	cost, feasible = least[plus(sum{}, p.Total)]
	return cost, feasible
}

// advance moves to the next point of a brick's box, if there is one.
func advance(point []num.Int, b fold.Brick) bool {
	for j := range point {
		if point[j].Less(b.Max[j]) {
			point[j] = point[j].Add(num.One)
			return true
		}
		point[j] = b.Min[j]
	}
	return false
}

// plantedProgram returns a program and a solution that duality proves cheapest:
// costs are prices on Total and on the rows, plus a surcharge that pushes against
// a bound that the solution meets. Some bounds are infinite.
func plantedProgram(rng *rand.Rand, a *sparse.Matrix, bricks int, size, costSize num.Int) (*fold.Program, []num.Int) {
	below := func(n num.Int) (v num.Int) {
		for v.BitLen() < n.BitLen()+16 {
			v = v.Lsh(31).Add(num.Of(rng.Int32()))
		}
		_, v = v.DivMod(n)
		return v
	}
	signed := func(n int, size num.Int) []num.Int {
		v := make([]num.Int, n)
		for j := range v {
			v[j] = below(size).Sub(below(size))
		}
		return v
	}
	d := len(a.Cols)
	p := &fold.Program{A: a, Total: make([]num.Int, d)}
	prices := signed(d, costSize)
	var x []num.Int
	for range bricks {
		point, rowPrices := signed(d, size), signed(len(a.Rows), costSize)
		b := fold.Brick{RHS: apply(a, point), Min: num.Repeat(num.NegInf, d), Max: num.Repeat(num.Inf, d)}
		for j, v := range point {
			cost := prices[j].Add(sparse.Dot(a.Cols[j], rowPrices))
			if rng.IntN(8) > 0 {
				b.Min[j] = v.Sub(below(size))
			}
			if rng.IntN(2) > 0 {
				b.Max[j] = v.Add(below(size))
			}
			switch rng.IntN(6) {
			case 0, 1:
				b.Min[j], cost = v, cost.Add(below(costSize))
			case 2:
				b.Max[j], cost = v, cost.Sub(below(costSize))
			}
			b.Cost = append(b.Cost, cost)
		}
		num.AddTo(p.Total, point)
		p.Bricks, x = append(p.Bricks, b), append(x, point...)
	}
	return p, x
}
