package tu_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/testkit/calltest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/internal/testkit/tutest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/tu"
	"github.com/unimod/unimod/tu/internal/camion"
	"github.com/unimod/unimod/tu/internal/gf2"
)

func ExampleCheck() {
	shifts := [][]int{ // each column is a run of hours
		{1, 0, 0},
		{1, 1, 0},
		{0, 1, 1},
		{0, 0, 1},
	}
	fmt.Println(tu.Check(context.Background(), shifts))

	shifts[0][2] = 1 // the last shift now runs past midnight
	var minor *tu.MinorError
	if errors.As(tu.Check(context.Background(), shifts), &minor) {
		fmt.Println("rows", minor.Rows, "columns", minor.Cols)
	}
	// Output:
	// <nil>
	// rows [0 1 2] columns [0 1 2]
}

// enumerable is the side up to which a test works out all subdeterminants.
const enumerable = 9

// judgeCheck returns what is wrong with an answer of Check for a. It can fault a
// nil only if a is small, and relies on Check to show a large witness minimal.
func judgeCheck(a tutest.Matrix, answer error) error {
	if answer == nil {
		if len(a)+a.Cols() <= 2*enumerable && !a.Unimodular() {
			return errors.New("accepted, but a subdeterminant is too large")
		}
		return nil
	}
	var minor *tu.MinorError
	if !errors.As(answer, &minor) {
		return fmt.Errorf("no verdict: %w", answer)
	}
	n := len(minor.Rows)
	if n != len(minor.Cols) || !slices.IsSorted(minor.Rows) || !slices.IsSorted(minor.Cols) {
		return fmt.Errorf("not square and in order: %w", answer)
	}
	w := a.Sub(minor.Rows, minor.Cols)
	if det := w.AbsDet(); det.Cmp(big.NewInt(2)) < 0 {
		return fmt.Errorf("the determinant is %v: %w", det, answer)
	}
	for i := range n {
		rest := w.Sub(tutest.Except(n, i), tutest.Except(n))
		if n <= enumerable && !rest.Unimodular() || n > enumerable && tu.Check(context.Background(), rest) != nil {
			return fmt.Errorf("row %d is not needed: %w", minor.Rows[i], answer)
		}
	}
	return nil
}

// checked returns the verdict of Check on a, having judged it.
func checked(t rapid.TB, a tutest.Matrix) (unimodular bool) {
	t.Helper()
	before := a.Clone()
	answer := tu.Check(context.Background(), a)
	if err := judgeCheck(a, answer); err != nil {
		t.Fatalf("%v: %v", a, err)
	}
	if !slices.EqualFunc(a, before, slices.Equal) {
		t.Fatalf("%v was changed to %v", before, a)
	}
	return answer == nil
}

// camionSigned returns a with the signs that pass Camion's test, so that only the
// decomposition can find fault with it.
func camionSigned(a tutest.Matrix) tutest.Matrix {
	a = a.Clone()
	signed, _ := halt.Run(context.Background(), func(meter *halt.Meter) (tutest.Matrix, error) {
		pattern := gf2.Pattern(meter, a)
		for hole := range camion.OddHoles(pattern, pattern.Whole(), a) {
			var at [2]int
			at[hole[0].Side], at[hole[1].Side] = hole[0].At, hole[1].At
			a[at[gf2.Row]][at[gf2.Col]] *= -1
		}
		return a, nil
	})
	return signed
}

func drawSource(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))
}

func randomRecipe(r *rand.Rand, lines int) tutest.Recipe {
	return tutest.Recipe{Lines: lines, Piece: 11 + r.IntN(1+r.IntN(lines/2)), Loose: 25 * r.IntN(3), Keep: 50 * r.IntN(3)}
}

func TestJudgeCheckRejectsWrongAnswers(t *testing.T) {
	a := tutest.Matrix{{1, 1, 0}, {1, -1, 0}, {0, 0, 1}}
	for name, answer := range map[string]error{
		"accepted":    nil,
		"no verdict":  lp.ErrInvalid,
		"empty":       &tu.MinorError{},
		"not square":  &tu.MinorError{Rows: []int{0, 1}, Cols: []int{0, 1, 2}},
		"unimodular":  &tu.MinorError{Rows: []int{1, 2}, Cols: []int{1, 2}},
		"not minimal": &tu.MinorError{Rows: []int{0, 1, 2}, Cols: []int{0, 1, 2}},
	} {
		if judgeCheck(a, answer) == nil {
			t.Errorf("%s: the answer passed", name)
		}
	}
}

func TestCheckNamedMatrices(t *testing.T) {
	fano := tutest.Matrix{{0, 1, 1, 1}, {1, 0, 1, 1}, {1, 1, 0, 1}}
	for name, c := range map[string]struct {
		a    tutest.Matrix
		want bool
	}{
		"nil":            {nil, true},
		"no columns":     {tutest.Matrix{{}, nil}, true},
		"zeros":          {tutest.Zeros(3, 70), true},
		"repeated lines": {tutest.Matrix{{1, 1, -1}, {1, 1, -1}, {-1, -1, 1}}, true},
		"R10":            {tutest.R10(), true},
		"least int":      {tutest.Matrix{{1, 0}, {0, math.MinInt}}, false},
		"one in a byte":  {tutest.Matrix{{257}}, false},
		"odd cycle":      {tutest.Matrix{{1, 1, 0}, {0, 1, 1}, {1, 0, 1}}, false},
		"Fano":           {camionSigned(fano), false},
		"dual of Fano":   {camionSigned(fano.Transpose()), false},
	} {
		if got := checked(t, c.a); got != c.want {
			t.Errorf("%s: totally unimodular = %v, want %v", name, got, c.want)
		}
	}
}

func TestCheckAgreesWithAllSubdeterminants(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawSource(t)
		for range 10 {
			a := tutest.Zeros(1+r.IntN(enumerable), 1+r.IntN(enumerable))
			density := 0.15 + 0.6*r.Float64()
			for _, row := range a {
				for j := range row {
					if r.Float64() < density {
						row[j] = 2*r.IntN(2) - 1
					}
				}
			}
			checked(t, a)
			checked(t, camionSigned(a))
		}
	})
}

func TestCheckSmallSums(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawSource(t)
		a := randomRecipe(r, 14+r.IntN(5)).Build(r)
		a = a.Sub(tutest.Except(min(len(a), enumerable)), tutest.Except(min(a.Cols(), enumerable)))
		if !checked(t, a) {
			t.Fatalf("%v was refused", a)
		}
		for range 4 {
			checked(t, a.Damaged(r))
			checked(t, camionSigned(a.Damaged(r)))
		}
	})
}

func TestCheckLargeSums(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawSource(t)
		lines := 20 + r.IntN(1+r.IntN(200))
		a := randomRecipe(r, lines).Build(r)
		if r.IntN(5) == 0 {
			a = tutest.Ladder(r, lines)
		}
		if !checked(t, a) {
			t.Fatalf("%v was refused", a)
		}
		checked(t, a.Damaged(r))

		// Pivots and transposing keep the verdict, but send Check another way.
		b := camionSigned(a.Damaged(r))
		want := checked(t, b)
		if want {
			b.Stir(r, len(b))
		}
		if got := checked(t, b.Transpose().Shuffled(r)); got != want {
			t.Fatalf("%v: the verdict changed to %v", b, got)
		}
	})
}

func TestCheckFindsLongViolators(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := drawSource(t)
		n := 4 + r.IntN(40)
		a := camionSigned(tutest.OddWheel(r, n).Shuffled(r))
		if checked(t, a) {
			t.Fatalf("%v was accepted", a)
		}
	})
}

func TestCheckOnAnyShapeAndEntries(t *testing.T) {
	entry := rapid.SampledFrom([]int{0, 0, 0, 0, 1, 1, 1, -1, -1, 2, -2, 1 << 30, math.MinInt, math.MaxInt})
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOfN(rapid.SliceOfN(entry, 0, 3), 1, 3).Draw(t, "rows")
		a := rapid.SliceOfN(rapid.SampledFrom(rows), 0, 5).Draw(t, "a") // rows share memory
		i := slices.IndexFunc(a, func(row []int) bool { return len(row) != len(a[0]) })
		if i < 0 {
			checked(t, a)
			return
		}
		err := tu.Check(context.Background(), a)
		if !errors.Is(err, lp.ErrInvalid) || errors.As(err, new(*tu.MinorError)) {
			t.Fatalf("got %v for a ragged matrix", err)
		}
		want := fmt.Sprintf("tu: a[%d] has %d entries, but a[0] has %d", i, len(a[i]), len(a[0]))
		if diff := cmp.Diff(want, err.Error()); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestCheckRefusesTooManyCells(t *testing.T) {
	a := slices.Repeat([][]int{make([]int, 1<<16)}, 1<<16)
	if err := tu.Check(context.Background(), a); !errors.Is(err, lp.ErrLimit) {
		t.Errorf("got %v, want an ErrLimit", err)
	}
}

func TestCheckStopsInEveryPhase(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	a := tutest.Recipe{Lines: 400, Piece: 14, Keep: 100}.Build(r)
	if err := calltest.CancelEverywhere(func(ctx context.Context) error { return tu.Check(ctx, a) }); err != nil {
		t.Errorf("a sum: %v", err)
	}

	a = camionSigned(tutest.OddWheel(r, 80).Shuffled(r))
	if err := calltest.CancelEverywhere(func(ctx context.Context) error { return judgeCheck(a, tu.Check(ctx, a)) }); err != nil {
		t.Errorf("an odd wheel: %v", err)
	}

	ctx, cancel := context.WithDeadline(context.Background(), time.Time{})
	defer cancel()
	if err := tu.Check(ctx, nil); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v for an empty matrix past the deadline", err)
	}
}

func TestCheckSideBySide(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	a := camionSigned(tutest.OddWheel(r, 30).Shuffled(r))
	if err := calltest.SideBySide(func() (struct{}, error) { return struct{}{}, tu.Check(t.Context(), a) }); err != nil {
		t.Error(err)
	}
}
