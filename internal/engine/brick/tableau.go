package brick

import (
	"math/bits"
	"slices"

	"github.com/unimod/unimod/internal/num"
)

// A Tableau is a basis of the kernel of a totally unimodular matrix, made of
// circuits. Circuit c raises the coordinate Free[c] by 1, leaves the other free
// coordinates alone, and changes Basic[i] by At(i, c), which is 0, 1 or -1.
// For a network the basic coordinates are a spanning tree and the circuits its
// cycles.
//
// Each circuit is two bit sets over the rows, so a pivot is a few word
// operations for each circuit that it changes.
type Tableau struct {
	Basic, Free []int32
	words       int      // in one bit set
	sets        []uint64 // for each circuit, its support and then its negative entries
}

func newTableau(rows, circuits int) Tableau {
	words := (rows + 63) / 64
	ids := make([]int32, rows+circuits)
	return Tableau{ids[:rows:rows], ids[rows:], words, make([]uint64, 2*words*circuits)}
}

// Clone returns a copy of t that pivots on its own.
func (t *Tableau) Clone() Tableau {
	ids, rows := slices.Concat(t.Basic, t.Free), len(t.Basic)
	return Tableau{ids[:rows:rows], ids[rows:], t.words, slices.Clone(t.sets)}
}

func (t *Tableau) circuit(c int) (support, negative []uint64) {
	both := t.sets[2*t.words*c:][:2*t.words]
	return both[:t.words], both[t.words:]
}

// At returns the entry of circuit c in row i.
func (t *Tableau) At(i, c int) int {
	at, bit := 2*t.words*c+i>>6, uint(i)&63
	return int(t.sets[at]>>bit&1) - 2*int(t.sets[at+t.words]>>bit&1)
}

// Entries returns an iterator over the row and the sign of each nonzero of circuit c.
func (t *Tableau) Entries(c int) func(yield func(i, sign int) bool) {
	return func(yield func(i, sign int) bool) {
		at := 2 * t.words * c
		for w := range t.words {
			for left := t.sets[at+w]; left != 0; left &= left - 1 {
				bit := bits.TrailingZeros64(left)
				if !yield(w*64+bit, 1-2*int(t.sets[at+t.words+w]>>bit&1)) {
					return
				}
			}
		}
	}
}

// pivotWork returns about the work of a pivot, and of the move of x that goes with it.
func (t *Tableau) pivotWork(x []num.Int) int {
	work := 1 + len(t.Free)*(2+t.words)
	for _, j := range t.Basic {
		work += 2 + x[j].BitLen()/64
	}
	return work
}

// Dot returns the product of y with circuit c.
func (t *Tableau) Dot(c int, y []num.Int) num.Int {
	long, short := y[t.Free[c]], int64(0)
	for i, sign := range t.Entries(c) {
		v := y[t.Basic[i]]
		if w, ok := v.Short(); ok {
			short += int64(sign) * w
		} else {
			long = long.AddSigned(sign, v)
		}
	}
	return long.Add(num.Of(short))
}

// Move adds step times circuit c to x.
func (t *Tableau) Move(x []num.Int, c int, step num.Int) {
	x[t.Free[c]] = x[t.Free[c]].Add(step)
	for i, sign := range t.Entries(c) {
		j := t.Basic[i]
		x[j] = x[j].AddSigned(sign, step)
	}
}

// Pivot exchanges Basic[i] and Free[c]. With p = At(i, c), which must not be 0,
// every other circuit k loses p*At(i, k) times circuit c, and circuit c is
// multiplied by p.
func (t *Tableau) Pivot(i, c int) {
	p, word, bit := t.At(i, c), i/64, uint64(1)<<(i%64)
	support, negative := t.circuit(c)
	for k := range t.Free {
		e := t.At(i, k)
		if e == 0 || k == c {
			continue
		}
		// Entries that meet always cancel, since no entry can become 2.
		s, n := t.circuit(k)
		flip := -uint64((1 + p*e) / 2)
		for w := range s {
			s[w] ^= support[w]
			n[w] = (n[w] ^ negative[w] ^ flip&support[w]) & s[w]
		}
		s[word] |= bit
		n[word] |= bit & flip
	}
	if p < 0 {
		for w := range negative {
			negative[w] ^= support[w]
		}
		negative[word] |= bit
	}
	t.Basic[i], t.Free[c] = t.Free[c], t.Basic[i]
}

// pivotWith is Pivot that also keeps up the product of each circuit with some vector.
func (t *Tableau) pivotWith(i, c int, products []num.Int) {
	if t.At(i, c) < 0 {
		products[c] = products[c].Neg()
	}
	for k := range products {
		if e := t.At(i, k); e != 0 && k != c {
			num.Put(&products[k], products[k].AddSigned(-e, products[c]))
		}
	}
	t.Pivot(i, c)
}

// ratioTest returns how far x can move along dir times circuit c within its bounds,
// and the row that stops it, or -1 if Free[c] does. Ties go
// to the least coordinate, as Bland's rule asks.
func (t *Tableau) ratioTest(x, lo, hi []num.Int, c, dir int) (step num.Int, row int) {
	first := t.Free[c]
	step, row = Room(x, lo, hi, int(first), dir), -1
	for i, sign := range t.Entries(c) {
		j := t.Basic[i]
		r := Room(x, lo, hi, int(j), dir*sign)
		if order := r.Cmp(step); order < 0 || order == 0 && j < first {
			step, row, first = r, i, j
		}
	}
	return step, row
}

// infeasibleRow returns the row of the least basic coordinate of x that
// is out of bounds, and the way back as 1 or -1. The way is 0 if there is none.
func (t *Tableau) infeasibleRow(x, lo, hi []num.Int) (row, way int) {
	for i, j := range t.Basic {
		if way != 0 && j > t.Basic[row] {
			continue
		}
		if x[j].Less(lo[j]) {
			row, way = i, 1
		} else if hi[j].Less(x[j]) {
			row, way = i, -1
		}
	}
	return row, way
}

// Room returns how far x[j] can move in the direction dir within its bounds.
func Room(x, lo, hi []num.Int, j, dir int) num.Int {
	if dir > 0 {
		return hi[j].Sub(x[j])
	}
	return x[j].Sub(lo[j])
}
