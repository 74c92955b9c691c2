package configuration_test

import (
	"slices"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

func drawInts(t *rapid.T, n, lo, hi int, label string) []int {
	return rapid.SliceOfN(rapid.IntRange(lo, hi), n, n).Draw(t, label)
}

func drawMatrix(t *rapid.T, rows, cols, lo, hi int, label string) *sparse.Matrix {
	a := make([][]int, rows)
	for i := range a {
		a[i] = drawInts(t, cols, lo, hi, label)
	}
	return sparsetest.FromDense(a, cols)
}

// drawRange returns ranges around some values: equations, short ranges, and open ones.
func drawRange(t *rapid.T, around []num.Int, kinds []int) (lo, hi []num.Int) {
	lo, hi = slices.Clone(around), slices.Clone(around)
	for i, kind := range kinds {
		switch kind {
		case 1:
			lo[i] = num.NegInf
		case 2:
			hi[i] = num.Inf
		case 3:
			hi[i] = hi[i].Add(num.Of(rapid.IntRange(1, 3).Draw(t, "width")))
		}
	}
	return lo, hi
}

// drawProgram returns a program that brute force can solve. Its Total is a sum of bricks,
// rounded means of bricks, or near one, so that it often lies in a hole.
func drawProgram(t *rapid.T) *fold.Huge {
	dim, rows := rapid.IntRange(1, mostDim).Draw(t, "dim"), rapid.IntRange(0, 2).Draw(t, "rows")
	h := &fold.Huge{A: drawMatrix(t, rows, dim, rapid.SampledFrom([]int{-4, -1, 0}).Draw(t, "least"), 7, "A")}
	if rapid.Bool().Draw(t, "linked") {
		h.Link = drawMatrix(t, rapid.IntRange(0, 3).Draw(t, "links"), dim, rapid.IntRange(-3, 0).Draw(t, "least"), 3, "Link")
	}
	kinds, sum := drawInts(t, rows, 0, 3, "kinds"), make([]num.Int, dim)
	lowest, costs := rapid.IntRange(-1, 0).Draw(t, "lowest"), rapid.IntRange(0, 9).Draw(t, "costs")
	for range rapid.IntRange(1, 2).Draw(t, "types") {
		count := rapid.SampledFrom([]int{5, 6, 2, 0, 1, 7}).Draw(t, "count")
		ty := fold.Type{Count: num.Of(count), Min: sparsetest.Ints(drawInts(t, dim, lowest, 0, "min")...), Max: sparsetest.Ints(drawInts(t, dim, 1, 2, "max")...)}
		if dim == mostDim { // keeps brute force quick
			clear(ty.Min)
			ty.Max[0], ty.Max[1] = num.One, num.One
		}
		ty.Cost = sparsetest.Ints(drawInts(t, dim, -costs/2, costs, "cost")...)
		ty.RHS, ty.RHSMax = drawRange(t, sparsetest.Times(h.A, sparsetest.Ints(drawInts(t, dim, 0, 1, "brick")...)), kinds)
		points := bricks(h, &ty, ty.Max)
		for range count {
			num.AddTo(sum, rapid.SampledFrom(points).Draw(t, "point"))
		}
		h.Types = append(h.Types, ty)
	}
	if rapid.Bool().Draw(t, "moved") {
		num.AddTo(sum, sparsetest.Ints(drawInts(t, dim, -1, 1, "move")...))
	}
	h.Total = sparsetest.Times(h.Link, sum)
	if rapid.IntRange(0, 3).Draw(t, "ranged") == 3 {
		h.Total, h.TotalMax = drawRange(t, h.Total, drawInts(t, len(h.Total), 0, 3, "kinds"))
	}
	return h
}

// cuttingStock asks for the fewest rolls of that length from which to cut the demand.
func cuttingStock(length int, sizes []int, demand []num.Int) *fold.Huge {
	d := len(sizes)
	return &fold.Huge{A: sparsetest.FromDense([][]int{sizes}, d), Total: demand, Fewest: true, Types: []fold.Type{{
		RHS: []num.Int{num.NegInf}, RHSMax: sparsetest.Ints(length), Min: make([]num.Int, d), Max: num.Repeat(num.Inf, d),
	}}}
}

// drawFewest returns a small cutting stock problem, at times with a least length to be
// used or a second row. Its sizes are near fractions of the roll, which makes for gaps.
func drawFewest(t *rapid.T) *fold.Huge {
	dim := rapid.IntRange(1, mostDim).Draw(t, "dim")
	sizes := drawInts(t, dim, 2, 6, "parts")
	for j := range sizes {
		sizes[j] = 60/sizes[j] + rapid.IntRange(-1, 1).Draw(t, "off")
	}
	h := cuttingStock(60, sizes, sparsetest.Ints(drawInts(t, dim, 0, 5, "demand")...))
	ty := &h.Types[0]
	switch rapid.IntRange(0, 2).Draw(t, "kind") {
	case 1:
		ty.RHS[0] = num.Of(rapid.IntRange(1, 50).Draw(t, "least"))
	case 2:
		h.A = sparsetest.FromDense([][]int{sizes, drawInts(t, dim, -1, 3, "second")}, dim)
		ty.RHS, ty.RHSMax = append(ty.RHS, num.NegInf), append(ty.RHSMax, num.Of(3))
	}
	return h
}

// loosened returns h without some of its bounds.
func loosened(t *rapid.T, h *fold.Huge) *fold.Huge {
	for _, ty := range h.Types {
		for j, kind := range drawInts(t, h.Dim(), 0, 3, "open") {
			if kind&1 != 0 {
				ty.Max[j] = num.Inf
			}
			if kind == 3 {
				ty.Min[j] = num.NegInf
			}
		}
	}
	return h
}

// expanded returns h with a type for each brick.
func expanded(h *fold.Huge) *fold.Huge {
	q := *h
	q.Types = nil
	for _, ty := range h.Types {
		n, _ := ty.Count.Word()
		ty.Count = num.One
		q.Types = append(q.Types, slices.Repeat([]fold.Type{ty}, int(n))...)
	}
	return &q
}

// drawTable returns layers of 2 by 3 with huge counts. Their matrix is totally unimodular.
func drawTable(t *rapid.T) *fold.Huge {
	const dim = 6
	h := &fold.Huge{A: sparsetest.FromDense([][]int{{1, 1, 1, 0, 0, 0}, {0, 0, 0, 1, 1, 1}, {1, 0, 0, 1, 0, 0}, {0, 1, 0, 0, 1, 0}}, dim), Total: make([]num.Int, dim)}
	for range rapid.IntRange(1, 3).Draw(t, "types") {
		x := sparsetest.Ints(drawInts(t, dim, 0, 4, "layer")...)
		count := num.One.Lsh(rapid.SampledFrom([]int{3, 31, 53, 63, 200}).Draw(t, "bits")).Add(num.Of(rapid.IntRange(-1, 1).Draw(t, "off")))
		h.Types = append(h.Types, fold.Type{
			Count: count, RHS: sparsetest.Times(h.A, x), Min: make([]num.Int, dim), Max: num.Repeat(num.Of(6), dim), Cost: sparsetest.Ints(drawInts(t, dim, -9, 9, "cost")...),
		})
		num.AddMul(h.Total, count, x)
	}
	num.AddMul(h.Total, num.Of(rapid.IntRange(-9, 9).Draw(t, "move")), sparsetest.Ints(1, -1, 0, -1, 1, 0))
	return h
}
