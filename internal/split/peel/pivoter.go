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
	down   []int  // by variable: its value when rounded down
	up     []bool // by variable: as last reported
}

func newPivoter(work *halt.Meter, a *sparse.Matrix, b *box) (*pivoter, error) {
	p := &pivoter{down: make([]int, len(b.rest.Value)), up: make([]bool, len(b.rest.Value))}
	copy(p.down[len(a.Cols):], b.carry)
	var err error
	p.system, err = tableau.New(work, a, b.fractional, func(v int) (lo, hi num.Int) {
		return num.Of(p.down[v]), num.Of(p.down[v] + b.rest.Value[v].Sign())
	})
	return p, err
}

func (p *pivoter) settle(variables, flips []int32) ([]int32, error) {
	for _, v := range variables {
		value := num.Of(p.down[v])
		if p.up[v] = !p.up[v]; p.up[v] {
			value = value.Add(num.One)
		}
		p.system.Bound(int(v), value, value)
	}
	switch conflict, err := p.system.Solve(); {
	case err != nil:
		return nil, err
	case conflict != nil:
		return nil, errNoRounding
	}
	for v, down := range p.down {
		if value, _ := p.system.Value(v).Word(); (value != int64(down)) != p.up[v] {
			p.up[v], flips = !p.up[v], append(flips, int32(v))
		}
	}
	return flips, nil
}
