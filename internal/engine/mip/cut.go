package mip

// A combination of the rows with integer multipliers is an equation in integer variables, if the
// rows' values count as such. Measure each variable from a bound, as t[j] >= 0, and take the
// equation modulo k:
//
//	sum of g[j]*t[j] = b (mod k), with 0 < b < k.
//
// Then the sum of min(g[j]*(k-b), (k-g[j])*b) * t[j] is at least b*(k-b). That is Gomory's mixed-integer
// cut (1960). It holds for any multipliers, so floating point may choose them: they are the
// rows of the basis inverse that have a small common denominator k.

import (
	"cmp"
	"math"
	"slices"

	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

var (
	// Larger moduli and entries give more cuts, which are denser and harder on floating point.
	mostModulus  int64 = 256
	mostCutEntry int64 = 1000
	// A round tries at most triedRows rows of the inverse, and adds at most cutsPerRound cuts.
	triedRows, cutsPerRound = 100, 30
	// Cutting ends after mostRounds, or after stalledRounds in a row that raise the objective by
	// less than one part in stallShare of what all have.
	mostRounds, stalledRounds = 50, 3
	stallShare                = 100.0
	// mostCosine is how nearly parallel two cuts of one round may be.
	mostCosine = 0.8
	cutDensity = 1.0
)

type cutting struct {
	firstCut        int // the number of rows that are not cuts
	rounds, stalled int
	first, last     float64       // the objective before any round and before the last
	uncut           simplex.Basis // the optimal basis without cuts
	over            bool
}

// A cut says that a row is at least some number.
type cut struct {
	row      sparse.Vector[int64]
	least    int64
	norm     float64
	efficacy float64 // its distance from the relaxation's optimum
}

// addCuts adds a round of cuts to the root, whose relaxation has just been solved, and drops
// the cuts that no longer bind. It reports whether it has changed the program.
func (t *tree) addCuts() bool {
	c := &t.cutting
	if c.over || t.heuristic && mostRounds < 50 || t.least.IsInf() || t.model.columnBits > entryBits {
		c.over = true
		return false
	}
	c.stalled++
	if c.rounds == 0 {
		c.first, c.stalled, c.uncut = t.objective, 0, t.lp.Basis()
	} else if t.objective-c.last > integrality+(t.objective-c.first)/stallShare {
		c.stalled = 0
	}
	c.last = t.objective
	c.rounds++
	var cuts []cut
	if c.rounds <= mostRounds && c.stalled < stalledRounds {
		cuts = t.choose(t.separate())
	}
	c.over = len(cuts) == 0
	if c.over && c.rounds == 1 {
		return false
	}
	p, basis := t.withoutSlackCuts(t.restricted(), t.lp.Basis())
	limit, _ := t.floatCutoff()
	if math.IsInf(limit, 0) {
		limit = c.last
	}
	if c.over && c.last-c.first <= integrality+keepCuts*(limit-c.first) {
		all := t.model.n + t.firstCut
		p.Rows, p.Min, p.Max, basis = p.Rows[:t.firstCut], p.Min[:all], p.Max[:all], c.uncut
	}
	for _, cut := range cuts {
		row := make(sparse.Vector[num.Int], len(cut.row))
		for k, e := range cut.row {
			row[k] = sparse.Entry[num.Int]{At: e.At, Value: num.Of(e.Value)}
		}
		p.Rows, p.Min, p.Max = append(p.Rows, row), append(p.Min, num.Of(cut.least)), append(p.Max, num.Inf)
		basis = append(basis, floating.Basic)
	}
	t.load(p, basis)
	return true
}

// withoutSlackCuts drops the cuts that are basic from p, whose bounds it overwrites, and from a basis.
func (t *tree) withoutSlackCuts(p *simplex.Program, basis simplex.Basis) (*simplex.Program, simplex.Basis) {
	n := len(p.Cost)
	q := &simplex.Program{Cost: p.Cost, Rows: slices.Clone(p.Rows[:t.firstCut]), Min: p.Min[:n+t.firstCut], Max: p.Max[:n+t.firstCut]}
	kept := slices.Clone(basis[:n+t.firstCut])
	for j := len(kept); j < len(basis); j++ {
		if basis[j] != floating.Basic {
			q.Rows, q.Min, q.Max, kept = append(q.Rows, p.Rows[j-n]), append(q.Min, p.Min[j]), append(q.Max, p.Max[j]), append(kept, basis[j])
		}
	}
	return q, kept
}

// separate returns cuts from the rows of the tableau that are most fractional.
func (t *tree) separate() (cuts []cut) {
	fractions := slices.Clone(t.fractions)
	t.random.Shuffle(len(fractions), func(a, b int) { fractions[a], fractions[b] = fractions[b], fractions[a] })
	sums := make([]int64, len(t.model.lo))
	for _, f := range fractions[:min(len(fractions), triedRows)] {
		if denominator([]float64{f.part}, mostModulus) == 0 {
			continue
		}
		row := t.lp.InverseRow(f.j)
		y := make([]float64, len(row))
		for k, e := range row {
			y[k] = e.Value * t.model.scale[t.model.n+e.At] / t.model.scale[f.j]
		}
		t.meter.Spend(20 * len(y))
		modulus := denominator(y, mostModulus)
		if modulus < 2 {
			continue
		}
		var multipliers sparse.Vector[int64]
		for k, e := range row {
			if u := int64(math.RoundToEven(y[k]*float64(modulus))) % modulus; u != 0 {
				multipliers.Append(e.At, u)
			}
		}
		if c, ok := t.gomory(multipliers, modulus, sums); ok {
			cuts = append(cuts, c)
		}
	}
	return cuts
}

// gomory returns the cut for the given multipliers modulo k, if it cuts off the relaxation's
// optimum and its numbers are short. The sums are scratch, one for each variable and row.
func (t *tree) gomory(multipliers sparse.Vector[int64], k int64, g []int64) (c cut, ok bool) {
	d, n := t.domain, t.model.n
	t.meter.Spend(8 * len(g))
	clear(g)
	for _, u := range multipliers {
		t.meter.Spend(3 * len(d.rows[u.At]))
		g[n+u.At] = -u.Value
		for _, e := range d.rows[u.At] {
			g[e.At] += u.Value * e.Value
		}
	}
	type term struct {
		j            int
		sign, origin int64 // t = sign*(x - origin)
		residue      int64
	}
	var terms []term
	b := int64(0)
	for j, sum := range g {
		if sum == 0 || sum%k == 0 {
			continue
		}
		e, x := term{j: j, sign: 1, origin: d.lo[j]}, t.value(j)
		if float64(d.hi[j])-x < x-float64(d.lo[j]) {
			e.sign, e.origin = -1, d.hi[j]
		}
		if max(e.origin, -e.origin) >= 1<<nearBits {
			return c, false
		}
		e.residue, b = (e.sign*sum%k+k)%k, (b-sum%k*e.origin)%k
		if d.lo[j] < d.hi[j] {
			terms = append(terms, e)
		}
	}
	b = (b + k) % k
	t.meter.Spend(30 * len(terms))

	clear(g)
	least := num.Of(b * (k - b))
	for _, e := range terms {
		w := e.sign * min(e.residue*(k-b), (k-e.residue)*b)
		least = least.Add(num.Of(w * e.origin))
		if e.j < n {
			g[e.j] += w
			continue
		}
		t.meter.Spend(2 * len(d.rows[e.j-n]))
		for _, entry := range d.rows[e.j-n] {
			g[entry.At] += w * entry.Value
		}
	}
	return t.finishCut(g[:n], least)
}

// finishCut turns g.x >= least into a cut without fixed variables or a common divisor.
func (t *tree) finishCut(g []int64, least num.Int) (c cut, ok bool) {
	var divisor num.Int
	for j, a := range g {
		switch {
		case a == 0:
		case t.domain.lo[j] == t.domain.hi[j]:
			least = least.Sub(num.Of(a).Mul(num.Of(t.domain.lo[j])))
		default:
			c.row.Append(j, a)
			if !divisor.Eq(num.One) {
				divisor = num.GCD(divisor, num.Of(a))
			}
		}
	}
	t.meter.Spend(20 * len(c.row))
	divisor = num.Max(divisor, num.One)
	by, _ := divisor.Word()
	c.least, ok = least.CeilDiv(divisor).Word()
	violation := float64(c.least)
	for k := range c.row {
		e := &c.row[k]
		e.Value /= by
		ok = ok && max(e.Value, -e.Value) <= mostCutEntry
		c.norm += float64(e.Value) * float64(e.Value)
		violation -= float64(e.Value) * t.value(e.At)
	}
	c.norm = math.Sqrt(c.norm)
	c.efficacy = violation / c.norm
	return c, ok && c.efficacy > 1e-3
}

// choose returns the deepest cuts that are not nearly parallel to deeper ones.
func (t *tree) choose(cuts []cut) (chosen []cut) {
	slices.SortStableFunc(cuts, func(a, b cut) int { return cmp.Compare(b.efficacy, a.efficacy) })
	dense := make([]float64, t.model.n)
	room := int(cutDensity*float64(entries(t.program.Rows[:t.firstCut]))) + 1000
	for _, c := range cuts {
		if len(chosen) == cutsPerRound || room < 0 {
			break
		}
		clear(dense)
		for _, e := range c.row {
			dense[e.At] = float64(e.Value)
		}
		parallel := slices.ContainsFunc(chosen, func(other cut) bool {
			t.meter.Spend(len(other.row))
			product := 0.0
			for _, e := range other.row {
				product += dense[e.At] * float64(e.Value)
			}
			return product >= mostCosine*c.norm*other.norm
		})
		if !parallel {
			chosen, room = append(chosen, c), room-len(c.row)
		}
	}
	return chosen
}
