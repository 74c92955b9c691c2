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
	"context"
	"slices"
	"sync"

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

// The vectors that are paired between two merges, and by one goroutine at a time.
const batch, chunk = 128, 8

// lift brings the next column into view.
func (b *basis) lift(ctx context.Context) error {
	j := b.lifted
	l := &lifting{basis: b, divisors: newIndex(j + 1), partners: newIndex(j + 1), found: vectorSet{}, signSince: make([]int, j)}
	l.waiting.byNorm = map[int][][]int{}
	l.pairers.New = func() any { return newPairer(l) }
	for _, v := range b.vectors {
		if err := ctx.Err(); err != nil {
			return err
		}
		if v[j] < 0 {
			negate(v)
		}
		l.waiting.put(v, norm(v[:j]))
	}
	for l.waiting.Len() > 0 {
		first := len(l.partners.elements)
		if err := l.takeUp(ctx); err != nil {
			return err
		}
		for ; first < len(l.partners.elements); first += batch {
			if err := l.pair(ctx, first, min(batch, len(l.partners.elements)-first)); err != nil {
				return err
			}
		}
	}
	b.lifted++
	return nil
}

// takeUp moves the waiting vectors of least norm into the indexes.
func (l *lifting) takeUp(ctx context.Context) error {
	vectors, norm := l.waiting.take()
	for _, v := range vectors {
		if err := ctx.Err(); err != nil {
			return err
		}
		l.divisors.add(element{v, norm})
		if v[l.lifted] > 0 {
			l.addPartner(element{v, norm})
			continue
		}
		opposite := slices.Clone(v[:l.lifted+1])
		negate(opposite)
		l.divisors.add(element{opposite, norm})
	}
	return nil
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
func (l *lifting) pair(ctx context.Context, first, n int) error {
	minimal := make([][]int32, n)
	err := par.Chunks(ctx, n, chunk, func(lo, hi int) (err error) {
		p := l.pairers.Get().(*pairer)
		defer l.pairers.Put(p)
		for i := lo; i < hi && err == nil; i++ {
			minimal[i], err = p.pairUp(ctx, first+i)
		}
		return err
	})
	if err != nil {
		return err
	}
	for i, others := range minimal {
		for _, other := range others {
			if err := l.add(ctx, l.partners.elements[first+i], l.partners.elements[other]); err != nil {
				return err
			}
		}
	}
	return nil
}

// add puts the difference of two partners in the basis, unless it is there.
func (l *lifting) add(ctx context.Context, u, v element) error {
	s := make([]int, len(l.columns))
	subtract(s, u.entries, v.entries, l.lifted)
	if l.found.has(s[:l.lifted+1]) {
		return ctx.Err()
	}
	if norm(s) >= 1<<normBits {
		return tooLong()
	}
	l.found.add(s[:l.lifted+1])
	l.waiting.put(s, u.norm+v.norm)
	l.vectors = append(l.vectors, s)
	return cmp.Or(ctx.Err(), l.admit(len(l.vectors)))
}
