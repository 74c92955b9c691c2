package num

import (
	"math"
	"math/big"
	"math/bits"
	"sync"
)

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
	t := &r.scratch[2]
	guess, ok := shortQuotient(x, y)
	if !ok {
		t.DivMod(x, y, z)
		r.Value[i] = FromBig(z)
		return Copy(t)
	}
	z.Sub(x, t.Mul(r.scratch[3].SetInt64(guess), y))
	for ; z.Sign() < 0; guess-- {
		z.Add(z, y)
	}
	for ; z.Cmp(y) >= 0; guess++ {
		z.Sub(z, y)
	}
	r.Value[i] = FromBig(z)
	return Int{w: guess}
}

// shortQuotient guesses x/y, to within 1, from their leading digits if it is short.
func shortQuotient(x, y *big.Int) (q int64, ok bool) {
	const trustedBits = 48 // of a quotient of two float64
	if x.BitLen() > y.BitLen()+trustedBits {
		return 0, false
	}
	dropped := max(len(y.Bits())-1-64/bits.UintSize, 0)
	leading := func(digits []big.Word) (f float64) {
		for k := len(digits) - 1; k >= dropped; k-- {
			f = f*(1<<bits.UintSize) + float64(digits[k])
		}
		return f
	}
	return int64(math.Floor(float64(x.Sign()) * leading(x.Bits()) / leading(y.Bits()))), true
}

// operands returns a and b as big integers x and y, and the storage z of entry i.
func (r *Registers) operands(i int, a, b Int) (z, x, y *big.Int) {
	if r.bank == nil {
		r.bank = newBank(len(r.Value), max(a.words(), b.words())+2)
	}
	return &r.entries[i], a.View(&r.scratch[0]), b.View(&r.scratch[1])
}

// Release lets other Registers reuse the storage. No entry, and no copy of one,
// may be used afterwards. Calling it is optional.
func (r *Registers) Release() {
	if r.bank != nil && r.small {
		spareBanks.Put(r.bank)
	}
	*r = Registers{}
}

// A bank is the storage of Registers.
type bank struct {
	entries []big.Int
	scratch [4]big.Int
	small   bool // worth keeping for reuse
}

var spareBanks sync.Pool

// newBank returns storage for n entries of about that many words.
func newBank(n, words int) *bank {
	const pooledWords = 1 << 16 // the most that a bank takes in advance, and then keeps for reuse
	if words > pooledWords/n {
		return &bank{entries: make([]big.Int, n)} // perhaps only a few are long
	}
	if b, ok := spareBanks.Get().(*bank); ok && len(b.entries) >= n {
		return b
	}
	b, digits := &bank{entries: make([]big.Int, n), small: true}, make([]big.Word, n*words)
	for i := range b.entries {
		b.entries[i].SetBits(digits[i*words:][:0:words])
	}
	return b
}
