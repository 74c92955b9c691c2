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
	"math"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// Larger moduli and entries give more cuts, which are denser and harder on floating point.
	mostModulus, mostCutEntry = 256, 1000
	// leastEfficacy is the depth below which a cut is not worth its row.
	leastEfficacy = 1e-3
)

// A cut says that a row is at least some number.
type cut struct {
	row      sparse.Vector[int64]
	least    int64
	norm     float64
	efficacy float64 // its distance from the relaxation's optimum
}

// separate returns cuts from the tableau's rows for some fractions, taken at random.
func (t *tree) separate(tries int) (cuts []cut) {
	fractions := slices.Clone(t.fractions)
	t.random.Shuffle(len(fractions), func(a, b int) { fractions[a], fractions[b] = fractions[b], fractions[a] })
	sums := make([]int64, len(t.model.lo))
	for _, f := range fractions[:min(len(fractions), tries)] {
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
		c, ok := t.gomory(multipliers, modulus, sums)
		if ok {
			cuts = append(cuts, c)
		}
	}
	return cuts
}

// gomory returns the cut for the given multipliers modulo k, if it cuts off the relaxation's
// optimum and its numbers are short. It overwrites g, which has an entry for each variable and row.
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
	return c, ok && c.efficacy > leastEfficacy
}
