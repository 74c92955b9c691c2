package oracle

import (
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A probe is a Point followed by its value in each known half-space. Those are
// linear in it, so they move along with it and need not be computed again. A
// probe is out of date once another row is known.
//
// Its denominator is not its weight. It only tells reach what to cancel, and is
// short however long the weight is.
type probe = frac.Vector

// probe returns the probe of x over den.
func (p *Polyhedron) probe(x Point, den num.Int) probe {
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
	return probe{Num: v[:cap(v)], Den: den}
}

// point returns the Point of a probe.
func (p *Polyhedron) point(x probe) Point { return append(Point(nil), x.Num[:p.dim+1]...) }

// A stop is where a ray from x leaves the known rows: at x + (slack/rate) d.
type stop struct {
	half        sparse.Vector[num.Int]
	slack, rate num.Int
}

// shoot returns the stop of the ray from x along d, if it has one.
func (p *Polyhedron) shoot(x, d probe) (first stop, ok bool) {
	for i, h := range p.halves {
		slack, rate := x.Num[p.dim+1+i], d.Num[p.dim+1+i].Neg()
		if rate.Sign() > 0 && (!ok || p.meter.Made(slack.Mul(first.rate)).Less(first.slack.Mul(rate))) {
			first, ok = stop{h, slack, rate}, true
		}
	}
	return first, ok
}

// reach returns the end of the ray from x along d.
func (p *Polyhedron) reach(x, d probe, s stop) probe {
	if s.slack.IsZero() {
		return x
	}
	end := probe{Num: p.combine(s.rate, x.Num, s.slack, d.Num), Den: x.Den.Mul(s.rate)}
	end.Reduce(p.meter)
	return end
}

// stride moves x one way or the other along a line, as far as the known rows
// allow. It returns the half-space that stopped it, if one did.
func (p *Polyhedron) stride(x probe, line Point) (end probe, half sparse.Vector[num.Int], ok bool) {
	d := p.probe(line, num.One)
	s, ok := p.shoot(x, d)
	if !ok {
		d.Num = p.negate(d.Num)
		if s, ok = p.shoot(x, d); !ok {
			return x, half, false
		}
	}
	return p.reach(x, d, s), s.half, true
}

// combine returns a*x + b*y.
func (p *Polyhedron) combine(a num.Int, x Point, b num.Int, y Point) Point {
	z := make(Point, len(x))
	p.meter.Spend(len(z))
	for j := range z {
		if z[j] = x[j]; a != num.One || !y[j].IsZero() {
			z[j] = p.meter.Made(a.Mul(x[j])).Add(p.meter.Made(b.Mul(y[j])))
		}
	}
	return z
}

func (p *Polyhedron) negate(d Point) Point { return p.combine(num.Of(-1), d, num.Int{}, d) }
