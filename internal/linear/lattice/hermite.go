package lattice

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const bytesPerEntry = 48 // of a Vector, with its room to grow

// A Vector lists its entries in order of position. The last is its lead.
type Vector = sparse.Vector[num.Int]

// Lead returns the last entry of v.
func Lead(v Vector) sparse.Entry[num.Int] { return v[len(v)-1] }

// Solve returns the integer solutions of rows·x = rhs in n unknowns, which are the
// point plus the integer combinations of the kernel. It reports false if there are none.
//
// The kernel is in Hermite normal form. Its leads are positive and come in order of
// position, so its first vectors generate all of it that lies on the first
// unknowns. Where a lead is 1, as most are, the point and the other vectors are 0.
//
// It takes one equation at a time and reduces after each, which keeps the numbers
// about as short as the minors of the matrix (Chou and Collins, 1982).
func Solve(m *halt.Meter, n int, rows []Vector, rhs []num.Int) (point Vector, kernel []Vector, ok bool) {
	// One more unknown, the last, multiplies the right-hand side. It must be able to be 1.
	h := hermite{m: m, basis: make([]Vector, n+1), row: make([]num.Int, n+1)}
	for j := range h.basis {
		h.basis[j] = Vector{{At: j, Value: num.One}}
	}
	for _, i := range shortestFirst(rows) {
		h.impose(rows[i], rhs[i])
		if len(h.basis) == 0 {
			return nil, nil, false
		}
		if lead := Lead(h.basis[len(h.basis)-1]); lead.At < n || !lead.Value.Eq(num.One) {
			return nil, nil, false
		}
	}
	point, kernel = h.basis[len(h.basis)-1], h.basis[:len(h.basis)-1]
	return point[:len(point)-1], kernel, true
}

// shortestFirst orders the rows so that the vectors fill in late.
func shortestFirst(rows []Vector) []int {
	order := make([]int, len(rows))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(len(rows[a]), len(rows[b])) })
	return order
}

// A hermite holds a basis of the solutions of the equations so far.
type hermite struct {
	m        *halt.Meter
	basis    []Vector
	row      []num.Int // the equation at hand, written out
	long     []Vector  // the vectors that satisfy it so far and have a lead above 1
	scratch  Vector
	reserved int // entries
}

// impose adds an equation. The first vector that violates it is the pivot, which
// cancels the violations of the later ones and is then dropped.
func (h *hermite) impose(row Vector, rhs num.Int) {
	for _, e := range row {
		h.row[e.At] = e.Value
	}
	h.row[len(h.row)-1], h.long = rhs.Neg(), h.long[:0]
	var pivot Vector
	var unit num.Int // the pivot's violation
	sum, kept, entries := frac.Summer{Meter: h.m}, h.basis[:0], 0
	for _, v := range h.basis {
		switch excess := sum.Dot(v, h.row); {
		case excess.IsZero():
		case pivot == nil:
			pivot, unit = v, excess
			continue
		case excess.Quo(unit).Mul(unit).Eq(excess):
			v = h.add(v, excess.Quo(unit).Neg(), pivot)
		default:
			g, a, b := bezout(h.m, unit, excess)
			next := h.add(h.times(b, v), a, pivot)
			v = h.add(h.times(unit.Abs().Quo(g), v), excess.Quo(g).Mul(num.Of(-unit.Sign())), pivot)
			pivot, unit = h.reduce(next), g
		}
		v = h.reduce(v)
		kept, entries = append(kept, v), entries+len(v)
		if entries > h.reserved {
			h.reserved = 2*entries + len(h.row)
			h.m.Reserve("a basis of the lattice", h.reserved, bytesPerEntry)
		}
		if !Lead(v).Value.Eq(num.One) {
			h.long = append(h.long, v)
		}
	}
	h.basis = kept
	for _, e := range row {
		h.row[e.At] = num.Int{}
	}
}

// bezout returns the greatest common divisor g of x and y, as a*x + b*y.
func bezout(m *halt.Meter, x, y num.Int) (g, a, b num.Int) {
	m.Long(max(x.BitLen(), y.BitLen()))
	var u, v big.Int
	d := new(big.Int).GCD(&u, &v, x.Big(), y.Big())
	return num.FromBig(d), num.FromBig(&u), num.FromBig(&v)
}

// reduce makes v smaller than each long lead, at that lead's position.
func (h *hermite) reduce(v Vector) Vector {
	for _, long := range slices.Backward(h.long) {
		h.m.Spend(4)
		lead := Lead(long)
		k, found := slices.BinarySearchFunc(v, lead.At, func(e sparse.Entry[num.Int], at int) int { return e.At - at })
		if found {
			v = h.add(v, nearest(v[k].Value, lead.Value).Neg(), long)
		}
	}
	return v
}

// times returns a new vector, f*v.
func (h *hermite) times(f num.Int, v Vector) Vector { return h.add(nil, f, v) }

// add returns v + f*w, in the memory of v.
func (h *hermite) add(v Vector, f num.Int, w Vector) Vector {
	if f.IsZero() {
		return v
	}
	h.m.Spend(4 * (len(v) + len(w)))
	sum, rest := h.scratch[:0], v
	for _, e := range w {
		for len(rest) > 0 && rest[0].At < e.At {
			sum, rest = append(sum, rest[0]), rest[1:]
		}
		value := h.m.Made(f.Mul(e.Value))
		if len(rest) > 0 && rest[0].At == e.At {
			value, rest = value.Add(rest[0].Value), rest[1:]
		}
		if !value.IsZero() {
			sum.Append(e.At, value)
		}
	}
	h.scratch = append(sum, rest...)
	return append(v[:0], h.scratch...)
}

// nearest returns the integer nearest to a/b, where b is positive.
func nearest(a, b num.Int) num.Int { return a.Add(b.Rsh(1)).FloorDiv(b) }
