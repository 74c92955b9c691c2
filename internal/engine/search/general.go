package search

import (
	"github.com/unimod/unimod/internal/engine/complete/mip"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/pass/propagate"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

const (
	// leastPasses is the shortest time slice that local search can use, in passes over the
	// nonzeros. Branching has the shorter ones to itself, and so decides most tiny programs.
	leastPasses = 256
	// longestSlice keeps either search from running long on a cutoff that is out of date.
	longestSlice = 1 << 26
	// leastShare is the part of a slice, as a shift, that local search keeps once it has
	// stopped finding cheaper solutions, unless a gap is allowed. Only a proof may be missing.
	leastShare = 3
)

// solveGeneral is Solve for bricks of any matrix. After propagation, local search and
// branch and bound run side by side. The first finds good solutions of programs far too large
// for the second, and its multipliers prove a bound that is close to the relaxation's.
func solveGeneral(m *halt.Meter, p *fold.Program, best *incumbent, report fold.Reporter) error {
	var ray []num.Int
	if q := propagate.Tighten(m, p); q != nil {
		ray = runPortfolio(m, q, best, report)
	} else {
		best.Raise(num.Inf)
	}
	if ray != nil {
		return &fold.Unbounded{Point: best.Best, Ray: ray}
	}
	if best.Cost.IsInf() {
		return explainGeneral(m, p)
	}
	return nil
}

// runPortfolio searches until best is done, or returns a ray along which the cost falls.
func runPortfolio(m *halt.Meter, p *fold.Program, best *incumbent, report fold.Reporter) (ray []num.Int) {
	local, size := &localSearch{meter: m, program: p, best: best, report: report}, measure(m, p)
	// Branching is of no use before it has solved the relaxation. Where that takes long, local
	// search has a head start of as much work. Without costs it usually needs only its least.
	least, headStart := min(leastPasses*size.nonzeros, longestSlice), size.simplexWork()
	if !p.HasCost() {
		local.run(max(headStart, least))
	} else if headStart > max(least, timeSlice) {
		local.run(headStart)
	}
	if best.Done() {
		return nil
	}
	tree, over, idle := mip.New(m, flatten(m, p), best), false, 0
	for slice := min(headStart, least); !over && !best.Done(); slice = min(2*slice, max(least, timeSlice)) {
		report("branch", tree.Nodes(), 0)
		if slice < least {
			over = tree.Run(slice)
			continue
		}
		before := best.Cost
		local.runBeside(slice>>idle, func() { over = tree.Run(slice) })
		idle = min(idle+1, leastShare)
		if !best.Found || best.Cost.Less(before) || best.Goal().Less(best.Cost) {
			idle = 0
		}
	}
	return tree.Ray()
}

// A programSize counts the rows of a program, and the nonzeros of its free positions.
type programSize struct{ rows, nonzeros int64 }

func measure(m *halt.Meter, p *fold.Program) programSize {
	size, link := programSize{1 + int64(len(p.Total)+len(p.Bricks)*len(p.A.Rows)), 1}, p.Linking()
	for _, b := range p.Bricks {
		m.Spend(p.Dim())
		for j, lo := range b.Min {
			if !lo.Eq(b.Max[j]) {
				size.nonzeros += int64(len(p.A.Cols[j]) + len(link.Cols[j]))
			}
		}
	}
	return size
}

// mostDearPivots caps the pivots that count in simplexWork. Those of larger programs are mostly local.
const mostDearPivots = 1 << 11

// simplexWork estimates the work of the simplex method: a pass over the nonzeros for each row.
func (s programSize) simplexWork() int64 { return min(s.rows, mostDearPivots) * s.nonzeros }
