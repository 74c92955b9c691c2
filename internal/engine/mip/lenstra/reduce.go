package lenstra

import (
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
	spares int

	// By position:
	index   []int // in shared, or -1
	lengths []int // of the widths
	shifts  []int // the weights, as powers of 2
	tiers   []int
}

func newReducer(f *frame, n *node, order []int, point lattice.Vector, kernel []lattice.Vector) *reducer {
	r := &reducer{frame: f, order: order, kernel: kernel, spares: min(mostSpares, len(kernel))}
	r.weigh(n)
	shared := make([]bool, len(order))
	for _, v := range kernel {
		for _, e := range v[:len(v)-1] {
			shared[e.At] = true
		}
		shared[lattice.Lead(v).At] = essential(v)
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
// ones before it leave it long. Of many alike columns, the first becomes inner and the
// others then differ from it by little, so its coordinate is what they add up to.
func (r *reducer) run() {
	tier, finished := 0, 0
	finishTier := func() {
		for _, v := range r.vectors[finished:] {
			r.basis.Shorten(v)
		}
		finished = len(r.vectors)
		r.basis.Freeze()
	}
	for _, sparse := range r.kernel {
		at, v := lattice.Lead(sparse).At, r.dense(sparse)
		if r.tiers[at] > tier {
			finishTier()
			tier = r.tiers[at]
		}
		switch {
		case essential(sparse):
		case r.spares > 0 && (len(r.kernel) <= smallKernel || r.staysLong(v, at)):
			r.spares--
			r.share(at)
			v[r.index[at]] = num.One
		default:
			r.vectors, r.own = append(r.vectors, v), append(r.own, r.order[at])
			continue
		}
		r.basis.Add(v)
		r.leads = append(r.leads, r.index[at])
	}
	finishTier()
	r.vectors = append(r.vectors, r.basis.Vectors...)
	for i, v := range r.vectors {
		r.vectors[i] = v[:len(r.shared)]
	}
}

// staysLong reports whether v, even when shortened, has an entry that is not
// negligible and weighs more than its own unknown, which is at the given position.
func (r *reducer) staysLong(v []num.Int, at int) bool {
	long := func() bool {
		for k, a := range v {
			if !a.IsZero() && a.BitLen()+negligibleBits > r.bits[k] && a.BitLen()+r.basis.Shifts[k] > 1+r.shifts[at] {
				return true
			}
		}
		return false
	}
	if !long() {
		return false
	}
	r.basis.Shorten(v)
	return long()
}
