package branch

import (
	"context"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/relax"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/num"
)

// round handles a node of the careful tree whose relaxation has a fractional
// solution, which keeps a margin from the bounds of every wide position.
//
// Rounded brick by brick, that solution misses Total by a short vector, the rest.
// Any integer solution of the node makes up the rest by circuits that avoid the
// fixed positions, so if the rest is not in their lattice the node is closed. If
// it is in the lattice of the circuits that use wide positions only, a short
// combination of those gives a solution, or shows the margin too small. Otherwise
// some narrow position matters, and the tree branches on it.
func (t *tree) round(ctx context.Context) (closed bool, err error) {
	x, err := t.lp.Round(ctx, t.shape, t.p)
	if err != nil {
		return false, err
	}
	m := mender{tree: t, rest: t.p.Residual(x), lattice: lattice.New(t.p.Dim())}
	matters, err := m.gather(ctx)
	if err != nil || !m.reached {
		return true, err
	}
	if pick, ok := t.pick(); ok {
		t.branchAround(pick)
		return false, nil
	}
	if matters >= 0 {
		top := x[matters].Eq(t.spans[matters].hi)
		last := x[matters]
		if top {
			last = last.Sub(num.One)
		}
		t.branch(matters, last, top, move{})
		return false, nil
	}

	if err := m.mend(ctx, x); err != nil {
		return false, err
	}
	var over num.Int
	for at, s := range t.spans {
		over = num.Max(over, num.Max(s.lo.Sub(x[at]), x[at].Sub(s.hi)))
	}
	if over.Sign() > 0 {
		t.setMargin(t.margin.Add(num.Max(t.margin, over)))
		return false, nil
	}
	// The cutoff falls to within a few margins of the relaxation's value.
	t.offer(x)
	return !t.costly || !t.tighten(relax.Optimal, true), nil
}

// A mender gathers circuits until their lattice holds the rest.
type mender struct {
	*tree
	rest     []num.Int
	lattice  *lattice.Lattice
	circuits []placed // the generators of the lattice
	reached  bool
}

type placed struct {
	brick   int
	circuit []num.Int
}

// The kinds of position, in the order in which a mender turns to them.
const (
	wideKind = iota
	narrowKind
	fixedKind
)

func (t *tree) kind(at int) int {
	switch {
	case t.wide(at):
		return wideKind
	case t.spans[at].lo.Eq(t.spans[at].hi):
		return fixedKind
	}
	return narrowKind
}

// gather adds the wide circuits and then the narrow ones, until it reaches the
// rest. It returns the narrow position whose circuit did so, or -1 if none had to.
func (m *mender) gather(ctx context.Context) (matters int, err error) {
	kernel, err := m.shape.Kernel(ctx)
	if err != nil {
		return 0, err
	}
	m.reached = num.AllZero(m.rest)
	tableau, d := kernel.Clone(), m.p.Dim()
	spare := min(len(tableau.Free), 12) // circuits that add nothing but shorter combinations
	for _, kind := range []int{wideKind, narrowKind} {
		for k := 0; k < len(m.p.Bricks) && !(m.reached && (spare == 0 || kind != wideKind)); k++ {
			m.favour(&tableau, k)
			for c, j := range tableau.Free {
				if m.kind(m.position(k, int(j))) != kind {
					continue
				}
				if err := ctx.Err(); err != nil {
					return 0, err
				}
				m.extra += d * len(tableau.Free) / 4
				circuit := make([]num.Int, d)
				tableau.Move(circuit, c, num.One)
				if m.lattice.Contains(circuit) {
					if spare == 0 || !m.reached {
						continue
					}
					spare--
				}
				m.lattice.Add(circuit)
				m.circuits = append(m.circuits, placed{k, circuit})
				if m.reached = m.reached || m.lattice.Contains(m.rest); m.reached && kind == narrowKind {
					return m.position(k, int(j)), nil
				}
			}
		}
	}
	return -1, nil
}

// favour pivots until no circuit of brick k holds a position of a later kind
// than its free one. The circuits of the first one or two kinds then generate
// all of the kernel that lies on positions of those kinds.
func (m *mender) favour(t *brick.Tableau, k int) {
	for c := range t.Free {
		worst, row := m.kind(m.position(k, int(t.Free[c]))), -1
		for i := range t.Entries(c) {
			if kind := m.kind(m.position(k, int(t.Basic[i]))); kind > worst {
				worst, row = kind, i
			}
		}
		if row >= 0 {
			t.Pivot(row, c)
		}
	}
	m.extra += 4 * len(t.Free)
}

// mend adds to x a short combination of the circuits that makes up the rest.
func (m *mender) mend(ctx context.Context, x []num.Int) error {
	times, err := m.lattice.Combine(ctx, m.rest)
	for g, c := range m.circuits {
		num.AddMul(m.p.Point(x, c.brick), times[g], c.circuit)
	}
	return err
}
