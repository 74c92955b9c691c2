package configuration

import (
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// An exchange may take the work of exchangeSearches searches that end at the root, for each brick that it frees.
	exchangeSearches = 16

	// The number of bricks that are freed starts at fewestFreed. It moves by freedStep after each exchange, up to mostFreed.
	fewestFreed, freedStep, mostFreed = 2, 0.25, 1 << 10
)

// exchange improves the incumbent for ever: it frees a few bricks at random, and seeks cheaper ones in their
// place. It frees more after a search that ends without any, and fewer after one that does not end.
func (s *solver) exchange() {
	random, lines := rand.New(rand.NewPCG(1, 3)), float64(s.lines)/float64(len(s.sets))
	for freed := float64(fewestFreed); ; {
		kept, before := s.incumbentUses(), s.best.Cost
		for range int(freed) {
			if len(kept) == 0 {
				break
			}
			i := random.IntN(len(kept))
			if kept[i].count = kept[i].count.Sub(num.One); kept[i].count.IsZero() {
				kept = slices.Delete(kept, i, i+1)
			}
		}
		n := s.take(s.meter, s.root, kept...)
		ended := s.meter.Within(exchangeSearches*entryWork*lines*freed, func() { s.searchProgram(s.overCells(n, s.cellsOf(n))) })
		switch {
		case !ended:
			freed = max(freed-freedStep, fewestFreed)
		case s.best.Cost.Eq(before):
			freed = min(freed+freedStep, mostFreed)
		}
	}
}

// incumbentUses returns the bricks of the incumbent, but for those of boxes. Those are always freed,
// since they add little to a search, and hold the slack of linking rows.
func (s *solver) incumbentUses() (uses []use) {
	for k, set := range s.sets {
		if set.isBox() {
			continue
		}
		for _, t := range s.best.Best[set.index] {
			s.meter.Spend(columnWork + set.dim())
			uses = append(uses, use{s.newColumn(s.meter, k, sparse.Nonzeros(t.Point), false), t.Count})
		}
	}
	return uses
}
