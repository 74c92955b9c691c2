package num

import "math/big"

// Registers is a vector whose entries are overwritten often. Each entry keeps
// its digits from one result to the next, so that long arithmetic does not
// allocate. In return, a copy of Value[i] is good only until the next operation
// that writes entry i. Operands must be finite, and Value may be set directly.
type Registers struct {
	Value []Int
	*bank // nil until a result outgrows a word
}

// Add sets entry i to a + b.
func (r *Registers) Add(i int, a, b Int) {
	if s := a.w + b.w; a.b == nil && b.b == nil && fits(s) {
		r.Value[i] = Int{w: s}
		return
	}
	z, x, y := r.operands(i, a, b)
	r.Value[i] = FromBig(z.Add(x, y))
}

// Sub sets entry i to a - b.
func (r *Registers) Sub(i int, a, b Int) {
	if s := a.w - b.w; a.b == nil && b.b == nil && fits(s) {
		r.Value[i] = Int{w: s}
		return
	}
	z, x, y := r.operands(i, a, b)
	r.Value[i] = FromBig(z.Sub(x, y))
}

// Mul sets entry i to a * b.
func (r *Registers) Mul(i int, a, b Int) {
	if a.IsZero() || b.IsZero() || a.b == nil && b.b == nil && a.BitLen()+b.BitLen() <= 62 {
		r.Value[i] = Int{w: a.w * b.w}
		return
	}
	z, x, y := r.operands(i, a, b)
	r.Value[i] = FromBig(z.Mul(x, y))
}

// AddMul adds f times a to entry i.
func (r *Registers) AddMul(i, f int, a Int) {
	switch f {
	case 1:
		r.Add(i, r.Value[i], a)
	case -1:
		r.Sub(i, r.Value[i], a)
	default:
		r.Add(i, r.Value[i], a.Mul(Of(f)))
	}
}

// DivMod returns the floor of a/b, and sets entry i to the remainder. b must be
// positive, and not a copy of that entry.
func (r *Registers) DivMod(i int, a, b Int) (q Int) {
	if a.b == nil && b.b == nil {
		q, r.Value[i] = a.DivMod(b)
		return q
	}
	z, x, y := r.operands(i, a, b)
	quotient, _ := r.scratch[2].DivMod(x, y, z)
	r.Value[i] = FromBig(z)
	return Copy(quotient)
}

// operands returns a and b as big integers x and y, and the storage z of entry i.
func (r *Registers) operands(i int, a, b Int) (z, x, y *big.Int) {
	if r.bank == nil {
		r.bank = newBank(len(r.Value), max(a.words(), b.words())+2)
	}
	return &r.entries[i], a.View(&r.scratch[0]), b.View(&r.scratch[1])
}

// A bank is the storage of Registers.
type bank struct {
	entries []big.Int
	scratch [3]big.Int
}

// advanceWords is the most that a bank allocates in advance. That saves an allocation
// for each entry, but is wasted if only a few entries are long.
const advanceWords = 1 << 16

// newBank returns storage for n entries of about that many words.
func newBank(n, words int) *bank {
	b := &bank{entries: make([]big.Int, n)}
	if words <= advanceWords/n {
		digits := make([]big.Word, n*words)
		for i := range b.entries {
			b.entries[i].SetBits(digits[i*words:][:0:words])
		}
	}
	return b
}
