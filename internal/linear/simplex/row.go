package simplex

import (
	"fmt"
	"math/big"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Row is a rational row times Scale, which makes it integral. It has no zero entry.
type Row struct {
	Entries         sparse.Vector[num.Int]
	Min, Max, Scale num.Int
}

// A Reader checks and converts rows over a number of variables.
type Reader struct {
	meter *halt.Meter
	slot  []int // one more than a variable's place in the row at hand, or 0
	rats  []*big.Rat
}

// NewReader returns a Reader for n variables.
func NewReader(m *halt.Meter, n int) *Reader { return &Reader{meter: m, slot: make([]int, n)} }

// Read converts the fields of an lp.Row, adding up the coefficients of an index that
// repeats. The result may share memory with the numbers.
func (rd *Reader) Read(index []int, coef []*big.Rat, lo, hi *big.Rat) (Row, error) {
	if err := rd.validate(index, coef, lo, hi); err != nil {
		return Row{}, err
	}
	rd.rats = append(append(rd.rats[:0], coef...), lo, hi)
	all, size := frac.FromRats(rd.meter, rd.rats), len(coef)
	row := Row{make(sparse.Vector[num.Int], 0, size), all.Num[size], all.Num[size+1], all.Den}
	if lo == nil {
		row.Min = num.NegInf
	}
	if hi == nil {
		row.Max = num.Inf
	}
	for k, j := range index {
		rd.meter.Spend(1)
		if at := rd.slot[j] - 1; at >= 0 {
			row.Entries[at].Value = rd.meter.Made(row.Entries[at].Value.Add(all.Num[k]))
		} else {
			row.Entries.Append(j, all.Num[k])
			rd.slot[j] = len(row.Entries)
		}
	}
	merged := row.Entries
	row.Entries.Reset()
	for _, e := range merged {
		rd.slot[e.At] = 0
		if !e.Value.IsZero() {
			row.Entries.Append(e.At, e.Value)
		}
	}
	return row, nil
}

func (rd *Reader) validate(index []int, coef []*big.Rat, lo, hi *big.Rat) error {
	switch {
	case len(index) != len(coef):
		return fault.Invalid("Index has %d entries but Coef has %d", len(index), len(coef))
	case TooLong(lo):
		return limit.Long("Min")
	case TooLong(hi):
		return limit.Long("Max")
	}
	for k, j := range index {
		rd.meter.Spend(1)
		switch {
		case j < 0 || j >= len(rd.slot):
			return fault.Invalid("Index[%d] is %d, but there are %d variables", k, j, len(rd.slot))
		case coef[k] == nil:
			return fault.Invalid("Coef[%d] is nil", k)
		case TooLong(coef[k]):
			return limit.Long(fmt.Sprintf("Coef[%d]", k))
		}
	}
	return nil
}

// TooLong reports whether either part of v is past the limit on digits.
func TooLong(v *big.Rat) bool {
	return v != nil && (limit.TooLong(v.Num()) || !v.IsInt() && limit.TooLong(v.Denom()))
}
