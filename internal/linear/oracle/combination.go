package oracle

import (
	"errors"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
)

// A Combination is a Point (x, w) written as x = Ray + the sum of Weights[k]
// times the vertex that Vertices[k] stands for. The weights are positive and add
// up to w, and Ray is in the recession cone.
type Combination struct {
	Vertices []Point
	Weights  frac.Vector
	Ray      frac.Vector
}

// Combine writes x, which must be in p, with at most dim+1 vertices. This is
// Proposition 2.3.
//
// It takes a vertex of the face of x and subtracts as much of it as leaves the
// residual in p. The residual then lies in a smaller face, or has no weight left and is
// the ray.
func (p *Polyhedron) Combine(x Point) (*Combination, error) {
	var c Combination
	var nums, dens []num.Int
	residual, f := frac.Vector{Num: x, Den: num.One}, p.space()
	for Point(residual.Num).Weight().Sign() > 0 {
		f = p.narrow(f, residual.Num)
		v := p.vertex(residual.Num, f)
		if v.Weight().IsZero() {
			return nil, fault.Invalid("the oracle's polyhedron has no vertex: it contains a line in %s", p.Show(v))
		}
		for {
			from, away := p.withSlacks(residual.Num, residual.Den), p.withSlacks(p.negate(v), num.One)
			s, _ := p.ratioTest(from, away) // w >= 0 stops it, if nothing else does
			if s.slack.IsZero() {
				break
			}
			end := p.reach(from, away, s)
			inside := p.admits(v, p.point(end))
			if inside {
				c.Vertices = append(c.Vertices, v)
				nums, dens = append(nums, s.slack.Mul(v.Weight())), append(dens, s.rate.Mul(residual.Den))
				residual = frac.Vector{Num: p.point(end), Den: end.Den}
				break
			}
		}
	}
	c.Weights, c.Ray = frac.Common(p.meter, nums, dens), frac.Vector{Num: residual.Num[:p.dim], Den: residual.Den}
	if !p.addsUp(&c, x) {
		return nil, errors.New("internal error: the combination does not add up")
	}
	return &c, nil
}

// addsUp reports whether c is a combination of x.
func (p *Polyhedron) addsUp(c *Combination, x Point) bool {
	sum := frac.Vector{Num: Join(c.Ray.Num, num.Int{}), Den: c.Ray.Den}
	for k, v := range c.Vertices {
		if c.Weights.Num[k].Sign() <= 0 {
			return false
		}
		den := c.Weights.Den.Mul(v.Weight())
		common := frac.LCM(p.meter, sum.Den, den)
		sum = frac.Vector{Num: frac.Combine(p.meter, common.Quo(sum.Den), sum.Num, c.Weights.Num[k].Mul(common.Quo(den)), v), Den: common}
	}
	return num.AllZero(frac.Combine(p.meter, num.One, sum.Num, sum.Den.Neg(), x))
}

// admits reports whether x is a point of p or, seen from its point v, a
// direction of its recession cone.
func (p *Polyhedron) admits(v, x Point) bool {
	if x.Weight().IsZero() {
		return num.AllZero(x) || p.Recedes(v, x)
	}
	return p.Contains(x)
}
