package search

import (
	"github.com/unimod/unimod/internal/engine/bound/network"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// cheapestFlow returns a cheapest solution of p, if that is a minimum-cost flow problem and has one.
func cheapestFlow(m *halt.Meter, p *fold.Program) []num.Int {
	if !p.HasCost() {
		return nil
	}
	whole := network.WholeOf(m, p)
	if whole == nil {
		return nil
	}
	return whole.Solve()
}
