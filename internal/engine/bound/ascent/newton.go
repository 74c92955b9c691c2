package ascent

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/linear/cholesky"
)

const (
	// memory is the share of the last Hessian in the next. It knows of kinks that the narrower width
	// no longer reaches, but is out of date.
	memory = 0.3

	// The Hessian knows of no kink beyond the width, so a step is cut to trustedStep times that.
	trustedStep = 0.5

	// Where nothing is near a tie, a ridge on the diagonal keeps the step to about longestStep
	// times the width before it is cut (Levenberg's method). A lower ridge lets such directions
	// crowd out the others. The first step has no memory to go by, and is kept to firstStep.
	longestStep, firstStep = 10, 2

	// finestPivot is the share of a diagonal entry below which its pivot is a rounding error.
	finestPivot = 1e-10
)

// A newtonStep is a change of the prices, and what it came from.
type newtonStep struct {
	change, gradient []float64
	hessian          cholesky.Triangle
}

// step takes Newton's step from what the last pass has found. It returns by about how much that changes
// the worth of a coordinate, and whether the step before went over the top.
func (c *Method) step() (length float64, overshot bool) {
	gradient := c.gradient()
	hessian, slope := c.hessian(gradient), cholesky.Dot(c.last.change, gradient)
	if slope < 0 {
		c.last.addKink(hessian, gradient)
	}
	c.last.gradient, c.last.hessian = gradient, append(c.last.hessian[:0], hessian...)
	dense, floor := make([]int, len(gradient)), make([]float64, len(gradient))
	for i := range floor {
		floor[i] = finestPivot * hessian.Row(i)[i]
	}
	hessian.Factor(c.meter, dense, floor)
	change, furthest := slices.Clone(gradient), 0.0
	hessian.Solve(dense, change)
	for _, v := range c.worth(change) {
		length, furthest = length+v*v, max(furthest, math.Abs(v))
	}
	length = math.Sqrt(length / float64(c.p.Dim()))
	taken := min(1, trustedStep*c.Width/length)
	for i := range change {
		change[i] *= taken
		c.Prices[i] += change[i]
	}
	c.last.change, c.leeway = change, c.leeway-taken*furthest
	return taken * length, slope <= 0
}

// addKink adds to a Hessian the curvature that s has met on its way to the given gradient, by the
// secant formula. A step overshoots where the ties did not show it.
func (s *newtonStep) addKink(hessian cholesky.Triangle, gradient []float64) {
	fall := slices.Clone(s.gradient)
	cholesky.Subtract(fall, 1, gradient)
	along := cholesky.Dot(s.change, fall)
	for i, v := range fall {
		cholesky.Subtract(hessian.Row(i), -v/along, fall)
	}
}

// gradient returns what the parts leave of Total.
func (c *Method) gradient() []float64 {
	sum, gradient := make([]float64, c.p.Dim()), make([]float64, len(c.Prices))
	for i := range c.shares {
		cholesky.Subtract(sum, -1, c.shares[i].sum)
	}
	for i, row := range c.link.Rows {
		c.meter.Spend(len(row))
		gradient[i] = c.p.Total[i].Float()
		for _, e := range row {
			gradient[i] -= float64(e.Value) * sum[e.At]
		}
	}
	return gradient
}

// hessian returns minus the Hessian, with its ridge, in storage that is free to change.
func (c *Method) hessian(gradient []float64) cholesky.Triangle {
	hessian := c.shares[0].hessian
	for i := range c.shares[1:] {
		c.meter.Spend(len(hessian))
		cholesky.Subtract(hessian, -1, c.shares[1+i].hessian)
	}
	norms, miss := make([]float64, len(gradient)), 0.0
	for i, row := range c.link.Rows {
		for _, e := range row {
			norms[i] += float64(e.Value) * float64(e.Value)
		}
		miss += gradient[i] * gradient[i] / max(norms[i], 1)
	}
	reach := longestStep * c.Width
	if c.passes == 0 {
		reach = firstStep * c.Width
	}
	ridge := math.Sqrt(miss/float64(c.p.Dim())) / reach
	for i, norm := range norms {
		hessian.Row(i)[i] += ridge * norm
	}
	for i, old := range c.last.hessian {
		hessian[i] += memory * (old - hessian[i])
	}
	return hessian
}

// worth returns the price of each coordinate, given those of the linking rows.
func (c *Method) worth(prices []float64) []float64 {
	worth := make([]float64, c.p.Dim())
	for j, col := range c.link.Cols {
		c.meter.Spend(len(col))
		for _, e := range col {
			worth[j] += float64(e.Value) * prices[e.At]
		}
	}
	return worth
}
