package compare

import (
	"fmt"
	"math/big"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A program is a problem as the peers get it: the cheapest integers that meet some rows.
type program struct {
	columns []column
	rows    []row
	offset  num.Int // is added to the cost
}

// A column is a variable. Its min is finite and not negative.
type column struct{ min, max, cost num.Int }

// A row says that a sum of variables is =, <= or >= a number.
type row struct {
	terms    sparse.Vector[int]
	relation string
	rhs      num.Int
}

// variable adds a column, and returns its index.
func (q *program) variable(min, max, cost num.Int) int {
	q.columns = append(q.columns, column{min, max, cost})
	return len(q.columns) - 1
}

// require adds a row, which says that the variables in plus, less those in minus, have
// that relation to rhs.
func (q *program) require(plus, minus []int, relation string, rhs num.Int) {
	r := row{relation: relation, rhs: rhs}
	for _, j := range plus {
		r.terms.Append(j, 1)
	}
	for _, j := range minus {
		r.terms.Append(j, -1)
	}
	q.rows = append(q.rows, r)
}

// line returns n indices, from first on and step apart.
func line(first, step, n int) []int {
	indices := make([]int, n)
	for i := range indices {
		indices[i] = first + i*step
	}
	return indices
}

// check returns the cost of a solution, or an error if values are none.
func (q *program) check(values []*big.Int) (num.Int, error) {
	x, cost := num.Vector(values, len(values), zero), q.offset
	for j, c := range q.columns {
		if x[j].Less(c.min) || c.max.Less(x[j]) {
			return cost, fmt.Errorf("x%d is %v, outside [%v, %v]", j, x[j], c.min, c.max)
		}
		cost = cost.Add(c.cost.Mul(x[j]))
	}
	for i, r := range q.rows {
		sum := sparse.Dot(r.terms, x)
		if sum.Less(r.rhs) && r.relation != "<=" || r.rhs.Less(sum) && r.relation != ">=" {
			return cost, fmt.Errorf("row %d is %v, not %s %v", i, sum, r.relation, r.rhs)
		}
	}
	return cost, nil
}

var zero num.Int
