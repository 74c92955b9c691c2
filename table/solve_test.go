package table_test

import (
	"context"
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	"github.com/unimod/unimod/internal/testkit/instance"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table"
	"pgregory.net/rapid"
)

// A tiny is a table small enough for brute force, as an n-fold program.
type tiny struct {
	*foldtest.Program
	cols int
}

func drawTiny(random *rand.Rand) tiny {
	if random.IntN(3) == 0 {
		cols := 3 + random.IntN(2)
		return tiny{foldtest.Tight(random, foldtest.LineSums(3, cols), 3*cols, 2*cols-2+random.IntN(4)/3, 2), cols}
	}
	shape := [][2]int{{1, 1}, {1, 3}, {2, 2}, {2, 3}, {3, 2}, {2, 4}, {4, 2}, {3, 3}}[random.IntN(8)]
	rows, cols := shape[0], shape[1]
	return tiny{foldtest.Loose(random, foldtest.LineSums(rows, cols), rows*cols, random.IntN(min(5, 7-rows*cols/3)), 0), cols}
}

func (p tiny) problem() table.Problem {
	matrix := func(v []int) [][]*big.Int { return slices.Collect(slices.Chunk(foldtest.Bigs(v), p.cols)) }
	q := table.Problem{Total: matrix(p.Total)}
	for _, t := range p.Types {
		sums := foldtest.Bigs(t.RHS)
		q.Types = append(q.Types, table.Type{
			Count: big.NewInt(int64(t.Count)), RowSums: sums[:len(q.Total)], ColSums: sums[len(q.Total):],
			Min: matrix(t.Min), Max: matrix(t.Max), Cost: matrix(t.Cost),
		})
	}
	return q
}

// leastCost returns the cost of the solution of p, which it verifies. It has the verdict certified.
func leastCost(t rapid.TB, p table.Problem) (*big.Int, error) {
	s, err := calltest.Certified(func(w io.Writer) (*table.Solution, error) {
		return table.Solve(context.Background(), p, nfold.WithProof(w))
	})
	if err != nil {
		return nil, err
	}
	if err := table.Verify(p, s); err != nil {
		t.Fatal(err)
	}
	return s.Cost, nil
}

// verdict sums up an answer, but for what depends on the order of cells and types.
func verdict(t rapid.TB, p table.Problem) string {
	cost, err := leastCost(t, p)
	var no *lp.InfeasibleError
	switch {
	case err == nil:
		return "cost " + cost.String()
	case !errors.As(err, &no):
		t.Fatal(err)
	case no.Prices != nil:
		return "no real table"
	case strings.Contains(no.Reason, "no integer"):
		return "hole"
	}
	return "no layer"
}

func TestSolveAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		for range 2 {
			p := drawTiny(random)
			if err := p.Judge(leastCost(t, p.problem())); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestTinyTablesAreOftenHoles(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(1, 2)), map[string]int{}
	for range 300 {
		seen[strings.Fields(verdict(t, drawTiny(random).problem()))[0]]++
	}
	if min(seen["cost"], seen["no"], seen["hole"]) < 10 {
		t.Fatalf("the verdicts are %v", seen)
	}
}

// drawSize draws a size that is small, next to a power of two, or of 30 digits.
func drawSize(random *rand.Rand) num.Int {
	sizes := []num.Int{num.Of(2), num.Of(20), num.One.Lsh(31), num.One.Lsh(53), num.One.Lsh(63), instance.Power(30)}
	return sizes[random.IntN(len(sizes))].Add(num.Of(random.IntN(3) - 1))
}

func drawShape(random *rand.Rand) instance.Shape {
	sides := []int{2 + random.IntN(3), 2 + random.IntN(4), 1 + random.IntN([]int{4, 150}[random.IntN(2)])}
	if random.IntN(3) == 0 {
		sides[1], sides[2] = max(2, sides[2]/4), sides[1]
	}
	return instance.Shape{Rows: sides[0], Cols: sides[1], Types: sides[2]}
}

// drawKnown draws a problem, with its verdict.
func drawKnown(random *rand.Rand) (table.Problem, string) {
	shape, size := drawShape(random), drawSize(random)
	switch random.IntN(6) {
	case 0:
		return instance.Planted(random, shape, size, random.Float64()), "cost 0"
	case 1:
		return instance.Huge(random, shape, drawSize(random), size), "cost 0"
	case 2:
		return instance.Boundary(random, shape, size, false), "cost 0"
	case 3:
		shape.Types++
		return instance.Boundary(random, shape, size, true), "no real table"
	case 4:
		_, odd := size.DivMod(num.Of(2))
		return instance.Parity(random, 2+random.IntN(3), 1+random.IntN(20), size), []string{"cost 0", "hole"}[odd.Sign()]
	}
	choice := random.IntN(2)
	return instance.Capped(random, 4+random.IntN(2), 1+random.IntN(12), size.Add(num.Of(10000)), choice == 0), []string{"cost 0", "hole"}[choice]
}

func TestKnownAnswersAtEverySize(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, want := drawKnown(foldtest.Random(t))
		if got := verdict(t, p); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	})
}

func TestTheOrderOfAxesAndTypesDoesNotMatter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		p, _ := drawKnown(random)
		if random.IntN(2) == 0 {
			p = instance.WithCosts(random, p, drawSize(random))
		}
		q := table.Problem{Total: transpose(p.Total)}
		for _, k := range random.Perm(len(p.Types)) {
			typ := p.Types[k]
			q.Types = append(q.Types, table.Type{Count: typ.Count, RowSums: typ.ColSums, ColSums: typ.RowSums, Max: transpose(typ.Max), Cost: transpose(typ.Cost)})
		}
		if a, b := verdict(t, p), verdict(t, q); a != b {
			t.Fatalf("%s, but transposed and shuffled %s", a, b)
		}
	})
}

func transpose(m [][]*big.Int) (out [][]*big.Int) {
	if m == nil {
		return nil
	}
	for j := range m[0] {
		out = append(out, nil)
		for _, row := range m {
			out[j] = append(out[j], row[j])
		}
	}
	return out
}

func TestCubesAndLatinSquaresAreCompleted(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, p := range []table.Problem{
		instance.Planted(random, instance.Shape{Rows: 12, Cols: 12, Types: 12}, num.Of(50), 1),
		instance.Planted(random, instance.Shape{Rows: 9, Cols: 10, Types: 20}, num.Of(2), 0.2),
		instance.Latin(random, 10, 1),
		instance.Latin(random, 18, 0.45),
	} {
		if _, err := leastCost(t, p); err != nil {
			t.Error(err)
		}
	}
}

func TestLineSumsAndLayerUndoSolve(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		p := instance.Huge(random, drawShape(random), drawSize(random), num.Of(4))
		s, err := table.Solve(context.Background(), p)
		if err != nil {
			t.Fatal(err)
		}
		var layers [][][]*big.Int
		want := table.Problem{Total: p.Total}
		for _, typ := range p.Types {
			for range typ.Count.Int64() {
				layer, _ := s.Layer(big.NewInt(int64(len(layers))))
				layers, want.Types = append(layers, layer), append(want.Types, table.Type{RowSums: typ.RowSums, ColSums: typ.ColSums})
			}
		}
		got, err := table.LineSums(layers)
		if diff := cmp.Diff(calltest.JSON(want), calltest.JSON(got)); err != nil || diff != "" {
			t.Fatal(err, diff)
		}
		for _, k := range []int64{-1, int64(len(layers))} {
			if _, err := s.Layer(big.NewInt(k)); !errors.Is(err, lp.ErrInvalid) {
				t.Fatalf("layer %d: %v", k, err)
			}
		}
	})
}

func TestVerifyRejectsDamage(t *testing.T) {
	square := func(a, b, c, d int64) [][]*big.Int { return lp.Matrix([][]int64{{a, b}, {c, d}}) }
	block := func(n int64, layer [][]*big.Int) table.Block { return table.Block{Count: big.NewInt(n), Layer: layer} }
	p := table.Problem{Total: square(4, 4, 4, 4), Types: []table.Type{{
		Count: big.NewInt(4), RowSums: lp.Ints(2, 2), ColSums: lp.Ints(2, 2),
		Min: [][]*big.Int{nil, {nil, big.NewInt(-5)}}, Cost: square(1, 0, 0, 0),
	}}}
	even := square(1, 1, 1, 1)
	for want, blocks := range map[string][]table.Block{
		"the counts add up to 3, not 4":           {block(3, even)},
		"Count is -1":                             {block(5, even), block(-1, even)},
		"Layer[0][1] is -1, which is negative":    {block(2, square(3, -1, -1, 3)), block(2, square(-1, 3, 3, -1))},
		"Layer gives 3 where RowSums[0] is 2":     {block(2, square(2, 1, 0, 1)), block(2, square(0, 1, 2, 1))},
		"Layer gives 3 where ColSums[0] is 2":     {block(2, even), block(1, square(2, 0, 1, 1)), block(1, square(0, 2, 1, 1))},
		"adds up to 8 where Total[0][0] is 4":     {block(4, square(2, 0, 0, 2))},
		"Layer has 1 rows, not 2":                 {block(4, even[:1])},
		"the solution costs 4, but its Cost is 5": {block(4, even)},
	} {
		err := table.Verify(p, &table.Solution{Types: [][]table.Block{blocks}, Cost: big.NewInt(5)})
		if !errors.Is(err, lp.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	s := &table.Solution{Types: [][]table.Block{{block(2, square(2, 0, 0, 2)), block(2, square(0, 2, 2, 0))}}, Cost: big.NewInt(4)}
	if err := table.Verify(p, s); err != nil {
		t.Error(err)
	}
	for _, bounded := range []table.Type{{Min: even}, {Max: even}} {
		p.Types[0].Min, p.Types[0].Max = bounded.Min, bounded.Max
		if table.Verify(p, s) == nil {
			t.Errorf("Verify ignores the bounds of %v", bounded)
		}
	}
}
