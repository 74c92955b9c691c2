package graver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
)

var roomy = Size{Vectors: 1 << 20, Entries: 1 << 25}

func inKernel(a [][]int, v []int) bool {
	return !slices.ContainsFunc(a, func(row []int) bool {
		sum := 0
		for j, e := range row {
			sum += e * v[j]
		}
		return sum != 0
	})
}

// byEnumeration returns the vectors of the Graver basis with no entry beyond radius.
func byEnumeration(a [][]int, n, radius int) [][]int {
	var kernel, minimal [][]int
	var fill func(v []int)
	fill = func(v []int) {
		if len(v) < n {
			for e := -radius; e <= radius; e++ {
				fill(append(v, e))
			}
		} else if norm(v) > 0 && inKernel(a, v) {
			kernel = append(kernel, slices.Clone(v))
		}
	}
	fill(make([]int, 0, n))
	slices.SortFunc(kernel, func(u, v []int) int { return cmp.Or(cmp.Compare(norm(u), norm(v)), slices.Compare(u, v)) })
	for _, v := range kernel {
		if !slices.ContainsFunc(minimal, func(g []int) bool { return divides(g, v) }) {
			minimal = append(minimal, v)
		}
	}
	return slices.DeleteFunc(minimal, func(v []int) bool { return slices.Compare(v, make([]int, n)) < 0 })
}

func basisOf(a [][]int, n int, most Size) ([][]int, error) {
	return halt.Run(context.Background(), func(m *halt.Meter) ([][]int, error) { return Basis(m, a, n, most), nil })
}

func mustBasis(t *rapid.T, a [][]int, n int) [][]int {
	basis, err := basisOf(a, n, roomy)
	if err != nil {
		t.Fatal(err)
	}
	return basis
}

func TestAgreesWithEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 6).Draw(t, "columns")
		radius := []int{0, 9, 50, 50, 12, 6, 4}[n]
		entry := rapid.IntRange(-radius/2, radius/2)
		if n == 3 {
			entry = rapid.IntRange(-radius, radius)
		}
		a := rapid.SliceOfN(rapid.SliceOfN(entry, n, n), 1, 3).Draw(t, "a")
		inBox := slices.DeleteFunc(mustBasis(t, a, n), func(g []int) bool { return max(slices.Max(g), -slices.Min(g)) > radius })
		if diff := gocmp.Diff(byEnumeration(a, n, radius), inBox, cmpopts.EquateEmpty()); diff != "" {
			t.Fatal(diff)
		}
	})
}

// A column that repeats a multiple of another changes no divisor, but it changes
// the norms, the order of lifting and the grades. So does reversing the columns.
func TestLargeEntries(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		row := rapid.SliceOfN(rapid.IntRange(-300, 300), 4, 4).Draw(t, "row")
		want := mustBasis(t, [][]int{row}, 4)

		factor := rapid.IntRange(1, 1000).Draw(t, "factor")
		got := mustBasis(t, [][]int{{row[3], row[2], row[1], row[0], 0}, {factor, 0, 0, 0, -1}}, 5)
		for i, g := range got {
			got[i] = []int{g[3], g[2], g[1], g[0]}
			if slices.Compare(got[i], make([]int, 4)) < 0 {
				negate(got[i])
			}
		}
		slices.SortFunc(got, slices.Compare)
		slices.SortFunc(want, slices.Compare)
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("got %d vectors, want %d: %s", len(got), len(want), gocmp.Diff(want, got))
		}
	})
}

func TestLimits(t *testing.T) {
	const long = 1<<normBits - 2
	for _, c := range []struct {
		name string
		a    [][]int
		most Size
		want int // -1 for an ErrLimit
	}{
		{"as many as allowed", [][]int{{1, 1, 98}}, Size{100, 300}, 100},
		{"a vector too many", [][]int{{1, 1, 98}}, Size{99, 300}, -1},
		{"an entry too many", [][]int{{1, 1, 98}}, Size{100, 299}, -1},
		{"a wide kernel", [][]int{make([]int, 101)}, Size{100, 1 << 20}, -1},
		{"the longest vector", [][]int{{1, long}}, roomy, 1},
		{"a longer vector", [][]int{{1, long + 1}}, roomy, -1},
		{"a longer sum", [][]int{{1, 1, 1, 0, 0}, {long/2 + 2, 0, 0, 1, 0}, {0, long/2 + 2, 0, 0, 1}}, roomy, -1},
		{"extreme entries", [][]int{{math.MinInt, math.MinInt, 0}, {math.MaxInt, 0, math.MaxInt}}, roomy, 1},
	} {
		basis, err := basisOf(c.a, len(c.a[0]), c.most)
		if errors.Is(err, fault.ErrLimit) != (c.want < 0) || len(basis) != max(c.want, 0) {
			t.Errorf("%s: got %d vectors and %v, want %d", c.name, len(basis), err, c.want)
		}
	}
}
