package interior

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// The starting point is scaled to the rows fittingRounds times, and no variable starts below
	// leastStart. A closer fit saves steps, until variables start too near their bounds.
	fittingRounds, leastStart = 3, 0.3

	// leastSlack is the share of its range that a variable starts below its ceiling, at least.
	leastSlack = 1e-3

	// sampledTotals is how many entries of Total stand for the size of all.
	sampledTotals = 16

	// lightest is the least weight of a variable.
	lightest = 1e-30
)

// start sets each variable to about the size that its equations give it: the mean over its brick,
// scaled a few times to the rows as in iterative proportional fitting. That is also its weight.
// The duals then put the point on the central path, at a barrier of the size of the costs.
func (s *Method) start() {
	least, even := math.Ldexp(leastStart, -min(s.ValueShift, longest)), s.totalShare()
	s.each(func(_ *halt.Meter, _ *share, b *brick) { s.spread(b, least, even) })
	factors := slices.Repeat([]float64{1}, len(s.columns))
	costly := s.p.HasCost() // then the linking rows say little about the optimum
	for range fittingRounds {
		s.clearSums()
		s.each(func(_ *halt.Meter, own *share, b *brick) { s.scale(own, b, factors, least) })
		if costly {
			continue
		}
		sums, sizes := vector(s.links), vector(s.links)
		for j := range s.columns {
			addTerms(sums, sizes, s.columns[j].linkEntries, s.sumOf(j).value)
		}
		byLink := toFactors(sums, sizes, s.total)
		for j := range factors {
			factors[j] = meanFactor(s.columns[j].linkEntries, byLink)
		}
	}
	s.Barrier, s.Infeasibility, s.DualInfeasibility = s.meanCost(), 1, 1
	s.each(func(_ *halt.Meter, _ *share, b *brick) { b.centre(s.Barrier, least) })
	for k := range s.bricks {
		b := &s.bricks[k]
		s.meter.Spend(len(b.variables))
		for i := range b.variables {
			s.weight += b.size * float64(b.variables[i].weight)
		}
		for _, top := range b.ceilings {
			s.weight += b.size * top.weight
		}
	}
}

// spread gives all variables of b the mean that its right-hand sides ask for. If those are 0, it
// takes the value even.
func (s *Method) spread(b *brick, least, even float64) {
	load, entries := 0.0, 1.0
	for _, v := range b.rhs {
		load += math.Abs(v)
	}
	for i := range b.variables {
		for _, e := range s.columns[b.variables[i].column].ownEntries {
			entries += math.Abs(e.Value)
		}
	}
	if load > 0 {
		even = load / entries
	}
	for i := range b.variables {
		b.variables[i].value = max(even, least)
	}
}

// scale scales the variables of b by the factors of their columns, and then to its own rows. It
// adds them to the sums of the share.
func (s *Method) scale(own *share, b *brick, factors []float64, least float64) {
	sums, sizes := b.residual, b.dualsStep
	for i := range b.variables {
		v := &b.variables[i]
		c := &s.columns[v.column]
		v.value = max(v.value*factors[v.column], least)
		addTerms(sums, sizes, c.ownEntries, v.value)
	}
	factors = toFactors(sums, sizes, b.rhs)
	for i := range b.variables {
		v := &b.variables[i]
		c := &s.columns[v.column]
		v.value = max(v.value*meanFactor(c.ownEntries, factors), least)
		own.sums[v.column].value += v.value
	}
	clear(sums)
	clear(sizes)
}

// addTerms adds value times a column to sums, and the same without signs to sizes.
func addTerms(sums, sizes []float64, column sparse.Vector[float64], value float64) {
	for _, e := range column {
		sums[e.At] += e.Value * value
		sizes[e.At] += math.Abs(e.Value) * value
	}
}

// toFactors replaces each sum by the factor that takes it to its goal. A row whose terms differ
// in sign says nothing of their size, and gets 1.
func toFactors(sums, sizes, goals []float64) []float64 {
	for i, sum := range sums {
		sums[i] = 1
		if math.Abs(sum) == sizes[i] && goals[i]*sum > 0 {
			sums[i] = goals[i] / sum
		}
	}
	return sums
}

// meanFactor returns the geometric mean of the factors of a column's rows.
func meanFactor(column sparse.Vector[float64], factors []float64) float64 {
	product := 1.0
	for _, e := range column {
		product *= factors[e.At]
	}
	switch len(column) {
	case 0, 1:
		return product
	case 2:
		return math.Sqrt(product)
	}
	return math.Pow(product, 1/float64(len(column)))
}

// centre brings the variables of b below their ceilings, and gives them weights and duals.
func (b *brick) centre(barrier, least float64) {
	for i := range b.ceilings {
		v, width := &b.variables[i], b.ceilings[i].slack
		slack := width - v.value
		if slack < width/2 { // how far the guess is from the ceiling says how good it is
			slack = min(max(math.Abs(slack), least, leastSlack*width), width/2)
		}
		v.value, b.ceilings[i].slack = min(v.value, width-slack), slack
	}
	for i := range b.variables {
		b.size = max(b.size, b.variables[i].value)
	}
	for i := range b.variables {
		v := &b.variables[i]
		v.weight = float32(max(v.value/b.size, lightest))
		v.dual = barrier * b.size * float64(v.weight) / v.value
	}
	for i := range b.ceilings {
		top := &b.ceilings[i]
		top.weight = min(top.slack/b.size, float64(b.variables[i].weight))
		top.dual = barrier * b.size * top.weight / top.slack
	}
}

// totalShare returns the size of a variable, were Total spread evenly.
func (s *Method) totalShare() float64 {
	if len(s.p.Total) == 0 {
		return 1
	}
	sample := s.p.Total[:min(len(s.p.Total), sampledTotals)]
	sum := 0.0
	for _, v := range sample {
		sum += math.Abs(v.Ldexp(-s.ValueShift))
	}
	return max(1, sum/float64(len(sample)*max(len(s.bricks), 1)))
}

// meanCost returns the mean size of the costs, or 1 if they are all 0.
func (s *Method) meanCost() float64 {
	sum, count := 0.0, 0
	for k := range s.bricks {
		b := &s.bricks[k]
		s.meter.Spend(len(b.variables))
		for i := range b.variables {
			sum += math.Abs(b.variables[i].cost)
		}
		count += len(b.variables)
	}
	if sum == 0 {
		return 1
	}
	return sum / float64(count)
}
