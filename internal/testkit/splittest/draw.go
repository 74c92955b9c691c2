// Package splittest draws problems and checks answers for the tests of
// decompositions. Its arithmetic is plain and shares nothing with theirs.
package splittest

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/testkit/tutest"
)

// Incidence returns the matrix of a random directed graph, less one node, with
// random signs on its rows. Arcs may be parallel, and loops.
func Incidence(rng *rand.Rand, rows, cols int) [][]int {
	a := tutest.Zeros(rows+1, cols)
	for j := range cols {
		a[rng.IntN(rows+1)][j]++
		a[rng.IntN(rows+1)][j]--
	}
	for _, row := range a {
		sign := 1 - 2*rng.IntN(2)
		for j := range row {
			row[j] *= sign
		}
	}
	return a[:rows]
}

// Intervals returns a matrix in which each column is a run of ones.
func Intervals(rng *rand.Rand, rows, cols int) [][]int {
	a := tutest.Zeros(rows, cols)
	for j := range cols {
		from, to := rng.IntN(rows+1), rng.IntN(rows+1)
		for i := min(from, to); i < max(from, to); i++ {
			a[i][j] = 1
		}
	}
	return a
}

// Network returns a matrix whose rows are the edges of a random tree and whose
// columns are paths in it.
func Network(rng *rand.Rand, rows, cols int) [][]int {
	a := tutest.Zeros(rows+1, cols)
	for j := range cols {
		a[rng.IntN(rows+1)][j]++
		a[rng.IntN(rows+1)][j]--
	}
	for child, row := range a[:rows] {
		parent := a[child+1+rng.IntN(rows-child)]
		for j, v := range row {
			parent[j] += v
		}
	}
	return a[:rows]
}

// Conetwork returns the transpose of a Network.
func Conetwork(rng *rand.Rand, rows, cols int) [][]int {
	a := tutest.Zeros(rows, cols)
	for j, col := range Network(rng, cols, rows) {
		for i, v := range col {
			a[i][j] = v
		}
	}
	return a
}

// r10 repeats the lines of the matrix R10, which is of neither of the two kinds above.
func r10(_ *rand.Rand, rows, cols int) [][]int {
	a := tutest.Zeros(rows, cols)
	for i, row := range a {
		for j := range row {
			row[j] = [5]int{1, -1, 0, 0, -1}[(4*i+j)%5]
		}
	}
	return a
}

// Unimodular draws a totally unimodular matrix.
func Unimodular(t *rapid.T, rows, cols int) [][]int {
	kinds := []func(*rand.Rand, int, int) [][]int{Incidence, Intervals, Network, Conetwork, r10}
	kind := kinds[rapid.IntRange(0, len(kinds)-1).Draw(t, "kind")]
	return kind(rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), rows, cols)
}

// Arbitrary draws a matrix that is seldom totally unimodular, and mostly for
// another reason than one large entry.
func Arbitrary(t *rapid.T, rows, cols int) [][]int {
	a, rng := tutest.Zeros(rows, cols), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	for _, row := range a {
		for j := range row {
			row[j] = rng.IntN(3) - 1
		}
	}
	if rows*cols > 0 && rng.IntN(3) == 0 {
		a[rng.IntN(rows)][rng.IntN(cols)] = rapid.SampledFrom([]int{2, -2, 3, math.MinInt, math.MaxInt}).Draw(t, "entry")
	}
	return a
}

// Count draws a positive integer that is small or close to a power of two.
func Count(t *rapid.T) *big.Int {
	power := rapid.SampledFrom([]uint{0, 0, 2, 5, 31, 53, 62, 63, 64, 128, 700}).Draw(t, "power")
	n := new(big.Int).Lsh(big.NewInt(1), power)
	if n.Add(n, big.NewInt(rapid.Int64Range(-2, 5).Draw(t, "offset"))).Sign() <= 0 {
		n.SetInt64(1)
	}
	return n
}

// Sum draws a vector of either sign whose remainders modulo n are often 0,
// extreme or equal.
func Sum(t *rapid.T, dim int, n *big.Int) []*big.Int {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	usual := []*big.Int{new(big.Int), big.NewInt(1), big.NewInt(-1), new(big.Int).Rsh(n, 1), Below(rng, n)}
	scale, ties := Count(t), rapid.IntRange(0, 4).Draw(t, "ties")
	sum := make([]*big.Int, dim)
	for j := range sum {
		rest := Below(rng, n)
		if rng.IntN(4) < ties {
			rest = usual[rng.IntN(len(usual))]
		}
		v := big.NewInt(rng.Int64N(5) - 2)
		sum[j] = v.Mul(v, scale).Mul(v, n).Add(v, rest)
	}
	return sum
}

// Below returns a random integer in [0, n).
func Below(rng *rand.Rand, n *big.Int) *big.Int {
	words := make([]big.Word, len(n.Bits())+1)
	for i := range words {
		words[i] = big.Word(rng.Uint())
	}
	v := new(big.Int).SetBits(words)
	return v.Mod(v, n)
}

// Power returns 10 to the given power.
func Power(digits int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(digits)), nil)
}

// Shapeless draws a matrix and six vectors that seldom fit together. The vectors
// hold nils, negative numbers, and the same number in many places.
func Shapeless(t *rapid.T) (a [][]int, vectors [6][]*big.Int) {
	size := rapid.IntRange(0, 3).Draw(t, "size")
	length := rapid.SampledFrom(append(slices.Repeat([]int{size}, 12), 0, 0, size+1))
	entry := rapid.SampledFrom([]*big.Int{big.NewInt(1), big.NewInt(0), big.NewInt(5), Power(30), big.NewInt(-3), nil})
	for range length.Draw(t, "rows") {
		n := length.Draw(t, "columns")
		a = append(a, rapid.SliceOfN(rapid.IntRange(-1, 2), n, n).Draw(t, "row"))
	}
	for k := range vectors {
		if rapid.Bool().Draw(t, "given") {
			n := length.Draw(t, "length")
			vectors[k] = rapid.SliceOfN(entry, n, n).Draw(t, "vector")
		}
	}
	return a, vectors
}
