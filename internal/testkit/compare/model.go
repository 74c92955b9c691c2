package compare

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/nfold"
)

// A model is an n-fold program as a textbook writes it. Each type of brick has its own variables
// and rows, and a row may be an inequality. No variable is negative.
type model struct {
	types []*brickType
	links []*constraint

	// unimodular says that the rows of every brick are totally unimodular. One block of
	// variables can then stand for the sum of all bricks of a type.
	unimodular bool
}

type brickType struct {
	count   int
	columns []column
	rows    []*constraint
}

// A variable is a column of a type.
type variable struct {
	of *brickType
	at int
}

// A constraint keeps a sum of terms between two bounds. In a linking row, the sum is over all bricks.
type constraint struct {
	least, most num.Int
	terms       []term
}

type term struct {
	factor int
	variable
}

func between(least, most int) *constraint {
	return &constraint{least: num.Of(least), most: num.Of(most)}
}
func exactly(v int) *constraint { return between(v, v) }
func atLeast(v int) *constraint { return &constraint{least: num.Of(v), most: num.Inf} }
func atMost(v int) *constraint  { return &constraint{least: num.NegInf, most: num.Of(v)} }

// add adds a term for each of the variables, none of which c has yet, and returns c.
func (c *constraint) add(factor int, variables ...variable) *constraint {
	for _, x := range variables {
		c.terms = append(c.terms, term{factor, x})
	}
	return c
}

// bricks adds a type with count bricks.
func (m *model) bricks(count int) *brickType {
	m.types = append(m.types, &brickType{count: count})
	return m.types[len(m.types)-1]
}

// link adds a linking row for each of the limits, and returns them.
func (m *model) link(relation func(int) *constraint, limits ...int) []*constraint {
	first := len(m.links)
	for _, v := range limits {
		m.links = append(m.links, relation(v))
	}
	return m.links[first:]
}

// require adds a row to each brick of t, and returns it.
func (t *brickType) require(c *constraint) *constraint {
	t.rows = append(t.rows, c)
	return c
}

// amount adds a variable without an upper bound.
func (t *brickType) amount(cost int) variable {
	t.columns = append(t.columns, column{max: num.Inf, cost: num.Of(cost)})
	return variable{t, len(t.columns) - 1}
}

// upTo adds a variable with an upper bound.
func (t *brickType) upTo(most, cost int) variable {
	x := t.amount(cost)
	t.columns[x.at].max = num.Of(most)
	return x
}

// choice adds a variable that is 0 or 1.
func (t *brickType) choice(cost int) variable { return t.upTo(1, cost) }

// job gives the library the model, and the peers its compact program.
func (m *model) job() job {
	p := m.problem()
	return job{
		solve: func(ctx context.Context) (func() (num.Int, error), error) {
			s, err := nfold.Solve(ctx, p, nfold.WithAnyMatrix())
			return func() (num.Int, error) { return num.FromBig(s.Cost), nfold.Verify(p, s) }, err
		},
		programs: func() []*program { return []*program{m.compact()} },
	}
}

func (m *model) problem() (p nfold.Problem) {
	p.Total, p.TotalMax = limits(m.links)
	for _, t := range m.types {
		stated := nfold.Type{Count: big.NewInt(int64(t.count)), A: t.matrix(t.rows), Link: t.matrix(m.links)}
		stated.RHS, stated.RHSMax = limits(t.rows)
		for _, c := range t.columns {
			stated.Min, stated.Max, stated.Cost = append(stated.Min, c.min.Big()), append(stated.Max, finite(c.max)), append(stated.Cost, c.cost.Big())
		}
		p.Types = append(p.Types, stated)
	}
	return p
}

// matrix returns the factors that the variables of t have in some rows.
func (t *brickType) matrix(rows []*constraint) (a [][]int) {
	for _, c := range rows {
		row := make([]int, len(t.columns))
		for _, e := range c.terms {
			if e.of == t {
				row[e.at] = e.factor
			}
		}
		a = append(a, row)
	}
	return a
}

func limits(rows []*constraint) (least, most []*big.Int) {
	for _, c := range rows {
		least, most = append(least, finite(c.least)), append(most, finite(c.most))
	}
	return least, most
}

// finite returns a bound, or nil if it is infinite.
func finite(v num.Int) *big.Int {
	if v.IsInf() {
		return nil
	}
	return v.Big()
}

// compact returns the program with a block of variables for each brick, or for each type if
// the model is unimodular.
func (m *model) compact() *program {
	q, blocks := new(program), map[*brickType][]int{} // the first column of each block of a type
	for _, t := range m.types {
		copies, scale := t.count, num.One
		if m.unimodular {
			copies, scale = 1, num.Of(t.count)
		}
		for range copies {
			first := len(q.columns)
			blocks[t] = append(blocks[t], first)
			for _, c := range t.columns {
				q.variable(zero, c.max.Mul(scale), c.cost)
			}
			for _, c := range t.rows {
				c.writeTo(q, scale, map[*brickType][]int{t: {first}})
			}
		}
	}
	for _, c := range m.links {
		c.writeTo(q, num.One, blocks)
	}
	return q
}

// writeTo adds c to q as a sum over the given blocks, with its bounds times scale.
func (c *constraint) writeTo(q *program, scale num.Int, blocks map[*brickType][]int) {
	var r row
	for _, e := range c.terms {
		for _, first := range blocks[e.of] {
			r.terms.Append(first+e.at, e.factor)
		}
	}
	state := func(relation string, bound num.Int) {
		if !bound.IsInf() {
			q.rows = append(q.rows, row{r.terms, relation, bound.Mul(scale)})
		}
	}
	if c.least.Eq(c.most) {
		state("=", c.least)
		return
	}
	state(">=", c.least)
	state("<=", c.most)
}
