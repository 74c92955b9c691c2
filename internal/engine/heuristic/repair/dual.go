package repair

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/halt"
)

const (
	farBound     = 256  // the distance from which makeSafe guards against a bound; less takes more passes
	safetyPasses = 32   // of makeSafe, before it gives up
	safetyMargin = 1e-8 // by which it keeps clear, for rounding errors; the bound loses as much a unit
	overshoot    = 1.5  // of each of its corrections; more needs fewer passes, and strays further
)

// Multipliers returns a multiplier for each linking row and then for each row of each
// brick, such that the costs less their combination of the rows give a good lower bound.
func (s *Search) Multipliers(m *halt.Meter) []float64 {
	r := s.relaxed
	y := slices.Clone(r.multipliers)
	r.makeSafe(m, y, 1)
	return r.spread(func(row int) float64 { return r.unit * y[row] })
}

// Farkas returns multipliers, of size about 1, that may bound a cost of 0 from below by a
// positive number. It returns nil unless the relaxation has stopped gaining on the rows.
func (s *Search) Farkas(m *halt.Meter) []float64 {
	if !s.stalled {
		return nil
	}
	r, largest := s.relaxed, tiny
	for row := range r.rhs {
		largest = max(largest, math.Abs(r.force(row)))
	}
	y := make([]float64, len(r.rhs))
	for row := range y {
		y[row] = -r.force(row) / largest
	}
	r.makeSafe(m, y, 0)
	return r.spread(func(row int) float64 { return y[row] })
}

// makeSafe moves the multipliers y until, if it can manage that, it pays no variable to
// leave for a bound that is far away, at so many times the costs. The lower bound would lose
// the gain times the distance. This is the relaxation method for inequalities (Agmon, 1954).
func (r *relaxation) makeSafe(m *halt.Meter, y []float64, costs float64) {
	// Missing bounds come last, since a single one that pays ruins all.
	for _, far := range [...]float64{farBound, reach / 2} {
		for range safetyPasses {
			if r.correct(m, y, costs, far) {
				break
			}
		}
	}
}

// correct is one pass of makeSafe. It reports whether y was safe already.
func (r *relaxation) correct(m *halt.Meter, y []float64, costs, far float64) (safe bool) {
	safe = true
	for j := range r.vars {
		v := &r.vars[j]
		m.Spend(4)
		above, below := v.max()-r.x[j] > far, r.x[j]-v.min > far
		if !above && !below || len(v.column) == 0 {
			continue
		}
		m.Spend(3 * len(v.column))
		worth, excess := v.dot(y), 0.0
		if most := costs*v.pieces[len(v.pieces)-1].slope - safetyMargin; above && worth > most {
			excess = worth - most + safetyMargin
		} else if least := costs*v.pieces[0].slope + safetyMargin; below && worth < least {
			excess = worth - least - safetyMargin
		}
		if excess != 0 {
			v.addTo(y, -overshoot*excess/v.squares())
			safe = false
		}
	}
	return safe
}
