package records

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/num"
)

// checkSubtotals stops the work if the figures show totals that neither their wording nor their
// size gives away, as where one column has the country, its regions and their districts. Such
// rows are never dropped: a region with one district could not be told from it.
func (s *sheet) checkSubtotals() {
	for _, c := range s.columns {
		sums := s.sumsBy(c)
		levels := make([]int, 0, len(sums))
		for level, sum := range sums {
			if sum.Sign() > 0 && !slices.Contains(s.Keep, c.Levels[level]) {
				sums[len(levels)], levels = sum, append(levels, level)
			}
		}
		sums = sums[:len(levels)]
		for range 2 { // with the subtotals before their parts, and after
			if at, bits := leadingSubtotals(sums); bits >= doubtBits {
				s.rejectTotal(c, levels[at])
			}
			slices.Reverse(sums)
			slices.Reverse(levels)
		}
	}
	s.checkGrandTotal()
}

// leadingSubtotals returns the evidence that some of the positive sums are the total of those
// that follow, and the one with the most.
func leadingSubtotals(sums []num.Int) (likeliest int, evidence float64) {
	upTo := make([]num.Int, len(sums)+1)
	for i, sum := range sums {
		upTo[i+1] = upTo[i].Add(sum)
	}
	var most float64
	for i, sum := range sums {
		end, _ := slices.BinarySearchFunc(upTo, upTo[i+1].Add(sum), num.Int.Cmp)
		for _, end := range []int{end - 1, end} {
			if end < i+3 || end > len(sums) {
				continue
			}
			chance := math.Log2(float64(len(sums))) // that one of so many runs matches
			if end-i == len(sums) {
				chance = 0
			}
			if miss := upTo[end].Sub(upTo[i+1]).Sub(sum).Abs(); sum.Log2()-miss.Add(num.One).Log2() < chance {
				continue
			}
			bits := max(0, bitsOf(sum, tallyOf(sums[i+1:end]))-chance)
			evidence += bits
			if bits > most {
				likeliest, most = i, bits
			}
		}
	}
	return likeliest, evidence
}

// checkGrandTotal stops the work if the other rows add up to the largest a few times over.
func (s *sheet) checkGrandTotal() {
	const mostTimes = 8
	at := slices.IndexFunc(s.counts, slices.MaxFunc(s.counts, num.Int.Cmp).Eq)
	largest, r, rest := s.counts[at], s.rows[at], tallyOf(s.counts[:at], s.counts[at+1:])
	if !rest.largest.Less(largest) || slices.ContainsFunc(r.fields, func(field string) bool { return slices.Contains(s.Keep, field) }) {
		return
	}
	times, left := rest.sum.DivMod(largest)
	if left.IsZero() && times.Sign() > 0 && !num.Of(mostTimes).Less(times) && bitsOf(rest.sum, rest) >= doubtBits+math.Log2(mostTimes) {
		r.reject(s.m, "the count seems to be the grand total, the sum of other rows: remove the totals, or put a label of the row in Layout.Keep if it is none")
	}
}
