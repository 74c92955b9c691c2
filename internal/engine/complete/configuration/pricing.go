package configuration

import (
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A pricer searches the bricks of one type for those that are worth the most. A
// visitor may keep the vector that it gets.
type pricer interface {
	// propose visits some bricks that are worth more than par, if there are any, with modest
	// effort. It returns par or more, perhaps Inf, and no brick is worth more than that.
	propose(par num.Int, visit func(x vector, ray bool)) (most num.Int)

	// maximize visits a brick of the greatest worth, if that is above par, and returns
	// the greater of the two. If there is no greatest, it visits a ray and returns Inf.
	maximize(par num.Int, visit func(x vector, ray bool)) (most num.Int)

	// each visits the bricks that are worth at least floor, until the visitor returns
	// false. It may leave out a brick if another has more in the covering rows, or if
	// it is another plus rays that are visited. No ray of the set may have a positive worth.
	each(floor num.Int, visit func(x vector, ray bool) bool)
}

// pricer returns the pricer for the bricks of type k that fit a node. It is good until
// the solver asks for another.
func (s *solver) pricer(n *node, k int, worth []num.Int) pricer {
	s.meter.Spend(4 * len(worth))
	set, limits := s.sets[k], s.limits(n, k)
	if p := s.knapsackPricer(set, limits, worth); p != nil {
		return p
	}
	return &mipPricer{s, set.program(limits, worth)}
}

// A mipPricer is the pricer for any set. It minimizes the negated worth.
type mipPricer struct {
	*solver
	program *simplex.Program
}

// program returns the integer program of one brick that is worth the most.
func (s *set) program(limits, worth []num.Int) *simplex.Program {
	cost := make([]num.Int, s.dim())
	num.SubFrom(cost, worth)
	return &simplex.Program{Cost: cost, Rows: s.rows, Min: slices.Concat(s.min, s.rowMin), Max: slices.Concat(limits, s.rowMax)}
}

// proposalGap is the share of its worth by which a proposed brick may miss the best.
// A wider gap saves nodes, and takes more rounds.
var proposalGap = big.NewRat(1, 1000)

func (p *mipPricer) propose(par num.Int, visit func(vector, bool)) num.Int {
	return p.search(par, proposalGap, visit)
}

func (p *mipPricer) maximize(par num.Int, visit func(vector, bool)) num.Int {
	return p.search(par, nil, visit)
}

func (p *mipPricer) search(par num.Int, gap *big.Rat, visit func(vector, bool)) (most num.Int) {
	best := fold.NewIncumbent[[]num.Int](par.Neg())
	best.Gap = gap
	mip.Solve(p.meter, p.program, best, mip.Options{})
	ray := best.Ray
	if best.Found && (ray == nil || par.IsInf()) { // or else it may lie far out along the ray
		visit(sparse.Nonzeros(best.Best), false)
	}
	if ray != nil {
		num.Primitive(ray)
		visit(sparse.Nonzeros(ray), true)
		return num.Inf
	}
	return best.Bound.Neg()
}
