package multiway

// A certificate states the problem as the caller gave it, and none of the reduction. That only
// suggests multipliers, which are carried back here to the caller's margins.

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/engine"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/front"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/vipr"
)

// A statement is the program of a certificate, with a solution of it. The cells are its first variables, and
// the entries of the margins its first rows. Without a table, the values mean nothing.
type statement struct {
	*vipr.Program
	*frame
	tallies []*tally
	first   []int     // the first row of each margin
	values  []num.Int // by variable

	// softSlopes has an entry for each row of a margin: what a unit more in its sum would cost in penalties.
	softSlopes []num.Int
}

// newStatement returns an empty statement, with room for so many targets, and for two variables in each row of a margin.
func newStatement(m *halt.Meter, f *frame, tallies []*tally, targets int) *statement {
	s := &statement{frame: f, tallies: tallies, first: make([]int, len(tallies)+1)}
	for i, t := range tallies {
		m.Reserve("the certificate", s.first[i], 4*num.Bytes) // which keeps the sum within an int
		s.first[i+1] = s.first[i] + t.listing.size
	}
	rows := s.first[len(tallies)]
	s.Program = vipr.NewProgram(m, f.size+1+3*targets+2*rows, rows+targets, float64(f.size)*float64(len(tallies))+4*float64(targets))
	s.values, s.softSlopes = make([]num.Int, 0, cap(s.Variables)), make([]num.Int, rows)
	return s
}

// add adds a variable with its value, and appends it to a row with the given sign, unless that is nil.
func (s *statement) add(row *vipr.Form, sign int, value, lo, hi, cost num.Int, name string, indices ...int) {
	s.values = append(s.values, value)
	if j := s.AddVariable(lo, hi, cost, name, indices...); row != nil {
		row.Append(j, num.Of(sign))
	}
}

// forms returns each entry of a margin as a form in the cells.
func (s *statement) forms(m *halt.Meter, t *tally) []vipr.Form {
	forms, entry := make([]vipr.Form, t.listing.size), s.lookup(m, t.listing)
	for _, term := range t.terms {
		class := s.lookup(m, term.weight.grid())
		for cell := range s.size {
			m.Spend(20)
			weight := num.One
			if term.weight != nil {
				weight = term.weight.values[class.at(cell)]
			}
			if !weight.IsZero() {
				forms[term.offset+entry.at(cell)].Append(cell, weight)
			}
		}
	}
	return forms
}

// state returns the statement of p, with the given table.
func (p *problem) state(m *halt.Meter, cells []num.Int) *statement {
	s, zero := newStatement(m, p.frame, p.tallies, len(p.Near)), num.Int{}
	s.Scale = p.scale
	for i, v := range cells {
		lo, hi := p.cellRange(i)
		s.add(nil, 0, v, lo, hi, m.Made(at(p.Cost, i, zero).Mul(p.scale)), "Cells[#]", i)
	}
	for i, margin := range p.Margins {
		sums := p.tallies[i].sums(m, p.frame, cells)
		for e, row := range s.forms(m, p.tallies[i]) {
			lo, hi := at(margin.Min, e, num.NegInf), at(margin.Max, e, num.Inf)
			if margin.Penalty != nil {
				penalty, excess := m.Made(num.FromBig(margin.Penalty).Mul(p.scale)), sums[e].Sub(sums[e].Clamp(lo, hi))
				s.add(&row, 1, num.Max(excess.Neg(), zero), zero, num.Inf, penalty, "Margins[#].Under[#]", i, e)
				s.add(&row, -1, num.Max(excess, zero), zero, num.Inf, penalty, "Margins[#].Over[#]", i, e)
				s.softSlopes[len(s.Rows)] = penalty.Mul(num.Of(excess.Sign()))
			}
			s.AddRow(row, lo, hi, "Margins[#][#]", i, e)
		}
	}
	var constant num.Int
	for i, v := range cells {
		t, given := p.target(i)
		if m.Spend(4); !given {
			continue
		}
		floor, rest := m.Made(t).DivMod(p.scale)
		row, rise := vipr.Form{{At: i, Value: num.One}}, v.Sub(floor)
		s.add(&row, -1, rise.Clamp(zero, num.One), zero, num.One, p.scale.Sub(rest).Sub(rest), "Near[#].Step", i)
		s.add(&row, -1, num.Max(rise.Sub(num.One), zero), zero, num.Inf, p.scale, "Near[#].Above", i)
		s.add(&row, 1, num.Max(rise.Neg(), zero), zero, num.Inf, p.scale, "Near[#].Below", i)
		s.AddRow(row, floor, floor, "Near[#]", i)
		constant = constant.Add(rest)
	}
	if !constant.IsZero() {
		s.add(nil, 0, num.One, num.One, num.One, constant, "One")
	}
	return s
}

// state returns the statement of r, with the given table.
func (r rounding) state(m *halt.Meter, cells []num.Int) *statement {
	var tallies []*tally
	for i, margin := range r.parts[1:] {
		tallies = append(tallies, r.frame.tally(m, fmt.Sprintf("margins[%d]", i), margin.name.axes, "", nil))
	}
	s := newStatement(m, r.frame, tallies, 0)
	var constant num.Int
	// add adds the variable that is 1 if a number goes up, and returns how many times that holds the base.
	add := func(row *vipr.Form, before, after num.Int, name string, indices ...int) num.Int {
		floor, rest := m.Made(before).DivMod(r.base)
		constant = constant.Add(rest)
		s.add(row, -1, after.FloorDiv(r.base).Sub(floor), num.Int{}, num.Of(rest.Sign()), r.base.Sub(rest).Sub(rest), name, indices...)
		return floor
	}
	floors := r.frame.zeros(m)
	for i, v := range r.parts[0].values {
		floors[i] = add(nil, v, cells[i], "Cells[#].Up", i)
	}
	for i, t := range tallies {
		before, after, least := t.sums(m, r.frame, r.parts[0].values), t.sums(m, r.frame, cells), t.sums(m, r.frame, floors)
		for e, row := range s.forms(m, t) {
			need := add(&row, before[e], after[e], "margins[#][#].Up", i, e).Sub(least[e])
			s.AddRow(row, need, need, "margins[#][#]", i, e)
		}
	}
	s.add(nil, 0, num.One, num.One, num.One, constant, "One")
	return s
}

// certify is [front.Certified] for the outcome of a solve. The reduction is nil if there was none to be made.
func (r *reduction) certify(m *halt.Meter, o engine.Options, f *frame, state func(*halt.Meter, []num.Int) *statement, found *Solution, err error) (*Solution, error) {
	return front.Certified(m, o, found, err, func(m *halt.Meter) (*vipr.Program, vipr.Claim, engine.Hint) {
		var cells []*big.Int
		if found != nil {
			cells = found.Table.Cells
		}
		s, claim := state(m, values(m, cells, f.size, num.Int{})), vipr.Claim{}
		if found != nil {
			units := func(v *big.Rat) num.Int { return num.FromBig(v.Num()).Mul(s.Scale).Quo(num.FromBig(v.Denom())) }
			claim = vipr.Claim{Feasible: true, Solution: s.values, Cost: units(found.Cost), Bound: units(cmp.Or(found.Bound, found.Cost))}
		}
		if r == nil {
			return s.Program, claim, engine.Hint{Prices: s.clashPrices(m, err)}
		}
		hint := front.Pricing(func(m *halt.Meter, no *fold.Infeasible) []num.Int { return s.prices(m, r, no) }).Hint(m, &r.program, s.Program, claim, err)
		if len(hint.Classes) > 0 && len(s.Variables) == f.size {
			hint.Classes = r.gather(m, r.blocks[r.cells], nil, r.endToEnd(hint.Classes))
		} else {
			hint.Classes = nil
		}
		return s.Program, claim, hint
	})
}

// eachRow calls do for the rows of the margin with that name, each with its entry of a grid that it refines.
func (s *statement) eachRow(m *halt.Meter, name marginName, g grid, do func(row, entry int)) {
	for _, term := range name.terms {
		t := s.tallies[name.index]
		entries := t.grid.index(m, g)
		for e, place := range t.grid.index(m, t.listing) {
			m.Spend(10)
			do(s.first[name.index]+term.offset+place, entries[e])
		}
	}
}

// clashPrices returns the prices that prove a disagreement, or nil for another error.
func (s *statement) clashPrices(m *halt.Meter, err error) []num.Int {
	c, ok := err.(*clash)
	if !ok {
		return nil
	}
	prices := make([]num.Int, len(s.Rows))
	for side, sign := range [2]num.Int{num.Of(-1), num.One} {
		s.eachRow(m, c.names[side], c.grid, func(row, entry int) {
			if entry == c.entry {
				prices[row] = prices[row].Add(sign)
			}
		})
	}
	return prices
}

// prices is the [front.Pricing] of a reduction. The engine may price a sum beyond its penalty, where that rests
// on a bound which the bounds of cells imply. Here those must bear the rest. The rows of Near get no prices.
func (s *statement) prices(m *halt.Meter, r *reduction, no *fold.Infeasible) []num.Int {
	if no == nil {
		return nil
	}
	prices, weight := make([]num.Int, len(s.Rows)), no.CostWeight
	num.AddMul(prices, weight.Neg(), s.softSlopes) // which stands where the sum cannot move
	var c curve
	y := r.multipliers(m, no)
	for _, b := range slices.Concat(r.own, r.linking) {
		s.eachRow(m, b.name, b.grid, func(row, e int) {
			if !b.isSoft {
				prices[row] = y[b][e]
			} else if b.curve(e, &c); len(c.pieces) > 0 {
				least, most := c.pieces[0].slope.Mul(weight), c.pieces[len(c.pieces)-1].slope.Mul(weight)
				prices[row] = m.Made(y[b][e].Clamp(most.Neg(), least.Neg()))
			}
		})
	}
	for _, pair := range r.settled {
		soft, own := pair[0], pair[0].zeros(m)
		s.eachRow(m, soft.name, soft.grid, func(row, e int) { own[e] = prices[row] })
		s.eachRow(m, pair[1].name, soft.grid, func(row, e int) { prices[row] = prices[row].Sub(own[e]) })
	}
	return prices
}
