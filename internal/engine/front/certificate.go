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
		rows := len(h.A.Rows)
		prices := make([]num.Int, len(h.Total)+len(h.Types)*rows)
		copy(prices, no.Prices)
		for k := range h.Types {
			if m.Spend(1 + rows); no.Cause != fold.EmptyBrick || k == no.Brick {
				num.SubFrom(prices[len(h.Total)+k*rows:][:rows], no.Duals(m, k))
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
			claim = f.claim(m, s, len(program.Variables))
		}
		hint := price.Hint(m, h, program, claim, err)
		if wide := hint.Classes; len(wide) > 0 { // h may have more types and columns
			rows, cols := p.Shape()
			hint.Classes = nil
			for row := range p.Types * rows {
				hint.Classes = append(hint.Classes, wide[row*(h.Dim()/rows):][:cols]...)
			}
		}
		return program, claim, hint
	})
}

// claim returns s as a point of the compressed program, which has n variables.
func (f Form[T]) claim(m *halt.Meter, s *Solution[T], n int) vipr.Claim {
	cost := num.FromBig(s.Cost)
	claim := vipr.Claim{Feasible: true, Solution: make([]num.Int, n), Cost: cost, Bound: num.FromBigOr(s.Bound, cost)}
	var term audit.Term
	for k, terms := range s.Types {
		for i := range terms {
			f.View(&terms[i], &term)
			sum, count := claim.Solution[k*(n/len(s.Types)):], num.FromBig(term.Count)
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
	rows, cols := p.Shape()
	d, a, place := rows*cols, p.A, "[#]"
	if p.Layers() {
		a, place = sparse.LineSums(m, rows, cols), "[#][#]"
	}
	link := (&fold.Program{A: a, Link: p.Link}).Linking()
	q := vipr.NewProgram(m, p.Types*d, len(link.Rows)+p.Types*len(a.Rows), float64(p.Types)*(entries(a)+entries(link)))
	var form vipr.Form
	over := func(row sparse.Vector[int], from, to int) vipr.Form { // the types
		form.Reset()
		for k := from; k < to; k++ {
			m.Spend(1 + len(row))
			for _, e := range row {
				form.Append(k*d+e.At, num.Of(e.Value))
			}
		}
		return form
	}
	for i, row := range link.Rows {
		width := len(p.Total[0])
		total := num.FromBig(p.Total[i/width][i%width])
		q.AddRow(over(row, 0, p.Types), lowerEnd(total, p.Surplus), total, p.TotalName+place, indices(p, i)...)
	}
	for i, most := range p.RowLimits {
		q.AddRow(over(a.Rows[i], 0, p.Types), num.NegInf, num.FromBigOr(most, num.Inf), p.SumNames[0]+"[#]", i)
	}
	r, first, field := newReader(p), p.SumSizes()[0], p.TypesName+"[#]."
	variable, sums := field+p.PointName+place, [2]string{field + p.SumNames[0] + "[#]", field + p.SumNames[1] + "[#]"}
	for k := range p.Types {
		t := r.read(k)
		times := func(v num.Int) num.Int {
			if v.IsInf() && (p.Layers() || !t.Count.IsZero()) { // the rows of no layers leave none of their cells open
				return v
			}
			return m.Made(v.Mul(t.Count))
		}
		for j, cost := range t.Cost {
			q.AddVariable(times(t.Min[j]), times(t.Max[j]), cost, variable, append([]int{k}, indices(p, j)...)...)
		}
		for i, row := range a.Rows {
			if rhs := times(t.RHS[i]); i < first {
				q.AddRow(over(row, k, k+1), lowerEnd(rhs, p.Capacities), rhs, sums[0], k, i)
			} else {
				q.AddRow(over(row, k, k+1), rhs, rhs, sums[1], k, i-first)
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

func entries(a *sparse.Matrix) (n float64) {
	for _, row := range a.Rows {
		n += float64(len(row))
	}
	return n
}
