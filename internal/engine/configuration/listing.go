package configuration

import (
	"math"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/engine/mip"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

// firstList is the number of columns at which the first listing is given up. Each later
// one may be four times as long.
const firstList = 1 << 10

// list raises the bound step by step. By the certificate, a solution below a cutoff
// uses only columns whose reduced cost is within the gap up to that cutoff. So the
// integer program over those either finds the cheapest solution, or proves the cutoff.
func (t *task) list() {
	for t.proof == nil {
		t.wait()
	}
	for step, most := num.One, firstList; ; t.pause() {
		if !t.closeGap(t.best.Bound.Add(step), most) {
			step, most = num.One, 4*most
			continue
		}
		t.closeGap(num.Inf, most)
		step = step.Lsh(2)
	}
}

// closeGap raises the bound to the cutoff or finds the cheapest solution, unless that takes
// more than most columns. It reports whether it did.
func (t *task) closeGap(cutoff num.Int, most int) bool {
	cutoff = num.Min(cutoff, t.best.Goal())
	columns, all := t.columnsBelow(cutoff, most)
	if all {
		q := t.program(t.meter, t.root, columns)
		t.searchProgram(q, num.Int{}, cutoff, math.MaxInt64, t.offerCounts(t.root, columns), t.best.Raise)
	}
	t.pause()
	return all
}

// columnsBelow returns the columns that a solution below the cutoff may use, and
// whether that is all of them. It stops after most.
func (t *task) columnsBelow(cutoff num.Int, most int) (columns []*column, all bool) {
	proof, known := t.proof, map[string]bool{}
	gap := cutoff.Sub(num.One).Mul(proof.scale).Sub(proof.value)
	t.meter.Reserve("the list of columns", most, 512+64*min(t.dim()+t.links(), 32))
	for k := 0; k < len(t.sets) && most > 0; k++ {
		worth, par := t.objective(t.meter, proof.prices, k)
		t.pricer(t.root, k, worth).each(par.Sub(gap), func(x vector) bool {
			c := t.newColumn(t.meter, k, x, false)
			if key := c.key(); !known[key] {
				known[key], columns = true, append(columns, c)
			}
			t.meter.Spend(columnWork)
			most--
			return most > 0
		})
	}
	return columns, most > 0
}

// columnWork is about the work of storing a column.
const columnWork = 200

// offerCounts returns the function that offers a solution of the program of a node.
func (s *solver) offerCounts(n *node, columns []*column) func(counts []num.Int) {
	return func(counts []num.Int) {
		var uses []use
		for _, j := range num.Support(counts) {
			uses = append(uses, use{columns[j], counts[j]})
		}
		s.offer(n.uses(uses...))
	}
}

// searchProgram searches an integer program whose costs come on top of spent, for
// solutions below the cutoff and the incumbent, with at most about that much work. It
// passes on each one that it finds, and each bound. It returns the cheapest, and a ray.
func (t *task) searchProgram(q *simplex.Program, spent, cutoff num.Int, work int64, found func([]num.Int), proved func(num.Int)) (x, ray []num.Int) {
	best := fold.NewIncumbent[[]num.Int](num.Min(cutoff, t.best.Cost).Sub(spent))
	best.Gap, best.Offset = t.best.Gap, t.best.Offset.Add(spent)
	last := best.Cost
	best.Changed = func() {
		if best.Cost.Less(last) {
			x, last = best.Best, best.Cost
			found(x)
		}
		proved(best.Bound.Add(spent))
	}
	search := mip.New(t.meter, q, best)
	for ; work > 0 && !search.Run(turn); work -= turn {
		t.pause()
		if lower := t.best.Cost.Sub(spent); lower.Less(best.Cost) {
			x, last, best.Cost, best.Bound = nil, lower, lower, num.Min(best.Bound, lower)
		}
	}
	proved(best.Bound.Add(spent))
	return x, search.Ray()
}
