package front

import (
	"errors"

	"github.com/unimod/unimod/internal/engine"
	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/vipr"
)

// A Pricing turns the multipliers of the engine, which may be nil, into prices for the rows of a certificate.
// A positive price is on a row's lower bound. Nil prices are none.
type Pricing func(m *halt.Meter, multipliers *fold.Infeasible) []num.Int

// Certified returns the outcome of a solve once its certificate is written, if one is wanted and the
// outcome is a solution or a "no". Only the end of the context leaves a solution beside its error.
func Certified[S any](m *halt.Meter, o engine.Options, s *S, err error, state func(*halt.Meter) (*vipr.Program, vipr.Claim, engine.Hint)) (*S, error) {
	if o.Proof == nil || err != nil && !errors.Is(err, fault.ErrInfeasible) {
		return s, err
	}
	switch failed := engine.Certify(m, o, state); failed {
	case nil:
		return s, err
	case m.Context().Err():
		return s, failed
	default:
		return nil, failed
	}
}

// Hint returns the hint for the certificate of a claim about h, given the error of the solve. Its Classes
// are still by type and coordinate of h.
func (price Pricing) Hint(m *halt.Meter, h *fold.Huge, p *vipr.Program, claim vipr.Claim, err error) (hint engine.Hint) {
	no, isVerdict := err.(*fold.Infeasible)
	if isVerdict || claim.Feasible && len(p.Cost) > 0 {
		no, hint.Classes = engine.Evidence(m, h, no, claim.Bound)
	}
	if hint.Prices = price(m, no); no != nil {
		hint.CostWeight = no.CostWeight
	}
	return hint
}

// RowPrices is the Pricing for a problem that h states as it is.
func RowPrices(h *fold.Huge) Pricing {
	return func(m *halt.Meter, no *fold.Infeasible) []num.Int {
		if no == nil {
			return nil
		}
		prices := make([]num.Int, len(h.Total))
		copy(prices, no.Prices)
		for k, t := range h.Types {
			prices = append(prices, make([]num.Int, len(t.RHS))...)
			if m.Spend(1 + len(t.RHS)); no.Cause != fold.EmptyBrick || k == no.Brick {
				num.SubFrom(prices[len(prices)-len(t.RHS):], no.Duals(m, k))
			}
		}
		return prices
	}
}

// Certify is [Certified] for what [Form.Solve] has returned.
func (f Form[T]) Certify(m *halt.Meter, p *audit.Problem, h *fold.Huge, o engine.Options, price Pricing, s *Solution[T], err error) (*Solution[T], error) {
	return Certified(m, o, s, err, func(m *halt.Meter) (*vipr.Program, vipr.Claim, engine.Hint) {
		program, claim := compressed(m, p), vipr.Claim{}
		if s != nil {
			claim = f.claim(m, p, s, len(program.Variables))
		}
		hint := price.Hint(m, h, program, claim, err)
		if wide := hint.Classes; len(wide) > 0 && p.Layers() { // h may have more types and columns
			rows, cols := p.Shape(0)
			hint.Classes = nil
			for row := range p.Types * rows {
				hint.Classes = append(hint.Classes, wide[row*(h.Dim()/rows):][:cols]...)
			}
		}
		return program, claim, hint
	})
}

// claim returns s as a point of the compressed program, which has n variables.
func (f Form[T]) claim(m *halt.Meter, p *audit.Problem, s *Solution[T], n int) vipr.Claim {
	cost := num.FromBig(s.Cost)
	claim := vipr.Claim{Feasible: true, Solution: make([]num.Int, n), Cost: cost, Bound: num.FromBigOr(s.Bound, cost)}
	var term audit.Term
	rest := claim.Solution
	for k, terms := range s.Types {
		rows, cols := p.Shape(k)
		own := cut(&rest, rows*cols)
		for i := range terms {
			f.View(&terms[i], &term)
			sum, count := own, num.FromBig(term.Count)
			for _, row := range term.Point {
				for j, v := range row {
					sum[j] = sum[j].Add(m.Made(count.Mul(num.FromBig(v))))
				}
				sum = sum[len(row):]
			}
		}
	}
	return claim
}

// compressed states p with a variable for each type and coordinate, which is the sum over the bricks of that
// type. The rows are those of Total, any RowLimits, and then those of each type.
func compressed(m *halt.Meter, p *audit.Problem) *vipr.Program {
	place, matrices := "[#]", p.Matrices
	if p.Layers() {
		rows, cols := p.Shape(0)
		layer := audit.Matrices{A: sparse.LineSums(m, rows, cols)}
		place, matrices = "[#][#]", func(int) audit.Matrices { return layer }
	}
	links := max(len(p.Total)*len(p.Total[0]), len(p.TotalMax))
	forms, n, rows, nonzeros := make([]vipr.Form, links+len(p.RowLimits)), 0, 0, 0.0
	for k := range p.Types {
		n, rows, nonzeros = n+len(matrices(k).A.Cols), rows+len(matrices(k).A.Rows), nonzeros+entries(m, matrices(k))
	}
	q := vipr.NewProgram(m, n, len(forms)+rows, nonzeros)
	for k, at := 0, 0; k < p.Types; k++ {
		own := matrices(k)
		for j := range own.A.Cols {
			m.Spend(4)
			if own.Link == nil {
				forms[j].Append(at+j, num.One)
			}
			for t := 0; own.Link != nil && t < len(own.Link.Cols[j]); t++ {
				forms[own.Link.Cols[j][t].At].Append(at+j, num.Of(own.Link.Cols[j][t].Value))
			}
			if len(p.RowLimits) > 0 {
				forms[links+indices(p, j)[0]].Append(at+j, num.One)
			}
		}
		at += len(own.A.Cols)
	}
	for i, form := range forms[:links] {
		at := append([]int{0}, indices(p, i)...)
		lo := num.FromBigOr(audit.Entry(p.Total, at[len(at)-2], at[len(at)-1]), num.NegInf)
		hi := lo
		if len(p.TotalMax) > 0 {
			hi = num.FromBigOr(p.TotalMax[i], num.Inf)
		}
		q.AddRow(form, lowerEnd(lo, p.Surplus), hi, p.TotalName+place, at[1:]...)
	}
	for i, most := range p.RowLimits {
		q.AddRow(forms[links+i], num.NegInf, num.FromBigOr(most, num.Inf), p.SumNames[0]+"[#]", i)
	}
	var form vipr.Form
	r, field := &reader{p: p}, p.TypesName+"[#]."
	variable, sums := field+p.PointName+place, [2]string{field + p.SumNames[0] + "[#]", field + p.SumNames[1] + "[#]"}
	for k := range p.Types {
		t, first, start := r.read(k), p.SumSizes(k)[0], len(q.Variables)
		times := func(v num.Int) num.Int {
			if v.IsInf() && (p.Layers() || !t.Count.IsZero()) { // the rows of no layers leave none of their cells open
				return v
			}
			return m.Made(v.Mul(t.Count))
		}
		for j, cost := range t.Cost {
			q.AddVariable(times(t.Min[j]), times(t.Max[j]), cost, variable, append([]int{k}, indices(p, j)...)...)
		}
		for i, row := range matrices(k).A.Rows {
			m.Spend(1 + len(row))
			form.Reset()
			for _, e := range row {
				form.Append(start+e.At, num.Of(e.Value))
			}
			if lo, hi := times(t.RHS[i]), times(t.UpperRHS()[i]); i < first {
				q.AddRow(form, lowerEnd(lo, p.Capacities), hi, sums[0], k, i)
			} else {
				q.AddRow(form, lo, hi, sums[1], k, i-first)
			}
		}
	}
	return q
}

// lowerEnd returns that of a row with the given right-hand side.
func lowerEnd(rhs num.Int, isLimit bool) num.Int {
	if isLimit {
		return num.NegInf
	}
	return rhs
}

// indices returns those of entry j of a point or of Total.
func indices(p *audit.Problem, j int) []int {
	if p.Layers() {
		return []int{j / len(p.Total[0]), j % len(p.Total[0])}
	}
	return []int{j}
}

// entries returns the number of nonzeros of a type.
func entries(m *halt.Meter, of audit.Matrices) (n float64) {
	m.Spend(len(of.A.Cols))
	for j, col := range of.A.Cols {
		if n += float64(len(col) + 1); of.Link != nil {
			n += float64(len(of.Link.Cols[j]) - 1)
		}
	}
	return n
}
