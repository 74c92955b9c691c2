package lenstra

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/num"
)

const (
	// A reduction takes in at most this many vectors that the lattice could do
	// without. More give a shorter basis, but slowly.
	mostSpares = 32

	// An entry this many bits shorter than its variable's width is not worth a spare.
	negligibleBits = 12

	// A kernel of at most this many vectors is reduced whole, which costs little.
	smallKernel = 16
)

// A reducer turns a kernel in Hermite form into the vectors of a frame. Positions
// in the kernel are places in the order of the unknowns.
//
// It measures each variable in units of its width. Where the width drops by more
// bits than any entry has, a new tier begins. The vectors of a tier are kept off the
// narrower tiers, so that their coordinates do not depend on the wider ones.
type reducer struct {
	*frame
	order  []int
	kernel []lattice.Vector
	basis  *lattice.Basis
	cost   int            // the variable
	spares int            // that are left
	alike  map[uint64]int // how many vectors have each fingerprint

	unreduced [][]num.Int // outer vectors of the current tier

	// By position:
	index   []int // in shared, or -1
	lengths []int // of the widths
	shifts  []int // the weights, as powers of 2
	tiers   []int
}

func newReducer(f *frame, n *node, cost int, order []int, point lattice.Vector, kernel []lattice.Vector) *reducer {
	r := &reducer{frame: f, order: order, kernel: kernel, cost: cost, spares: min(mostSpares, len(kernel)), alike: map[uint64]int{}}
	r.weigh(n)
	shared := make([]bool, len(order))
	for _, v := range kernel {
		for _, e := range v[:len(v)-1] {
			shared[e.At] = true
		}
		shared[lattice.Lead(v).At] = essential(v)
		r.alike[r.fingerprint(v)]++
	}
	for _, e := range point {
		shared[e.At] = true
	}
	entries := r.spares
	for _, is := range shared {
		if is {
			entries++
		}
	}
	f.meter.Reserve("a basis of the lattice", len(kernel), 32*entries)
	r.basis, r.index = lattice.NewBasis(f.meter, entries), slices.Repeat([]int{-1}, len(order))
	for at, is := range shared {
		if is {
			r.share(at)
		}
	}
	f.origin = r.dense(point)
	return r
}

// essential reports whether a vector must be inner, since its lead is not 1.
func essential(v lattice.Vector) bool { return !lattice.Lead(v).Value.Eq(num.One) }

// weigh finds the weights and the tiers.
func (r *reducer) weigh(n *node) {
	longest := 0
	for _, v := range r.kernel {
		for _, e := range v {
			longest = max(longest, e.Value.BitLen())
		}
	}
	gap := longest + negligibleBits
	shift, tier := 0, 0
	for at, v := range r.order {
		r.lengths = append(r.lengths, bits(n.width(v)))
		drop := r.lengths[max(at-1, 0)] - r.lengths[at]
		if drop >= gap {
			tier++
		}
		shift += min(drop, gap)
		r.shifts, r.tiers = append(r.shifts, shift), append(r.tiers, tier)
	}
}

// share makes the unknown at a position one of the shared variables.
func (r *reducer) share(at int) {
	k := len(r.shared)
	r.index[at], r.basis.Shifts[k] = k, r.shifts[at]
	r.shared, r.bits = append(r.shared, r.order[at]), append(r.bits, r.lengths[at])
}

// dense returns v on the shared variables, with room for those that are still to come.
func (r *reducer) dense(v lattice.Vector) []num.Int {
	r.meter.Spend(8 * len(r.basis.Shifts))
	out := make([]num.Int, len(r.basis.Shifts))
	for _, e := range v {
		if r.index[e.At] >= 0 {
			out[r.index[e.At]] = e.Value
		}
	}
	return out
}

// run takes the vectors in order. One is inner if it is essential, or if the inner
// ones before it leave it long: it outweighs its own unknown, or it has others alike
// and is more than an exchange of two columns. So the first of many alike columns
// becomes inner, the others become exchanges, and its coordinate is what they add up to.
func (r *reducer) run() {
	tier := 0
	firsts := map[uint64]lattice.Vector{} // the spares, by fingerprint
	for _, sparse := range r.kernel {
		at, v := lattice.Lead(sparse).At, r.dense(sparse)
		if r.tiers[at] > tier {
			r.finishTier()
			tier = r.tiers[at]
		}
		switch first := firsts[r.fingerprint(sparse)]; {
		case essential(sparse):
			r.addInner(v, at)
		case first != nil && len(r.kernel) > smallKernel:
			num.SubFrom(v, r.dense(first))
			r.addOuter(v, at)
		case r.spares > 0 && r.deserves(sparse, v):
			r.spares--
			r.share(at)
			v[r.index[at]], firsts[r.fingerprint(sparse)] = num.One, sparse
			r.addInner(v, at)
		default:
			r.addOuter(v, at)
			r.unreduced = append(r.unreduced, v)
		}
	}
	r.finishTier()
	r.vectors = append(r.vectors, r.basis.Vectors...)
	for i, v := range r.vectors {
		r.vectors[i] = v[:len(r.shared)]
	}
}

func (r *reducer) addInner(v []num.Int, lead int) {
	r.basis.Add(v)
	r.leads = append(r.leads, r.index[lead])
}

func (r *reducer) addOuter(v []num.Int, lead int) {
	r.vectors, r.own = append(r.vectors, v), append(r.own, r.order[lead])
}

// finishTier shortens the outer vectors of a tier, and closes it to later ones.
func (r *reducer) finishTier() {
	for _, v := range r.unreduced {
		r.basis.Shorten(v)
	}
	r.unreduced = nil
	r.basis.Freeze()
}

// deserves reports whether a vector is worth a spare, given as it is in the kernel
// and on the shared variables. It may shorten the latter.
func (r *reducer) deserves(sparse lattice.Vector, v []num.Int) bool {
	if len(r.kernel) <= smallKernel {
		return true
	}
	own, alike := r.shifts[lattice.Lead(sparse).At], r.alike[r.fingerprint(sparse)] > 1
	long := func() bool {
		moves := 0 // at least this many steps of the shared variables, the cost aside
		for k, a := range v {
			if a.IsZero() || a.BitLen()+negligibleBits <= r.bits[k] {
				continue
			}
			if a.BitLen()+r.basis.Shifts[k] > 1+own {
				return true
			}
			if r.shared[k] != r.cost {
				moves += a.BitLen()
			}
		}
		return alike && moves > 1
	}
	if !long() {
		return false
	}
	r.basis.Shorten(v)
	return long()
}

// fingerprint is the same for vectors that differ only in their leads and costs.
func (r *reducer) fingerprint(v lattice.Vector) (hash uint64) {
	const multiplier = 0x9e3779b97f4a7c15 // any odd number with mixed bits
	for _, e := range v[:len(v)-1] {
		if r.order[e.At] != r.cost {
			hash = ((hash+uint64(e.At))*multiplier + math.Float64bits(e.Value.Float())>>32) * multiplier
		}
	}
	return hash
}
