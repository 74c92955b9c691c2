package graver

// Lifting column j. Norms here are taken over the columns already in view.
//
// Every vector that becomes minimal is a difference u - v of two minimal vectors
// that are positive in column j and share no sign in view, and its norm is the
// sum of theirs. So the vectors are taken up in order of norm, and each u is
// paired with every v before it.
//
// If u - v is not minimal, it is a sum of two or more minimal divisors, and one
// of them has at most half its norm, which is no more than the norm of u. That
// divisor has been taken up already. Each pair is therefore judged once and for
// all, against short vectors only, and all u of one norm can run side by side.

import (
	"cmp"
	"slices"
	"sync"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/par"
)

// A lifting is the state of the work on one column.
type lifting struct {
	*basis
	waiting  queue
	divisors *index // the vectors taken up, with each sign that is not negative in column j
	partners *index // those of them that are positive in column j
	found    vectorSet
	pairers  sync.Pool

	signSince []int // by column: the partners from this one on have the same sign there
	eligible  []int // by partner: how many of the first partners it may pair with
}

// The vectors that are paired between two merges, and by one goroutine at a time. More
// of them save on coordination, and find more differences twice.
const batch, chunk = 128, 8

// lift brings the next column into view.
func (b *basis) lift() {
	j := b.lifted
	l := &lifting{basis: b, waiting: newQueue(), divisors: newIndex(j + 1), partners: newIndex(j + 1), found: vectorSet{}, signSince: make([]int, j)}
	l.pairers.New = func() any { return newPairer(l) }
	for _, v := range b.vectors {
		b.m.Spend(len(v))
		if v[j] < 0 {
			negate(v)
		}
		l.waiting.put(v, norm(v[:j]))
	}
	for l.waiting.norms.Len() > 0 {
		first := len(l.partners.elements)
		l.takeUp()
		for ; first < len(l.partners.elements); first += batch {
			l.pair(first, min(batch, len(l.partners.elements)-first))
		}
	}
	b.lifted++
}

// takeUp moves the waiting vectors of least norm into the indexes.
func (l *lifting) takeUp() {
	vectors, norm := l.waiting.take()
	for _, v := range vectors {
		l.m.Spend(8 * len(v))
		l.divisors.add(element{v, norm})
		if v[l.lifted] > 0 {
			l.addPartner(element{v, norm})
			continue
		}
		opposite := slices.Clone(v[:l.lifted+1])
		negate(opposite)
		l.divisors.add(element{opposite, norm})
	}
}

// addPartner files a partner. Those just before it often share a sign with it, in
// an unbroken run that pairing can skip: a matrix with a few large entries has
// little else.
func (l *lifting) addPartner(e element) {
	place := len(l.partners.elements)
	l.partners.add(e)
	eligible := place
	for j, entry := range e.entries[:l.lifted] {
		if place == 0 || cmp.Compare(entry, 0) != cmp.Compare(l.partners.elements[place-1].entries[j], 0) {
			l.signSince[j] = place
		}
		if entry != 0 {
			eligible = min(eligible, l.signSince[j])
		}
	}
	l.eligible = append(l.eligible, eligible)
}

// pair adds the minimal differences of n partners, from first on, with those
// before them.
func (l *lifting) pair(first, n int) {
	minimal := make([][]int32, n)
	par.Each(l.m, n, chunk, func(m *halt.Meter, lo, hi int) {
		p := l.pairers.Get().(*pairer)
		defer l.pairers.Put(p)
		for i := lo; i < hi; i++ {
			minimal[i] = p.pairUp(m, first+i)
		}
	})
	for i, others := range minimal {
		for _, other := range others {
			l.add(l.partners.elements[first+i], l.partners.elements[other])
		}
	}
}

// add puts the difference of two partners in the basis, unless it is there.
func (l *lifting) add(u, v element) {
	s := make([]int, len(l.columns))
	l.m.Spend(64 + len(s))
	subtract(s, u.entries, v.entries, l.lifted)
	if l.found.has(s[:l.lifted+1]) {
		return
	}
	if norm(s) >= 1<<normBits {
		l.m.Stop(tooLong())
	}
	l.found.add(s[:l.lifted+1])
	l.waiting.put(s, u.norm+v.norm)
	l.vectors = append(l.vectors, s)
	l.admit(len(l.vectors))
}
