package peel

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/split/tableau"
)

// A pivoter is the rounder for any matrix. Its system has the box's up as
// coordinates, so no number in it is larger than the dimension.
type pivoter struct {
	system *tableau.System
	down   []int // by variable: its value when rounded down
	up     []int // by variable: 0 or 1, as last reported
}

func newPivoter(m *halt.Meter, a *sparse.Matrix, b *box) (p *pivoter, err error) {
	size := len(b.remainder.Value)
	p = &pivoter{down: make([]int, size), up: make([]int, size)}
	copy(p.down[len(a.Cols):], b.carry)
	p.system, err = tableau.New(m, a, b.fractional)
	if err != nil {
		return nil, err
	}
	for v, down := range p.down {
		p.system.Bound(v, num.Of(down), num.Of(down+b.remainder.Value[v].Sign()))
	}
	return p, nil
}

func (p *pivoter) lock(v int32, flip bool) {
	if flip {
		p.up[v] ^= 1
	}
	value := num.Of(p.down[v] + p.up[v])
	p.system.Bound(int(v), value, value)
}

func (p *pivoter) unlock(v int32) {
	p.system.Bound(int(v), num.Of(p.down[v]), num.Of(p.down[v]+1))
}

func (p *pivoter) repair(flips []int32) ([]int32, bool, error) {
	ok, err := p.system.Solve()
	if !ok {
		return flips, false, err
	}
	for v, down := range p.down {
		if !p.system.Value(v).Eq(num.Of(down + p.up[v])) {
			p.up[v] ^= 1
			flips = append(flips, int32(v))
		}
	}
	return flips, true, nil
}
