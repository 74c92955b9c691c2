package lattice

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

const (
	// Two vectors are exchanged if that shrinks a squared length to this share.
	// Nearer to 1 gives a shorter basis after more exchanges.
	lovasz = 0.9

	// A projection is computed again once it has lost this many bits of precision.
	lostBits = 16
)

// A Basis is a basis of a lattice that stays reduced as vectors are added. Its
// vectors are exact, and change only by whole multiples of each other. Floating
// point chooses those, as in Schnorr and Euchner (1994). That is many times quicker
// than [Reduce], but nothing is proved of the lengths that result.
type Basis struct {
	Vectors [][]num.Int // from short to long

	// Shifts gives the measure of length: entry k counts 2^Shifts[k] times. A shift
	// may change while all the vectors are 0 there.
	Shifts []int

	meter       *halt.Meter
	frozen      int
	projections []projection // by vector
	scratch     projection
}

// A projection is a vector's part along each Gram-Schmidt vector before it, and the part
// orthogonal to them. The numbers are in units of 2^exponent, so that they cannot overflow.
type projection struct {
	exponent   int
	parts      []float64 // the last is the length of the orthogonal part
	orthogonal []float64 // of length 1
}

// NewBasis returns an empty basis for vectors of that many entries.
func NewBasis(m *halt.Meter, entries int) *Basis {
	return &Basis{meter: m, Shifts: make([]int, entries)}
}

// Freeze keeps the vectors so far as they are, in front of those that are added later.
func (b *Basis) Freeze() { b.frozen = len(b.Vectors) }

// Add takes over v, which must be independent of the vectors so far.
func (b *Basis) Add(v []num.Int) {
	k := len(b.Vectors)
	b.Vectors, b.projections = append(b.Vectors, v), append(b.projections, projection{})
	// Exact arithmetic would need fewer exchanges than this. Rounding errors might cycle.
	exchanges := 16 * (k + 1) * (k + 1) * (k + 1 + b.exponent(v) - slices.Min(b.Shifts))
	for k < len(b.Vectors) {
		b.shorten(b.Vectors[k], k, &b.projections[k])
		if k > b.frozen && exchanges > 0 && b.outOfOrder(k) {
			b.Vectors[k-1], b.Vectors[k] = b.Vectors[k], b.Vectors[k-1]
			k, exchanges = k-1, exchanges-1
		} else {
			k++
		}
	}
}

// Shorten makes v short by adding a combination of the basis, as in the nearest
// plane method of Babai (1986).
func (b *Basis) Shorten(v []num.Int) {
	if len(b.Vectors) > 0 {
		b.shorten(v, len(b.Vectors), &b.scratch)
	}
}

// outOfOrder reports whether vectors k-1 and k fail the condition of Lovász.
func (b *Basis) outOfOrder(k int) bool {
	p, before := &b.projections[k], &b.projections[k-1]
	length := math.Ldexp(math.Hypot(p.parts[k-1], p.parts[k]), p.exponent-before.exponent)
	return length*length < lovasz*before.parts[k-1]*before.parts[k-1]
}

// shorten takes from v the nearest multiples of the first k vectors, and leaves its
// projection in p. A long multiple takes several passes, each good for some 50 bits.
func (b *Basis) shorten(v []num.Int, k int, p *projection) {
	for last := math.MaxInt; ; {
		b.project(v, k, p)
		largest, longest := math.MinInt, 0 // the exponents of the moves and of their multiples
		for j := k - 1; j >= 0; j-- {
			q := &b.projections[j]
			times, shift := nearestMultiple(p.parts[j]/q.parts[j], p.exponent-q.exponent)
			if times == 0 {
				continue
			}
			b.meter.Spend(len(v) * (4 + shift/8))
			multiple := num.Of(int64(-times)).Lsh(shift)
			num.AddMul(v, multiple, b.Vectors[j])
			subtract(p.parts, math.Ldexp(times, shift+q.exponent-p.exponent), q.parts)
			largest, longest = max(largest, multiple.BitLen()+q.exponent), max(longest, multiple.BitLen())
		}
		precise := longest == 0 || longest < lostBits && b.exponent(v) > p.exponent-lostBits
		if precise || largest >= last {
			return
		}
		last = largest
	}
}

// nearestMultiple returns an integer near f * 2^exponent, as times * 2^shift.
func nearestMultiple(f float64, exponent int) (times float64, shift int) {
	if f == 0 || math.IsInf(f, 0) || math.IsNaN(f) {
		return 0, 0
	}
	_, e := math.Frexp(f)
	shift = max(e+exponent-53, 0)
	f = math.Ldexp(f, exponent-shift)
	if math.Abs(f) < 0.51 { // so that rounding errors do not move a tie to and fro
		return 0, 0
	}
	return math.Round(f), shift
}

// exponent returns the length in bits of the entry of v that counts most.
func (b *Basis) exponent(v []num.Int) (e int) {
	for i, a := range v {
		if !a.IsZero() {
			e = max(e, a.BitLen()+b.Shifts[i])
		}
	}
	return e
}

// project sets p to the projection of v on the first k vectors, by the modified
// Gram-Schmidt method.
func (b *Basis) project(v []num.Int, k int, p *projection) {
	b.meter.Spend((k + 8) * len(v))
	p.exponent, p.parts, p.orthogonal = b.exponent(v), p.parts[:0], p.orthogonal[:0]
	for i, a := range v {
		f := 0.0
		if !a.IsZero() {
			f = a.Ldexp(b.Shifts[i] - p.exponent)
		}
		p.orthogonal = append(p.orthogonal, f)
	}
	for j := range k {
		along := b.projections[j].orthogonal
		p.parts = append(p.parts, dot(p.orthogonal, along))
		subtract(p.orthogonal, p.parts[j], along)
	}
	length := max(math.Sqrt(dot(p.orthogonal, p.orthogonal)), 0x1p-500) // rounding may leave nothing
	p.parts = append(p.parts, length)
	for i := range p.orthogonal {
		p.orthogonal[i] *= 1 / length
	}
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// subtract takes f times src from dst.
func subtract(dst []float64, f float64, src []float64) {
	for i, x := range src {
		dst[i] -= f * x
	}
}
