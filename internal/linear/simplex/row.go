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

// RatRow has the fields of lp.Row.
type RatRow struct {
	Index    []int
	Coef     []*big.Rat
	Min, Max *big.Rat
}

// A Row is a RatRow times Scale, which makes it integral. It has no zero entry.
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

// Read converts r, adding up the coefficients of an index that repeats. The
// result may share memory with the numbers of r.
func (rd *Reader) Read(r RatRow) (Row, error) {
	if err := rd.validate(r); err != nil {
		return Row{}, err
	}
	rd.rats = append(append(rd.rats[:0], r.Coef...), r.Min, r.Max)
	all, size := frac.FromRats(rd.meter, rd.rats), len(r.Coef)
	row := Row{make(sparse.Vector[num.Int], 0, size), all.Num[size], all.Num[size+1], all.Den}
	if r.Min == nil {
		row.Min = num.NegInf
	}
	if r.Max == nil {
		row.Max = num.Inf
	}
	for k, j := range r.Index {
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
		if rd.slot[e.At] = 0; !e.Value.IsZero() {
			row.Entries.Append(e.At, e.Value)
		}
	}
	return row, nil
}

func (rd *Reader) validate(r RatRow) error {
	switch {
	case len(r.Index) != len(r.Coef):
		return fault.Invalid("Index has %d entries but Coef has %d", len(r.Index), len(r.Coef))
	case TooLong(r.Min):
		return limit.Long("Min")
	case TooLong(r.Max):
		return limit.Long("Max")
	}
	for k, j := range r.Index {
		switch rd.meter.Spend(1); {
		case j < 0 || j >= len(rd.slot):
			return fault.Invalid("Index[%d] is %d, but there are %d variables", k, j, len(rd.slot))
		case r.Coef[k] == nil:
			return fault.Invalid("Coef[%d] is nil", k)
		case TooLong(r.Coef[k]):
			return limit.Long(fmt.Sprintf("Coef[%d]", k))
		}
	}
	return nil
}

// TooLong reports whether either part of v is past the limit on digits.
func TooLong(v *big.Rat) bool {
	return v != nil && (limit.TooLong(v.Num()) || !v.IsInt() && limit.TooLong(v.Denom()))
}
