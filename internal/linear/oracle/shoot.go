package oracle

import (
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A slacked is a Point followed by its slack in each known half-space. Those are
// linear in it, so they move along with it and need not be computed again. It is
// out of date once another row is known.
//
// Its denominator is not its weight. It only tells reach what to cancel, and is
// short however long the weight is.
type slacked = frac.Vector

// withSlacks returns x over den, with its slacks.
func (p *Polyhedron) withSlacks(x Point, den num.Int) slacked {
	v := append(make([]num.Int, 0, len(x)+len(p.halves)), x...)
	values := v[len(x):cap(v)]
	for j, a := range x {
		if a.IsZero() {
			continue
		}
		for _, e := range p.columns[j] {
			values[e.At] = values[e.At].Add(p.meter.Made(a.Mul(e.Value)))
		}
	}
	return slacked{Num: v[:cap(v)], Den: den}
}

// point returns x without its slacks.
func (p *Polyhedron) point(x slacked) Point { return append(Point(nil), x.Num[:p.dim+1]...) }

// A stop is where a ray from x leaves the known rows: at x + (slack/rate) d.
type stop struct {
	half        sparse.Vector[num.Int]
	slack, rate num.Int
}

// ratioTest returns the stop of the ray from x along d, if it has one.
func (p *Polyhedron) ratioTest(x, d slacked) (first stop, ok bool) {
	for i, h := range p.halves {
		slack, rate := x.Num[p.dim+1+i], d.Num[p.dim+1+i].Neg()
		if rate.Sign() > 0 && (!ok || p.meter.Made(slack.Mul(first.rate)).Less(first.slack.Mul(rate))) {
			first, ok = stop{h, slack, rate}, true
		}
	}
	return first, ok
}

// reach returns the end of the ray from x along d.
func (p *Polyhedron) reach(x, d slacked, s stop) slacked {
	if s.slack.IsZero() {
		return x
	}
	end := slacked{Num: frac.Combine(p.meter, s.rate, x.Num, s.slack, d.Num), Den: x.Den.Mul(s.rate)}
	end.Reduce(p.meter)
	return end
}

// slide moves x one way or the other along a line, as far as the known rows
// allow. It returns the half-space that stopped it, if one did.
func (p *Polyhedron) slide(x slacked, line Point) (end slacked, half sparse.Vector[num.Int], ok bool) {
	d := p.withSlacks(line, num.One)
	s, ok := p.ratioTest(x, d)
	if !ok {
		d.Num = p.negate(d.Num)
		s, ok = p.ratioTest(x, d)
	}
	if !ok {
		return x, nil, false
	}
	return p.reach(x, d, s), s.half, true
}

func (p *Polyhedron) negate(d Point) Point { return frac.Scaled(p.meter, num.Of(-1), d) }
