package dual

import (
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

func ints(v ...int) []num.Int { return num.Vector(foldtest.Bigs(v), len(v), num.Int{}) }

func farkasSearchAt(p *fold.Program, x []num.Int) *FarkasSearch {
	return (&FarkasSearch{shape: brick.NewShape(p.A), Program: p}).From(foldtest.Meter(), x)
}

// Of 1,000 layers that are permutations of two, only the first is not yet on the diagonal, and Total
// asks for 1,001 there. Every sample holds that layer, and so suggests that many could gain.
func TestRightPricesSurviveAMisleadingSample(t *testing.T) {
	const layers = 1000
	p := &fold.Program{A: sparsetest.FromDense(foldtest.LineSums(2, 2), 4), Total: ints(layers+1, -1, -1, layers+1)}
	p.Bricks = slices.Repeat([]fold.Brick{{RHS: ints(1, 1, 1, 1), Min: ints(0, 0, 0, 0), Max: ints(1, 1, 1, 1)}}, layers)
	x := append(ints(0, 1, 1, 0), slices.Repeat(ints(1, 0, 0, 1), layers-1)...)
	r := farkasSearchAt(p, x)
	if r.Near(ints(-1000, 0, 0, 0)) != nil {
		t.Error("the opposite prices pass for a proof")
	}
	if r.Near(ints(1000, 0, 0, 0)) == nil {
		t.Error("a price on the diagonal is not found to be a proof")
	}
}

// The proofs are the prices of which each is the sum of the two before, and the first is positive.
// None is small, and the direction misses them by noise.
func TestANoisyMixtureOfProofsIsRounded(t *testing.T) {
	const d = 8
	link, direction := make([][]int, d+2), []int{72_520, 20_371}
	for i := range link {
		link[i] = make([]int, d)
	}
	for j := range d {
		link[j][j], link[j+1][j], link[j+2][j] = 1, 1, -1
		direction = append(direction, direction[j]+direction[j+1])
	}
	direction[3]++
	direction[7]--
	p := &fold.Program{A: sparsetest.FromDense(nil, d), Link: sparsetest.FromDense(link, d), Total: make([]num.Int, d+2)}
	p.Total[0], p.Bricks = num.One, []fold.Brick{{Min: num.Repeat(num.Of(-1_000_000), d), Max: num.Repeat(num.Of(1_000_000), d)}}
	r := farkasSearchAt(p, make([]num.Int, d))
	if r.Near(ints(direction...)) != nil || r.Try(ints(direction...)) != nil {
		t.Error("a wrong direction passes for a proof")
	}
	if r.Along(ints(direction...)) == nil {
		t.Error("no proof is found along the direction")
	}
}
