package brick

import (
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// Leeway returns a bound on how far coordinate j of the point x can move in the
// direction dir within its brick. It looks only two equations deep, which is exact
// for a layer without cell bounds.
func (s *Shape) Leeway(x, lo, hi []num.Int, j, dir int) num.Int {
	p := point{s.A, x, lo, hi}
	return p.leeway(j, dir, -1)
}

type point struct {
	a         *sparse.Matrix
	x, lo, hi []num.Int
}

// leeway looks at the equations of coordinate j other than from, the one by which
// it came there, if any.
func (p *point) leeway(j, dir, from int) num.Int {
	least := Room(p.x, p.lo, p.hi, j, dir)
	for _, at := range p.a.Cols[j] {
		if least.IsZero() || at.At == from {
			continue
		}
		var others num.Int // how far they can make up for j in this equation
		for _, e := range p.a.Rows[at.At] {
			switch way := -dir * at.Value * e.Value; {
			case e.At == j:
			case from < 0:
				others = others.Add(p.leeway(e.At, way, at.At))
			default:
				others = others.Add(Room(p.x, p.lo, p.hi, e.At, way))
			}
			if !others.Less(least) {
				break
			}
		}
		least = num.Min(least, others)
	}
	return least
}

// Room returns how far x[j] can move in the direction dir within its bounds.
func Room(x, lo, hi []num.Int, j, dir int) num.Int {
	if dir > 0 {
		return hi[j].Sub(x[j])
	}
	return x[j].Sub(lo[j])
}
