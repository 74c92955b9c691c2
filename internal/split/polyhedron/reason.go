package polyhedron

import (
	"fmt"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
	"github.com/unimod/unimod/lp"
)

func infeasible(format string, args ...any) error {
	return &lp.InfeasibleError{Reason: fmt.Sprintf(format, args...)}
}

// emptySum returns an error unless the target is the sum of no points.
func (s *system) emptySum() error {
	if j := slices.IndexFunc(s.target, func(v num.Int) bool { return !v.IsZero() }); j >= 0 {
		return infeasible("%s is 0, but %s[%d] is %s", s.names.Count, s.names.Target, j, s.show(s.target[j]))
	}
	return nil
}

// crossed explains that the bounds of variable v leave no room.
func (s *system) crossed(v int) error {
	return infeasible("the set is empty: %s is above %s", s.bound(v, false), s.bound(v, true))
}

// wrongCount explains that n breaks c.
func (s *system) wrongCount(n num.Int, c *cut) error {
	if err := s.outOfProportion(); err != nil {
		return err
	}
	if c.allowsNone() {
		return infeasible("%s", s.verdict(c))
	}
	return infeasible("%s is %s, but %s", s.names.Count, s.show(n), s.verdict(c))
}

// noCount explains that no count obeys both cuts. If upper allows any count
// at all, it allows 1, so there is a lower.
func (s *system) noCount(lower, upper *cut) error {
	if err := s.outOfProportion(); err != nil {
		return err
	}
	if upper.allowsNone() {
		return infeasible("%s", s.verdict(upper))
	}
	return infeasible("%s, but %s", s.verdict(lower), s.verdict(upper))
}

// outOfProportion returns an error if two variables have one value each throughout
// the set, but the target has them in another proportion. This is the cause to
// report when the rows of a matrix of chances have different sums.
func (s *system) outOfProportion() error {
	if s.projected {
		return nil
	}
	totals, u := newScanner(s, s.target), -1
	for v, value := range s.lo {
		s.m.Spend(1)
		if value.IsZero() || !value.Eq(s.hi[v]) {
			continue
		}
		if u < 0 {
			u = v
		}
		a, b := totals.total(u), totals.total(v)
		if s.m.Made(a.Mul(value)).Eq(s.m.Made(b.Mul(s.lo[u]))) {
			continue
		}
		both := s.total(u, a) + " and " + s.total(v, b)
		if value.Eq(s.lo[u]) {
			return infeasible("%s differ by %s, but they must be equal: each summand adds exactly %s to both", both, s.show(a.Sub(b).Abs()), s.show(value))
		}
		return infeasible("%s are out of proportion: each summand adds exactly %s to the first and %s to the second", both, s.show(s.lo[u]), s.show(value))
	}
	return nil
}

// allowsNone reports whether every n >= 1 breaks c.
func (c *cut) allowsNone() bool { return c.slope.Sign() <= 0 && c.slope.Less(c.need) }

// verdict says what a cut rests on and which counts it allows.
func (s *system) verdict(c *cut) string {
	var totals, bounds []int // variables
	for _, v := range slices.Concat(c.Plus, c.Minus) {
		if v < len(s.lo) {
			bounds = append(bounds, v)
		} else {
			totals = append(totals, v)
		}
	}
	slices.Sort(totals)
	slices.Sort(bounds)
	facts := text.List(append(totals, bounds...), func(v int) string {
		if image := v - len(s.lo); image >= 0 {
			return fmt.Sprintf("%s[%d] = %s", s.names.Target, image, s.show(s.target[image]))
		}
		return s.bound(v, slices.Contains(c.Plus, v))
	})
	if !s.projected {
		facts = s.knownTotal(c) + " and " + facts
	}
	switch {
	case len(bounds) == 0:
		return "no point projects to " + facts
	case s.projected && len(totals) == 0:
		return "the set is empty: " + facts + " conflict"
	case c.allowsNone():
		return facts + " allow no number of summands"
	case c.slope.Sign() > 0:
		return fmt.Sprintf("%s need at least %s", facts, s.summands(c.need.CeilDiv(c.slope)))
	}
	return fmt.Sprintf("%s allow at most %s", facts, s.summands(c.need.Neg().FloorDiv(c.slope.Neg())))
}

// knownTotal states the coordinate or row of the target that a scanner's cut is about.
func (s *system) knownTotal(c *cut) string {
	v, total := slices.Concat(c.Plus, c.Minus)[0], c.need
	if len(c.Minus) > 0 {
		total = total.Neg()
	}
	return s.total(v, total)
}

// total states that the target has the given total in variable v.
func (s *system) total(v int, total num.Int) string {
	if row := v - len(s.matrix.Cols); row >= 0 {
		return fmt.Sprintf("%s.A[%d]*%s = %s", s.names.Set, row, s.names.Target, s.show(total))
	}
	return fmt.Sprintf("%s[%d] = %s", s.names.Target, v, s.show(total))
}

// bound states a bound of variable v.
func (s *system) bound(v int, upper bool) string {
	kind, side, value := "", "Min", s.lo[v]
	if upper {
		side, value = "Max", s.hi[v]
	}
	if dim := len(s.matrix.Cols); v >= dim {
		kind, v = "Row", v-dim
	}
	return fmt.Sprintf("%s.%s%s[%d] = %s", s.names.Set, kind, side, v, s.show(value))
}

func (s *system) summands(n num.Int) string { return text.Plural(s.show(n), "summand") }

// show returns v for a message. Writing a long number in decimal is work too.
func (s *system) show(v num.Int) string { return text.Number(s.m.Made(v)) }
