package proof

import (
	"slices"

	"github.com/unimod/unimod/internal/num"
)

// shortRow is the most entries of a row whose price [Log.Follow] chooses afresh.
const shortRow = 4

// Follow is [Log.Price] for prices that come from another form of the program, in which the short rows
// may have been bounds or the pieces of a cost. So it gives each short row without a price its best
// one. That depends on the others, and it goes from the last row to the first.
func (l *Log) Follow(prices []num.Int, costWeight num.Int) {
	weights := l.weigh(prices, costWeight)
	for i, row := range slices.Backward(l.rows[:l.cost-l.columns()]) {
		if l.meter.Spend(4); len(row) <= shortRow && weights[l.columns()+i].IsZero() {
			l.reprice(i, weights)
		}
	}
	l.Infer(weights)
}

// reprice changes the price of row i so that the least value of the weighted sum is greatest. That value is
// concave in the price, and bends where the weight of a variable is 0.
func (l *Log) reprice(i int, weights []num.Int) {
	equation := l.equation(i)
	value := func(step num.Int) (sum num.Int) {
		for _, e := range equation {
			w := l.meter.Made(weights[e.At].Sub(step.Mul(e.Value)))
			lo, hi := l.ranges[e.At].Ends()
			least := num.Min(w.Mul(lo), w.Mul(hi))
			if least.IsInf() {
				return least
			}
			sum = sum.Add(least)
		}
		return sum
	}
	var best num.Int
	most := value(best)
	for _, e := range equation {
		step := weights[e.At].Quo(e.Value)
		if v := value(step); most.Less(v) {
			best, most = step, v
		}
	}
	for _, e := range equation {
		weights[e.At] = weights[e.At].Sub(best.Mul(e.Value))
	}
}
