package configuration

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// penalty is the cost of an artificial column, where a brick costs about 1. Less may
	// leave a row unmet that could be met, and more costs precision.
	penalty = 1 << 10

	// rangeBits is the length of the right-hand sides that floating point takes as they
	// are. Longer ones are scaled down, and then a solution cannot be rounded.
	rangeBits = 20

	// roundWork is about the work of a round of pricing that its parts do not report.
	roundWork = 3000

	// epsilon is the error allowed in a multiplicity or a cost.
	epsilon = 1e-6
)

// A master is the configuration program over the columns found so far, in floating
// point. Artificial columns come first, and keep it feasible.
type master struct {
	*solver
	lp          *floating.Simplex
	artificials []int // the row of each
	known       map[string]bool
	barred      []bool // by column: it does not fit the node

	// The program is scaled down by these powers of 2.
	rowShift              []int
	costShift, countShift int

	plunging
	smoothed bool // the prices of the root are still drawn toward the certificate
	random   *rand.Rand
}

// newMaster starts with a cheapest brick of each type, which also shows how large the
// numbers are.
func newMaster(s *solver) *master {
	m := &master{solver: s, known: map[string]bool{}, smoothed: true, random: rand.New(rand.NewPCG(1, 2))}
	m.plungers = make([]*plunger, len(s.sets))
	var first []*column
	for k := range s.sets {
		worth, _ := s.objective(s.meter, prices{make([]num.Int, s.rows()), num.One}, k)
		most := s.pricer(s.root, k, worth).propose(num.NegInf, func(x vector, ray bool) {
			first = append(first, s.newColumn(s.meter, k, x, ray))
		})
		if most.Eq(num.NegInf) {
			s.best.Raise(num.Inf)
		}
	}
	m.chooseScales(first)

	rows := s.rows()
	m.lp = floating.New(s.meter, make([]sparse.Vector[float64], rows), 0)
	m.lp.Load(nil, make([]float64, rows), make([]float64, rows))
	for i := range s.links() {
		m.addArtificial(i, 1)
		if !s.covering[i] {
			m.addArtificial(i, -1)
		}
	}
	for _, c := range first {
		m.add(c)
	}
	if !s.fewest {
		m.crash()
	} else if s.proof != nil {
		m.fill()
	}
	return m
}

// crash starts the basis with a brick of each type, which saves a pivot for each.
func (m *master) crash() {
	sides := m.lp.Basis()
	counts := sides[len(sides)-len(m.sets):]
	for j, c := range m.columns {
		if !c.ray && counts[c.typ] == floating.Basic {
			sides[len(m.artificials)+j], counts[c.typ] = floating.Basic, floating.AtMin
		}
	}
	m.lp.SetBasis(sides)
}

func (m *master) addArtificial(row int, sign float64) {
	m.lp.AddColumn(sparse.Vector[float64]{{At: row, Value: sign}}, penalty, 0, math.Inf(1))
	m.artificials = append(m.artificials, row)
}

// plainBits is the length of the entries that need no scaling.
const plainBits = 4

// chooseScales brings the entries and the costs of typical columns near 1.
func (m *master) chooseScales(first []*column) {
	m.rowShift = make([]int, m.rows())
	size := 0 // the length of a coordinate
	for _, c := range first {
		for _, e := range c.image {
			m.rowShift[e.At] = max(m.rowShift[e.At], e.Value.BitLen()-plainBits)
		}
		for _, e := range c.point {
			size = max(size, e.Value.BitLen()-1)
		}
	}
	bricks := num.Sum(m.root.hi[m.links():])
	for i := range m.links() {
		if end := (num.Int{}).Clamp(m.root.lo[i], m.root.hi[i]); !bricks.IsInf() {
			m.rowShift[i] = max(m.rowShift[i], end.BitLen()-bricks.BitLen()-plainBits)
		}
	}
	for _, s := range m.sets {
		for _, col := range s.link.Cols {
			for _, e := range col {
				m.rowShift[e.At] = max(m.rowShift[e.At], num.Of(e.Value).BitLen()-plainBits)
			}
		}
		for _, cost := range s.cost {
			m.costShift = max(m.costShift, cost.BitLen()-1+size)
		}
	}
}

// mostExponent caps the master's numbers, so that their products cannot overflow.
const mostExponent = 100

// shifted returns v / 2^shift, with its exponent capped.
func shifted(v num.Int, shift int) float64 {
	if v.IsInf() {
		return math.Inf(v.Sign())
	}
	f, e := v.Frexp()
	return math.Ldexp(f, min(e-shift, mostExponent))
}

// add adds a column, and reports whether it is new.
func (m *master) add(c *column) bool {
	key := c.key()
	if m.known[key] {
		return false
	}
	m.meter.Spend(columnWork + 10*len(c.image))
	m.reserveColumns(len(m.columns), c)
	entries := make(sparse.Vector[float64], len(c.image))
	for k, e := range c.image {
		entries[k] = sparse.Entry[float64]{At: e.At, Value: shifted(e.Value, m.rowShift[e.At])}
	}
	m.lp.AddColumn(entries, shifted(c.cost, m.costShift), 0, math.Inf(1))
	m.known[key], m.columns, m.barred = true, append(m.columns, c), append(m.barred, false)
	return true
}

// moveTo makes the program that of a node.
func (m *master) moveTo(n *node) {
	m.countShift = 0
	for i, lo := range n.lo {
		m.countShift = max(m.countShift, (num.Int{}).Clamp(lo, n.hi[i]).BitLen()-m.rowShift[i]-rangeBits)
	}
	for i, lo := range n.lo {
		m.meter.Spend(20)
		shift := m.rowShift[i] + m.countShift
		m.lp.SetBounds(len(m.artificials)+len(m.columns)+i, shifted(lo, shift), shifted(m.ceiling(n, i), shift))
	}
	for j, c := range m.columns {
		m.meter.Spend(2 * len(c.image))
		if barred := !m.fits(n, c); barred != m.barred[j] {
			m.barred[j] = barred
			most := math.Inf(1)
			if barred {
				most = 0
			}
			m.lp.SetBounds(len(m.artificials)+j, 0, most)
		}
	}
}

// fits reports whether one copy of a column stays within what is left at a node.
func (p *problem) fits(n *node, c *column) bool {
	for _, e := range c.image {
		if e.At < n.links && p.monotone[e.At] && n.hi[e.At].Less(e.Value) {
			return false
		}
	}
	return n.needs(c.typ)
}

// resolves reports whether the last solution is precise enough to be rounded.
func (m *master) resolves() bool { return m.countShift == 0 }

// solve solves the program as it stands, and reports whether it has an optimum.
func (m *master) solve() bool {
	m.meter.Spend(roundWork)
	return m.lp.Solve(math.Inf(1), math.MaxInt64) == floating.Optimal
}

// feasible reports whether the solution does without the artificial columns.
func (m *master) feasible() bool {
	return !slices.ContainsFunc(m.lp.Values()[:len(m.artificials)], func(v float64) bool { return v > epsilon })
}

// estimate returns about what the node and its relaxation together cost, rounded up.
func (m *master) estimate(n *node) num.Int {
	const fractionBits, most = 20, 1 << 40 // together they fit a word
	cost := num.Of(int64(math.Ldexp(max(min(m.lp.Objective()-epsilon, most), -most), fractionBits)))
	return m.roundUp(n.cost.Add(cost.Lsh(m.costShift + m.countShift).CeilDiv(num.One.Lsh(fractionBits))))
}
