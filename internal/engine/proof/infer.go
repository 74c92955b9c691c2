package proof

// Say that the variables of every point add up to 0 under some weights. Put each at the bound that
// makes its term least. If the sum is then positive, there is no point. Otherwise it leaves some
// slack, and no variable can be farther from that bound than the slack over its weight.
//
// Each such new bound follows from the bounds of all other variables. To list them every time would
// take n² terms for n new bounds. So the variables are halved again and again, and each half gets
// a lemma that bounds its sum: that takes n log n terms.

import (
	"slices"

	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/vipr"
)

const (
	// leastLemma is the number of variables from which a lemma is shorter than repeating its terms.
	leastLemma = 3

	// Memory for as many terms again is asked for after every reservedTerms.
	reservedTerms, termBytes = 1 << 19, 128
)

// Price is Infer for the weights that follow from a price for each row and a weight of the cost,
// which is 0 for a Farkas certificate.
func (l *Log) Price(prices []num.Int, costWeight num.Int) { l.Infer(l.weigh(prices, costWeight)) }

// weigh returns those weights. It leaves out the prices of bounds that are missing or implied.
func (l *Log) weigh(prices []num.Int, costWeight num.Int) []num.Int {
	n, weights := l.columns(), make([]num.Int, len(l.ranges))
	copy(weights[n:], prices)
	weights[l.cost] = costWeight.Neg()
	for i, row := range l.rows {
		l.meter.Spend(4)
		if w := weights[n+i]; w.IsZero() || n+i != l.cost && l.implied(i, w) {
			weights[n+i] = num.Int{}
			continue
		}
		for _, e := range row {
			weights[e.At] = weights[e.At].Sub(l.meter.Made(weights[n+i].Mul(e.Value)))
		}
	}
	if !num.AllZero(weights) {
		frac.Divide(l.meter, weights, num.Int{})
	}
	return weights
}

// implied reports whether the bound of row i that a weight favours says nothing more than the bounds of the columns do.
func (l *Log) implied(i int, weight num.Int) bool {
	v := l.columns() + i
	own := l.favoured(v, weight)
	if own == nil || l.fixed(v) {
		return own == nil
	}
	var extreme num.Int
	for _, e := range l.rows[i] {
		bound := l.favoured(e.At, num.Of(e.Value.Sign()*weight.Sign()))
		if bound == nil {
			return false
		}
		extreme = extreme.Add(l.meter.Made(e.Value.Mul(bound.RHS)))
	}
	return own.RHS.Cmp(extreme) != weight.Sign()
}

// Relaxed is Price for the result of the simplex method on the program.
func (l *Log) Relaxed(r *simplex.Result) {
	switch r.Status {
	case simplex.Optimal:
		l.Price(r.Prices.Num, r.Prices.Den)
	case simplex.Infeasible:
		l.Price(r.Prices.Num, num.Int{})
	}
}

// Infer closes the current node, or tightens its bounds, given weights under which the variables add up to 0.
func (l *Log) Infer(weights []num.Int) {
	if l != nil {
		l.infer(vipr.FormOf(l.meter, weights))
	}
}

// Propagate is Infer for the equation between row i and its value, in both directions.
func (l *Log) Propagate(i int) {
	weights := l.equation(i)
	l.infer(weights)
	l.infer(negated(weights))
}

// equation returns the weights of row i less its value. They are good until the next call.
func (l *Log) equation(i int) sparse.Vector[num.Int] {
	l.scratch = append(l.scratch[:0], l.rows[i]...)
	l.scratch.Append(l.columns()+i, num.Of(-1))
	return l.scratch
}

// negated changes the signs of v in place.
func negated(v sparse.Vector[num.Int]) sparse.Vector[num.Int] {
	for k := range v {
		v[k].Value = v[k].Value.Neg()
	}
	return v
}

// favoured returns the bound of variable v at which its term with that weight is least, or nil.
func (l *Log) favoured(v int, weight num.Int) *vipr.Constraint {
	if weight.Sign() > 0 {
		return l.ranges[v].Min
	}
	return l.ranges[v].Max
}

// termsOf returns the favoured bounds times their weights, or nil if one is missing.
func (l *Log) termsOf(weights sparse.Vector[num.Int]) []vipr.Term {
	l.reserve(len(weights))
	terms := make([]vipr.Term, len(weights))
	for k, w := range weights {
		l.meter.Spend(4)
		if terms[k] = (vipr.Term{Constraint: l.favoured(w.At, w.Value), Times: w.Value}); terms[k].Constraint == nil {
			return nil
		}
	}
	return terms
}

func (l *Log) reserve(terms int) {
	l.meter.Spend(10 + terms)
	if *l.terms += terms; *l.terms > reservedTerms {
		l.meter.Reserve("the certificate", *l.terms, termBytes)
		*l.terms = 0
	}
}

func (l *Log) infer(weights sparse.Vector[num.Int]) {
	var slack num.Int
	for _, w := range weights {
		bound := l.favoured(w.At, w.Value)
		if bound == nil || l.Closed() {
			return
		}
		slack = slack.Sub(l.meter.Made(bound.RHS.Mul(w.Value)))
	}
	if slack.Sign() < 0 {
		l.Close(vipr.Sum(l.meter, l.termsOf(weights), nil))
		return
	}
	var variables []int // that get a new bound; their terms move to the front
	var terms []vipr.Term
	for k, w := range weights {
		if lo, hi := l.ranges[w.At].Ends(); slack.Less(l.meter.Made(hi.Sub(lo).Mul(w.Value.Abs()))) {
			if terms == nil {
				terms = l.termsOf(weights)
			}
			terms[k], terms[len(variables)] = terms[len(variables)], terms[k]
			variables = append(variables, w.At)
		}
	}
	l.boundEach(variables, terms[:len(variables)], terms[len(variables):])
}

// boundEach gives each of some variables a new bound. Their own terms cancel the others.
func (l *Log) boundEach(variables []int, own, others []vipr.Term) {
	switch {
	case len(own) == 0:
		return
	case len(own) == 1:
		v, weight := variables[0], own[0].Times
		l.tighten(v, weight.Sign() > 0, vipr.Bound(l.meter, l.ranges[v].Form, others, weight.Neg()))
		return
	case len(others) >= leastLemma:
		others = []vipr.Term{{Constraint: vipr.Sum(l.meter, others, own), Times: num.One}}
	}
	l.reserve(len(own))
	half := len(own) / 2
	l.boundEach(variables[:half], own[:half], slices.Concat(others, own[half:]))
	l.boundEach(variables[half:], own[half:], slices.Concat(others, own[:half]))
}
