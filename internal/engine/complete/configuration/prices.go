package configuration

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// Prices weigh the rows, and scale weighs the cost. The reduced cost of a column is
// scale times its cost, less the price of its image. With a scale of 0 they can only
// prove that there is no solution.
type prices struct {
	row   []num.Int
	scale num.Int
}

func (y prices) reduced(c *column) num.Int { return y.scale.Mul(c.cost).Sub(dot(c.image, y.row)) }

// objective returns what each coordinate of a brick of type k is worth at the prices.
// The reduced cost of a brick is par, less its worth.
func (p *problem) objective(m *halt.Meter, y prices, k int) (worth []num.Int, par num.Int) {
	worth = make([]num.Int, p.sets[k].dim())
	for j, col := range p.sets[k].link.Cols {
		m.Spend(4 * len(col))
		worth[j] = m.Made(sparse.Dot(col, y.row).Sub(y.scale.Mul(p.sets[k].costOf(j))))
	}
	return worth, y.scale.Mul(p.brickCost()).Sub(y.row[p.links()+k])
}

// A certificate is prices at which no column has a negative reduced cost. Then scale
// times the cost of a solution is at least value plus the reduced costs of its bricks.
type certificate struct {
	prices
	value num.Int
}

// certify makes a certificate for a node from any prices, given the most that a
// brick of each type is worth at them. It returns nil if that proves nothing.
//
// This is the Lagrangian bound, and for the fewest bricks that of Farley (1990).
func (p *problem) certify(m *halt.Meter, n *node, y prices, most []num.Int) *certificate {
	c := &certificate{prices: prices{slices.Clone(y.row), y.scale}}
	for k, worth := range most {
		switch i := p.links() + k; {
		case !n.needs(k):
			c.row[i] = num.Int{}
		case worth.IsInf():
			return nil
		case !p.fewest:
			c.row[i] = worth.Neg()
		case c.scale.Sub(c.row[i]).Less(worth):
			c.row[i], c.scale = num.Int{}, num.Max(worth, num.Int{})
		}
	}
	c.value = p.leastPrice(m, n, c.row)
	if c.value.IsInf() || c.scale.IsZero() && c.value.Sign() <= 0 {
		return nil
	}
	return c
}

// leastPrice returns the least that the rows of a node can be worth within their ranges.
func (p *problem) leastPrice(m *halt.Meter, n *node, row []num.Int) num.Int {
	return p.program(m, n, nil).Least(m, row)
}

// bound returns the least cost that the certificate allows.
func (c *certificate) bound() num.Int {
	if c.scale.IsZero() {
		return num.Inf
	}
	return c.value.CeilDiv(c.scale)
}

// prove raises the bound by a certificate for the root, if there is one, and keeps the best one.
func (s *solver) prove(c *certificate) {
	if c == nil {
		return
	}
	if s.proof == nil || s.proof.value.Mul(c.scale).Less(c.value.Mul(s.proof.scale)) {
		s.proof = c
	}
	s.raise(c.bound())
}

// raise records a proof that no solution costs less than bound.
func (s *solver) raise(bound num.Int) { s.best.Raise(s.roundUp(bound)) }
