package compare

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/num"
)

// paths adds to q the arc-flow model of Valério de Carvalho (1999) for one kind of bin. A node is
// a load, an arc is an item, and a bin is a path from 0 that takes its items by falling size, and
// none more often than it is wanted. It returns the arcs of each item, and those that leave 0.
func (q *program) paths(b binKind, demand []num.Int) (byItem [][]int, first []int) {
	order := line(0, 1, len(b.sizes))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(b.sizes[j], b.sizes[i]) })
	byItem = make([][]int, len(order))
	in, out := make([][]int, b.capacity+1), make([][]int, b.capacity+1)
	for _, i := range order {
		size := b.sizes[i]
		copies := make([]int, b.capacity+1) // the fewest items of this type on a path to each node
		for at := 0; at+size <= b.capacity; at++ {
			if at > 0 && in[at] == nil || !num.Of(copies[at]).Less(demand[i]) {
				continue
			}
			cost := b.costs[i]
			if at == 0 {
				cost += b.fee
			}
			if in[at+size] == nil {
				copies[at+size] = copies[at] + 1
			}
			arc := q.variable(zero, num.Inf, num.Of(cost))
			byItem[i], out[at], in[at+size] = append(byItem[i], arc), append(out[at], arc), append(in[at+size], arc)
		}
	}
	for at := 1; at <= b.capacity; at++ {
		if out[at] != nil {
			q.require(in[at], out[at], ">=", zero)
		}
	}
	return byItem, out[0]
}
