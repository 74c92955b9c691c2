package multiway

import (
	"math/big"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// String shows t with its labels: the last axis across, unless it is long or has groupings, and
// the others down, each followed by its groupings. Of a large table it shows the beginning, and
// says how much it leaves out.
func (t Table) String() string {
	_, err := runNow(func(m *halt.Meter) (*frame, error) { return t.frame(m), nil })
	if err != nil {
		return "<" + err.Error() + ">"
	}
	return t.labelled().String()
}

// String shows the table, its cost unless that is 0, and the bound if there is one.
func (s *Solution) String() string {
	if s == nil {
		return "<nil>"
	}
	shown := s.Table.String()
	if s.Cost != nil && (s.Cost.Sign() != 0 || s.Bound != nil) {
		shown += "\ncost " + fraction(s.Cost)
		if s.Bound != nil {
			shown += ", and no table costs less than " + fraction(s.Bound)
		}
	}
	return shown
}

// fraction returns v as a decimal if that is short and exact, and otherwise as a quotient.
func fraction(v *big.Rat) string {
	const longest = 64 // bits
	above := num.FromBig(v.Num())
	if v.IsInt() {
		return text.Number(above)
	}
	if above.BitLen()+v.Denom().BitLen() <= longest {
		if digits, exact := v.FloatPrec(); exact {
			return v.FloatString(digits)
		}
	}
	return text.Number(above) + "/" + text.Number(num.FromBig(v.Denom()))
}
