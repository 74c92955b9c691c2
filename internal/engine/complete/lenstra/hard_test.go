package lenstra_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/engine/complete/lenstra"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/miptest"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
	"pgregory.net/rapid"
)

// A builder makes a program from its columns and then its rows.
type builder struct{ simplex.Program }

func (b *builder) column(cost, lo, hi num.Int) {
	b.Cost, b.Min, b.Max = append(b.Cost, cost), append(b.Min, lo), append(b.Max, hi)
}

func (b *builder) row(entries []num.Int, lo, hi num.Int) {
	b.Rows, b.Min, b.Max = append(b.Rows, sparse.Nonzeros(entries)), append(b.Min, lo), append(b.Max, hi)
}

// disguise returns a program with the same least cost as p and a region that is long
// and thin. It has more columns, which range over that width and appear in nothing.
// Then it mixes all the columns by a unimodular map, and moves the origin far off.
func disguise(t *rapid.T, p *simplex.Program, width, far num.Int) (q *simplex.Program, offset num.Int) {
	n := len(p.Cost) + rapid.IntRange(1, 3).Draw(t, "more columns")
	forms := make([][]num.Int, n+len(p.Rows)+1) // the old variables and the cost, in the new columns
	for v := range forms {
		forms[v] = make([]num.Int, n)
	}
	for j := range n {
		forms[j][j] = num.One
	}
	for i, row := range p.Rows {
		for _, e := range row {
			forms[n+i][e.At] = e.Value
		}
	}
	cost := forms[len(forms)-1]
	copy(cost, p.Cost)
	for range 3 * n {
		from := rapid.IntRange(0, n-1).Draw(t, "from")
		to, times := (from+rapid.IntRange(1, n-1).Draw(t, "to"))%n, between(t, -3, 3)
		for _, form := range forms {
			form[to] = form[to].Add(times.Mul(form[from]))
		}
	}
	var b builder
	var origin []num.Int
	for j := range n {
		b.column(cost[j], num.NegInf, num.Inf)
		origin = append(origin, far.Mul(between(t, -9, 9)))
	}
	more := n - len(p.Cost)
	lo := slices.Insert(slices.Clone(p.Min), len(p.Cost), make([]num.Int, more)...)
	hi := slices.Insert(slices.Clone(p.Max), len(p.Cost), num.Repeat(width, more)...)
	for v := range lo {
		shift := num.Dot(forms[v], origin)
		b.row(forms[v], lo[v].Add(shift), hi[v].Add(shift))
	}
	return &b.Program, num.Dot(cost, origin)
}

func TestThinAndUnboundedRegions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawSmall(t)
		width := rapid.SampledFrom([]num.Int{num.Inf, power(6), power(19), power(100)}).Draw(t, "width")
		q, offset := disguise(t, p, width, power(rapid.SampledFrom([]int{0, 9, 18, 100}).Draw(t, "digits")))
		best, _ := solve(t, q, 300)
		if want := miptest.BruteForce(p).Add(offset); !best.Cost.Eq(want) {
			t.Fatalf("the least cost of %v is %v, not %v", q, want, best.Cost)
		}
	})
}

// With a small matrix, a wide box and a planted point, the cost cannot be compared with
// brute force. But the tree must stay small, and no short move may improve its answer.
func TestTreeDoesNotGrowWithTheDigits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := power(rapid.SampledFrom([]int{3, 10, 30, 300}).Draw(t, "digits"))
		var b builder
		var planted []num.Int
		for range rapid.IntRange(2, 5).Draw(t, "columns") {
			cost, hi := between(t, -9, 9), size.Mul(num.Of(4))
			if cost.Sign() >= 0 && rapid.Bool().Draw(t, "unbounded") {
				hi = num.Inf
			}
			b.column(cost, num.Int{}, hi)
			planted = append(planted, size.Mul(between(t, 0, 3)).Add(between(t, 0, 5)))
		}
		for range rapid.IntRange(1, 3).Draw(t, "rows") {
			var row []num.Int
			for range planted {
				row = append(row, between(t, -9, 9))
			}
			room := rapid.SampledFrom([]num.Int{{}, num.One, size, num.Inf}).Draw(t, "room")
			b.row(row, num.Dot(row, planted), num.Dot(row, planted).Add(room))
		}
		best, _ := solve(t, &b.Program, 100)
		if num.Dot(b.Cost, planted).Less(best.Cost) {
			t.Fatalf("%v is cheaper than %v", planted, best.Best)
		}
		for j, x := range best.Best {
			b.Min[j], b.Max[j] = num.Max(b.Min[j], x.Sub(num.Of(2))), num.Min(b.Max[j], x.Add(num.Of(2)))
		}
		if near := miptest.BruteForce(&b.Program); near.Less(best.Cost) {
			t.Fatalf("a solution near %v costs only %v", best.Best, near)
		}
	})
}

// coins returns the program of paying an amount in the fewest coins.
func coins(values []int, amount int) *simplex.Program {
	var b builder
	for range values {
		b.column(num.One, num.Int{}, num.Inf)
	}
	b.row(sparsetest.Ints(values...), num.Of(amount), num.Of(amount))
	return &b.Program
}

func TestCoinsAgainstDynamicProgramming(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.IntRange(300, 3000), 2, 8).Draw(t, "values")
		amount := rapid.IntRange(0, 20000).Draw(t, "amount")
		fewest := num.Repeat(num.Inf, amount+1)
		fewest[0] = num.Int{}
		for _, v := range values {
			for a := v; a <= amount; a++ {
				fewest[a] = num.Min(fewest[a], fewest[a-v].Add(num.One))
			}
		}
		if best, _ := solve(t, coins(values, amount), 200); !best.Cost.Eq(fewest[amount]) {
			t.Fatalf("%v coins, not %v", fewest[amount], best.Cost)
		}
	})
}

// Dozens of columns are too many to reduce, so most of their vectors are outer. A wide
// column takes any multiple of a modulus off the amount.
func TestManyColumnsAgainstDynamicProgramming(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		modulus := rapid.IntRange(2, 200).Draw(t, "modulus")
		values := rapid.SliceOfN(rapid.IntRange(1, 300), 1, 20).Draw(t, "values")
		least := num.Repeat(num.Inf, modulus) // by remainder
		least[0] = num.Int{}
		var b builder
		var row []num.Int
		for range rapid.IntRange(18, 40).Draw(t, "columns") {
			value, cost := rapid.SampledFrom(values).Draw(t, "value"), between(t, 0, 20)
			supply := rapid.SampledFrom([]int{1, 1, 3, 40}).Draw(t, "supply")
			b.column(cost, num.Int{}, num.Of(supply))
			row = append(row, num.Of(value))
			for range supply {
				for r, before := range slices.Clone(least) {
					least[(r+value)%modulus] = num.Min(least[(r+value)%modulus], before.Add(cost))
				}
			}
		}
		remainder := rapid.IntRange(0, modulus-1).Draw(t, "remainder")
		amount := power(30).Mul(num.Of(modulus)).Add(num.Of(remainder))
		b.column(num.Int{}, num.Int{}, num.Inf)
		b.row(append(row, num.Of(modulus)), amount, amount)
		if best, _ := solve(t, &b.Program, 2000); !best.Cost.Eq(least[remainder]) {
			t.Fatalf("the least cost is %v, not %v", least[remainder], best.Cost)
		}
	})
}

// The instance cuww1 of Aardal and Lenstra, "Hard equality constrained integer
// knapsacks" (2004), and its Frobenius number.
var cuww1 = []int{12223, 12224, 36674, 61119, 85569}

const cuww1Frobenius = 89643481

func TestFrobeniusNumber(t *testing.T) {
	for more := range 5 {
		if best, _ := solve(t, coins(cuww1, cuww1Frobenius+more), 20); best.Found != (more > 0) {
			t.Errorf("the Frobenius number plus %d: found is %v", more, best.Found)
		}
	}
}

// alike returns a program with two classes of that many 0/1 columns, whose sums s and t
// satisfy s - t = 0 and s + 2t + y = 3(copies/2) + 2 + 6w. So y, which may be at most
// top, is 2 modulo 3. The column w has the given width.
func alike(copies, top int, width num.Int, priced bool) *simplex.Program {
	var b builder
	var first, second []int
	for j := range 2 * copies {
		cost := 0
		if priced {
			cost = 1 + j/2
		}
		b.column(num.Of(cost), num.Int{}, num.One)
		first, second = append(first, 1-j%2*2), append(second, 1+j%2)
	}
	b.column(num.Int{}, num.Int{}, num.Of(top))
	b.column(num.Int{}, num.Int{}, width)
	total := num.Of(3*(copies/2) + 2)
	b.row(sparsetest.Ints(first...), num.Int{}, num.Int{})
	b.row(sparsetest.Ints(append(second, 1, -6)...), total, total)
	return &b.Program
}

func TestTreeDoesNotGrowWithAlikeColumns(t *testing.T) {
	for _, copies := range []int{10, 41, 300} {
		for _, width := range []num.Int{{}, num.One, power(30)} {
			for _, priced := range []bool{false, true} {
				if best, _ := solve(t, alike(copies, 1, width, priced), 12); best.Found {
					t.Errorf("%d copies: found %v", copies, best.Best)
				}
				want := 0
				if priced {
					want = copies / 2 * (copies/2 + 1)
				}
				for _, top := range []int{2, 4} {
					if best, _ := solve(t, alike(copies, top, width, priced), 12); !best.Cost.Eq(num.Of(want)) {
						t.Errorf("%d copies cost %v, not %d", copies, best.Cost, want)
					}
				}
			}
		}
	}
}

// dense returns equations with two-digit entries over a box of that many digits.
func dense(rows, columns, digits int, priced bool) *simplex.Program {
	random := rand.New(rand.NewPCG(1, 2))
	var b builder
	var planted []num.Int
	for range columns {
		cost := random.IntN(101) - 50
		if !priced {
			cost = 0
		}
		b.column(num.Of(cost), num.Int{}, power(digits))
		planted = append(planted, power(digits).Quo(num.Of(2+random.IntN(9))))
	}
	for range rows {
		var row []num.Int
		for range columns {
			row = append(row, num.Of(random.IntN(100)))
		}
		b.row(row, num.Dot(row, planted), num.Dot(row, planted))
	}
	return &b.Program
}

func TestManyWideColumnsAreRounded(t *testing.T) {
	if best, _ := solve(t, dense(8, 500, 30, false), 12); !best.Found {
		t.Error("no solution was found")
	}
}

// The frame of a large program must not hold up the search that shares its time.
func TestSliceIsNotOverdrawnForAFrame(t *testing.T) {
	const slice = 100_000
	p := dense(60, 200, 30, false)
	spent, err := halt.Run(context.Background(), func(m *halt.Meter) (int64, error) {
		simplex.Solve(m, p, nil)
		relaxation := m.Spent()
		m.Within(float64(relaxation+slice), lenstra.New(m, p, fold.NewIncumbent[[]num.Int](num.Inf)).Run)
		return m.Spent() - 2*relaxation, nil
	})
	if err != nil || spent > 20*slice {
		t.Errorf("a slice of %d took %d beside its relaxation; error %v", slice, spent, err)
	}
}

func TestLongEntries(t *testing.T) {
	for _, digits := range []int{15, 100, 1000} {
		// Two sides of a sliver, whose only integer points are the multiples of (a+1, a).
		a := power(digits)
		var b builder
		b.column(num.One, num.One, num.Inf)
		b.column(num.Int{}, num.NegInf, num.Inf)
		b.row([]num.Int{a.Lsh(1), a.Add(num.One).Lsh(1).Neg()}, num.Of(-1), num.One)
		if best, _ := solve(t, &b.Program, 20); !best.Cost.Eq(a.Add(num.One)) {
			t.Errorf("%d digits: the least cost is not %v", digits, best.Cost)
		}
	}
}

func BenchmarkDigits(b *testing.B) {
	for _, digits := range []int{10, 100, 1000} {
		benchmark(b, fmt.Sprint(digits), dense(2, 8, digits, true))
	}
}

func BenchmarkHard(b *testing.B) {
	benchmark(b, "frobenius", coins(cuww1, cuww1Frobenius))
	benchmark(b, "alike", alike(300, 2, num.One, true))
	benchmark(b, "wide", dense(8, 500, 30, false))
}

func benchmark(b *testing.B, name string, p *simplex.Program) {
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			_, nodes := solve(b, p, 1000)
			b.ReportMetric(float64(nodes), "nodes")
		}
	})
}
