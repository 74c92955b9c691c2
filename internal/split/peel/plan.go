package peel

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
)

// A plan holds the terms by their differences, which take little room. So a
// result too large for memory is refused before its points are made.
type plan struct {
	work  *halt.Meter
	floor []num.Int
	flips []int32 // coordinates, starting from the floor
	steps []step

	arena     num.Arena
	count     num.Registers
	termBytes float64
	granted   float64 // bytes that the terms may take before memory is asked again
}

// A step takes count copies of the point that flips[:end] lead to.
type step struct {
	count *big.Int
	end   int
}

// large is the size in bytes from which a result is worth watching as it grows.
const large = 64 << 20

func newPlan(work *halt.Meter, b *box, n num.Int) *plan {
	dim := len(b.floor)
	p := &plan{
		work:      work,
		floor:     b.floor,
		flips:     make([]int32, 0, min(4*dim, 1024)),
		steps:     make([]step, 0, min(dim+1, 64)),
		count:     num.Registers{Value: make([]num.Int, 1)},
		termBytes: float64(dim)*bits.UintSize/8 + 8*float64(words(n)),
		granted:   large,
	}
	if float64(dim)*p.termBytes > large && p.fits(min(float64(dim), n.Float())) != nil {
		work.Stop(p.fits(float64(fewTerms(work, b))))
	}
	return p
}

// fewTerms returns a low estimate of the number of terms, so that a hopeless
// split is refused at once. Each distinct remainder falls due at its own time,
// unless it is the complement of another, or a row settles it along the way.
func fewTerms(work *halt.Meter, b *box) int {
	var scratch big.Int
	distinct := map[big.Word]struct{}{}
	for _, rest := range b.rest.Value[:len(b.floor)] {
		if work.Spend(16); !rest.IsZero() {
			distinct[rest.View(&scratch).Bits()[0]] = struct{}{}
		}
	}
	return len(distinct)/2 - len(b.carry)
}

func (p *plan) fits(terms float64) error {
	return limit.Memory("the decomposition", terms*p.termBytes)
}

// flip notes that variable v is rounded the other way from now on.
func (p *plan) flip(v int32) {
	if p.work.Spend(1); int(v) < len(p.floor) {
		p.flips = append(p.flips, v)
	}
}

// take adds copies of the current point, until of the summands that were left
// before only the given number are left after.
func (p *plan) take(before, after num.Int) {
	p.count.Sub(0, before, after)
	p.steps = append(p.steps, step{p.arena.Big(p.count.Value[0]), len(p.flips)})
	if terms := float64(len(p.steps)); terms*p.termBytes > p.granted {
		p.work.Stop(p.fits(terms))
		p.granted *= 1.25
	}
}

// write returns the terms. Their points share the two roundings of each coordinate.
func (p *plan) write() []Term {
	p.work.Stop(p.fits(float64(len(p.steps))))
	p.count.Release()
	dim := len(p.floor)
	point, other := make([]*big.Int, dim), make([]*big.Int, dim)
	for j, v := range p.floor {
		point[j] = p.arena.Big(p.work.Made(v))
	}
	terms, done := make([]Term, len(p.steps)), 0
	for k, s := range p.steps {
		if k > 0 {
			point = slices.Clip(slices.Clone(point))
		}
		for _, j := range p.flips[done:s.end] {
			if other[j] == nil {
				other[j] = p.arena.Big(p.work.Made(p.floor[j].Add(num.One)))
			}
			point[j], other[j] = other[j], point[j]
		}
		terms[k], done = Term{s.count, point}, s.end
		p.work.Spend(1 + dim)
	}
	return terms
}
