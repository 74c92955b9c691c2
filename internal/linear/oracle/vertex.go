package oracle

// A point gets to a vertex by walking: along any line within its face until a
// row stops it, which leaves it in a smaller face. Each stop is found by Newton's
// method: go to the nearest known row, ask the oracle, and repeat with the row
// that it returns.
//
// Most of those questions would only confirm a stop. So now and then the
// whole walk is run on the known rows alone, and the oracle is asked about its
// end. A vertex of the known rows that lies in the polyhedron is one of its
// vertices. Such shortcuts grow rarer as they fail, so they add little to the
// plain walk, and once the rows that matter are known a vertex takes one question.

import (
	"slices"

	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A face is a basis of the directions that keep some tight rows tight.
type face []Point

// Vertex returns a vertex, in lowest terms, at which all known rows that are
// tight at x are still tight. The point x must be in p. If p has no vertex, it
// returns the direction of a line in p.
func (p *Polyhedron) Vertex(x Point) Point { return p.vertex(x, p.narrow(p.space(), x)) }

// space returns the face of no rows.
func (p *Polyhedron) space() face {
	p.meter.Stop(limit.Size("a basis of the oracle's space", p.dim, p.dim))
	p.meter.Reserve("a basis of the oracle's space", p.dim*p.dim, 64)
	f := make(face, p.dim)
	for j := range f {
		p.meter.Spend(p.dim)
		f[j] = make(Point, p.dim+1)
		f[j][j] = num.One
	}
	return f
}

// narrow restricts f by all known rows that are tight at x.
func (p *Polyhedron) narrow(f face, x Point) face {
	for _, h := range p.halves {
		if p.sum.Dot(h, x).IsZero() {
			f = p.restrict(f, h)
		}
	}
	return f
}

// restrict returns the directions of f along which h is constant.
func (p *Polyhedron) restrict(f face, h sparse.Vector[num.Int]) face {
	rates, pivot := make([]num.Int, len(f)), -1
	for k, d := range f {
		rates[k] = p.sum.Dot(h, d)
		if !rates[k].IsZero() && (pivot < 0 || rates[k].BitLen() < rates[pivot].BitLen()) {
			pivot = k
		}
	}
	if pivot < 0 {
		return f
	}
	kept := make(face, 0, len(f)-1)
	for k, d := range f {
		if k == pivot {
			continue
		}
		if !rates[k].IsZero() {
			d = frac.Combine(p.meter, rates[pivot], d, rates[k].Neg(), f[pivot])
			frac.Divide(p.meter, d, num.Int{})
		}
		kept = append(kept, d)
	}
	return kept
}

// knownVertex walks from x to a vertex of the known rows, if they have one.
func (p *Polyhedron) knownVertex(x slacked, f face) (v Point, ok bool) {
	for len(f) > 0 {
		var half sparse.Vector[num.Int]
		x, half, ok = p.slide(x, f[0])
		if !ok {
			return nil, false
		}
		f = p.restrict(f, half)
	}
	return p.lowest(p.point(x)), true
}

func (p *Polyhedron) lowest(x Point) Point {
	x = slices.Clone(x)
	frac.Divide(p.meter, x, x.Weight())
	return x
}

// vertex is Vertex within the face f.
func (p *Polyhedron) vertex(x Point, f face) Point {
	den := num.One
	for round, next := 0, 0; len(f) > 0; round++ {
		if round == next {
			v, ok := p.knownVertex(p.withSlacks(x, den), f)
			if ok && p.Contains(v) {
				return v
			}
			next += 1 + round/2
		}
		d := f[0]
		end, half, ok := p.slide(p.withSlacks(x, den), d)
		switch {
		case ok && p.Contains(p.point(end)):
			x, den, f = p.point(end), end.Den, p.restrict(f, half)
		case !ok && p.holdsLine(x, d):
			return d
		}
	}
	return p.lowest(x)
}

// holdsLine reports whether p contains the line through x along d. It spares
// the oracle the far questions for as long as it can.
func (p *Polyhedron) holdsLine(x, d Point) bool {
	back := p.negate(d)
	return p.along(x, d, nearBits) && p.along(x, back, nearBits) && p.along(x, d, farBits) && p.along(x, back, farBits)
}
