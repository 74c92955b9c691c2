package num

import "math/big"

// Vector returns the n values of v, with missing for each nil entry, and for
// every entry if v is empty.
func Vector(v []*big.Int, n int, missing Int) []Int {
	out := Repeat(missing, n)
	for i, x := range v {
		out[i] = FromBigOr(x, missing)
	}
	return out
}

// pageInts is how many Ints fill the smallest page of memory.
const pageInts = 4096 / Bytes

// Zeros is make for a long vector that is going to be filled.
func Zeros(n int) []Int {
	v := make([]Int, n)
	Touch(v)
	return v
}

// Touch writes to each page of v, which is new, before anything reads it. Linux would map a page that
// is read first to its shared page of zeros, and stop all the process's cores to replace that at the first write.
func Touch(v []Int) {
	for i := 0; i < len(v); i += pageInts {
		v[i].w = 0
	}
}

// Repeat returns a vector of n copies of v.
func Repeat(v Int, n int) []Int {
	out := Zeros(n)
	if !v.IsZero() {
		for i := range out {
			out[i] = v
		}
	}
	return out
}

// AllZero reports whether every entry of v is 0.
func AllZero(v []Int) bool {
	for _, x := range v {
		if !x.IsZero() {
			return false
		}
	}
	return true
}

// Within reports whether lo <= v <= hi, entry by entry.
func Within(v, lo, hi []Int) bool {
	for i, x := range v {
		if x.Less(lo[i]) || hi[i].Less(x) {
			return false
		}
	}
	return true
}

// Support returns the indices of the entries of v that are not 0.
func Support(v []Int) (indices []int) {
	for i, x := range v {
		if !x.IsZero() {
			indices = append(indices, i)
		}
	}
	return indices
}

// Sum returns the sum of the entries of v.
func Sum(v []Int) (sum Int) {
	for _, x := range v {
		sum = sum.Add(x)
	}
	return sum
}

// AddTo adds src to dst.
func AddTo(dst, src []Int) {
	for i, b := range src {
		if a := &dst[i]; a.b == b.b && fits(a.w+b.w) {
			a.w += b.w
		} else {
			*a = addWide(*a, b)
		}
	}
}

// SubFrom subtracts src from dst.
func SubFrom(dst, src []Int) {
	for i, b := range src {
		if a := &dst[i]; a.b == nil && b.b == nil && fits(a.w-b.w) {
			a.w -= b.w
		} else {
			*a = subWide(*a, b)
		}
	}
}

// Put sets *p to v. Between words it writes no pointer, which spares the write
// barrier while the garbage collector runs.
func Put(p *Int, v Int) {
	p.w = v.w
	if p.b != v.b {
		p.b = v.b
	}
}

// Clear sets v to 0 by [Put].
func Clear(v []Int) {
	for i := range v {
		Put(&v[i], Int{})
	}
}

// AddMul adds f times src to dst.
func AddMul(dst []Int, f Int, src []Int) {
	for i, b := range src {
		if a := &dst[i]; a.b == nil && halfWords(f.w, b.w) && fits(a.w+f.w*b.w) {
			a.w += f.w * b.w
		} else if !b.IsZero() {
			*a = a.Add(f.Mul(b))
		}
	}
}

// Dot returns the sum of a[i]*b[i] over the entries of a.
func Dot(a, b []Int) (sum Int) {
	for i, x := range a {
		if y := b[i]; sum.b == nil && halfWords(x.w, y.w) && fits(sum.w+x.w*y.w) {
			sum.w += x.w * y.w
		} else {
			sum = sum.Add(x.Mul(y))
		}
	}
	return sum
}

// Eliminate sets dst to (p*dst - f*src)/div, the step of fraction-free
// elimination. The division must be exact.
func Eliminate(dst []Int, p, f Int, src []Int, div Int) {
	short := halfWords(p.w, f.w) && div.b == nil
	for i, b := range src {
		switch a := &dst[i]; {
		case a.w|b.w == 0:
		case short && halfWords(a.w, b.w):
			a.w = (p.w*a.w - f.w*b.w) / div.w
		default:
			*a = p.Mul(*a).Sub(f.Mul(b)).Quo(div)
		}
	}
}

// Primitive divides v by the greatest common divisor of its entries, and returns that.
func Primitive(v []Int) (g Int) {
	for _, x := range v {
		g = GCD(g, x)
		if g == One {
			return g
		}
	}
	for i, x := range v {
		if !x.IsZero() {
			v[i] = x.Quo(g)
		}
	}
	return g
}
