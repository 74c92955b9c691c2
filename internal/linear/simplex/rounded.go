package simplex

// An exact solution is as long as all the entries of its basis together, and
// with entries of hundreds of digits each exact pivot is slow. Choosing a pivot
// seldom takes more than the leading digits, though it may take exponents far
// beyond those of a float64. So the same pivoting code can run on a basis that is
// factored in big.Float. A sum in which the leading bits all cancel counts as zero.

import (
	"math"
	"math/big"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/lu"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// Rounded pivots may cycle. Giving up on them early costs a try at a higher precision.
const (
	mostVisits        = 3 // to one basis
	sparePivots       = 100
	pivotsPerVariable = 10
)

// pivotRounded pivots with rounded numbers until they see no more to do or cycle, and
// then returns to exact ones.
func (s *solver) pivotRounded(precision int) {
	s.precision, s.x = precision, nil
	visits, ok := map[uint64]int{}, s.factor()
	for left := sparePivots + pivotsPerVariable*len(s.side); ok && left > 0; left-- {
		var hash uint64
		for _, at := range s.side {
			hash = (hash ^ uint64(at)) * 0x100000001b3 // as in FNV-1a
		}
		visits[hash]++
		ok = visits[hash] < mostVisits && s.step() == nil
	}
	s.factorAndRepair()
}

// denoise returns the sum v, or 0 if it is only the rounding error of terms of
// that many bits.
func (s *solver) denoise(v num.Int, terms int) num.Int {
	if s.precision > 0 && !v.IsInf() && v.BitLen() < terms-trusted(s.precision) {
		return num.Int{}
	}
	return v
}

// trusted returns how many of the bits of a rounded number are taken to be right.
func trusted(precision int) int { return precision * 3 / 4 }

// rounded is a working basis that is solved to a fixed precision.
type rounded struct {
	field   longFloats
	factors *lu.Factors[*big.Float]
	shift   []int // the exponent by which each row is scaled
}

// factorRounded is to rounded numbers what dixon.Factor is to exact ones.
func (s *solver) factorRounded(cols []sparse.Vector[num.Int]) (r *rounded, place []int) {
	field := longFloats{s.meter, s.precision}
	r = &rounded{field, lu.New(s.meter, field), make([]int, len(cols))}
	for k, i := range s.tight {
		r.shift[k] = -s.unit[s.n+i]
	}
	regular := r.factors.Factor(sparse.Convert(s.meter, cols, func(_, k int, a num.Int) *big.Float { return field.of(a, r.shift[k]) }))
	if !regular {
		return nil, nil
	}
	return r, r.factors.Place
}

func (r *rounded) Solve(b []num.Int) frac.Vector {
	x := make([]*big.Float, len(b))
	for k, a := range b {
		x[k] = r.field.of(a, r.shift[k])
	}
	r.factors.Solve(x)
	return r.field.fractions(x)
}

func (r *rounded) SolveTransposed(c []num.Int) frac.Vector {
	y := make([]*big.Float, len(c))
	for k, a := range c {
		y[k] = r.field.of(a, 0)
	}
	r.factors.SolveTransposed(y)
	for k, v := range y {
		if v != nil {
			v.SetMantExp(v, r.shift[k])
		}
	}
	return r.field.fractions(y)
}

// longFloats is the arithmetic of big.Float, with nil for zero.
type longFloats struct {
	meter     *halt.Meter
	precision int
}

func (f longFloats) fresh() *big.Float {
	f.meter.Long(4 * f.precision)
	return new(big.Float).SetPrec(uint(f.precision))
}

// of returns a * 2^shift.
func (f longFloats) of(a num.Int, shift int) *big.Float {
	if a.IsZero() {
		return nil
	}
	f.meter.Spend(a.BitLen() / 64)
	z := f.fresh().SetInt(a.View(new(big.Int)))
	return z.SetMantExp(z, shift)
}

// fractions returns x without further rounding, over a power of two.
func (f longFloats) fractions(x []*big.Float) frac.Vector {
	shift, top := 0, math.MinInt32
	for _, v := range x {
		if v != nil {
			shift, top = max(shift, f.precision-v.MantExp(nil)), max(top, v.MantExp(nil))
		}
	}
	f.meter.Reserve("a basic solution", len(x), (top+shift)/8)
	out := frac.Vector{Num: make([]num.Int, len(x)), Den: num.One.Lsh(shift)}
	for k, v := range x {
		if v != nil {
			whole, _ := f.fresh().SetMantExp(v, shift).Int(nil)
			out.Num[k] = f.meter.Made(num.FromBig(whole))
		}
	}
	return out
}

func (f longFloats) Exp(a *big.Float) int {
	if a == nil {
		return lu.Negligible
	}
	return a.MantExp(nil)
}

func (f longFloats) Inv(a *big.Float) *big.Float    { return f.fresh().Quo(big.NewFloat(1), a) }
func (f longFloats) Mul(a, b *big.Float) *big.Float { return f.fresh().Mul(a, b) }

func (f longFloats) Scatter(x []*big.Float, c *big.Float, v sparse.Vector[*big.Float]) {
	for _, e := range v {
		i := e.At
		old, size := f.Exp(x[i]), f.Exp(c)+f.Exp(e.Value)
		if old > size+f.precision {
			continue
		}
		term := f.Mul(c, e.Value)
		if old < size-f.precision {
			x[i] = term.Neg(term)
			continue
		}
		x[i] = f.fresh().Sub(x[i], term)
		if x[i].Sign() == 0 || f.Exp(x[i]) < old-trusted(f.precision) {
			x[i] = nil
		}
	}
}
