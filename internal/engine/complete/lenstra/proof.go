package lenstra

// A certificate has no rule for lattices. It only splits a node where an integer form is at most
// some integer, and where it is more. So a search that is logged branches on such forms alone.

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/proof"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/lattice"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// RunLogged is Run that justifies its steps in a log of the program, unless that is nil.
func (s *Search) RunLogged(log *proof.Log) {
	s.log = log
	s.Run()
}

// logBranch logs that near has variable v end at nearest, and that far has the values beyond, on the side of the sign.
func logBranch(near, far *node, v int, nearest num.Int, sign int) {
	near.log.Assume(v, sign > 0, nearest)
	far.log.Assume(v, sign < 0, nearest.Add(num.Of(sign)))
}

// wholeForm returns an integer form in the shared variables that is 1 at inner vector i, and 0 at the
// other inner ones. There is one, since they generate all integer points of the space that they span.
func (f *frame) wholeForm(i int) []num.Int {
	var inner []lattice.Vector
	for _, v := range f.vectors[len(f.own):] {
		inner = append(inner, sparse.Nonzeros(v))
	}
	unit := make([]num.Int, len(inner))
	unit[i-len(f.own)] = num.One
	form, _, _ := lattice.Solve(f.meter, len(f.shared), inner, unit)
	return form.Dense(len(f.shared))
}

// logNoLattice returns the nodes that take the place of n, whose equations have the real solution x and no
// integer one. Unless it is logged, there are none. Otherwise some integer form is constant on those
// equations, at a fraction (Kronecker's theorem), and a branch on it leaves two nodes without a real point.
func (s *Search) logNoLattice(n *node, x frac.Vector) []*node {
	if n.log == nil || n.log.Closed() {
		return nil
	}
	order := s.unknowns(n)
	rows, _ := s.equations(n, order)
	_, kernel, _ := lattice.Solve(s.meter, len(order), rows, make([]num.Int, len(rows)))
	_, constant, _ := lattice.Solve(s.meter, len(order), kernel, make([]num.Int, len(kernel)))
	slices.SortStableFunc(constant, func(a, b lattice.Vector) int { return len(a) - len(b) })
	sum := frac.Summer{Meter: s.meter}
	for _, form := range constant {
		for k, e := range form {
			form[k].At = order[e.At]
		}
		if floor, rest := sum.Dot(form, x.Num).DivMod(x.Den); !rest.IsZero() {
			v := s.variable(n, &direction{form, num.One})
			up := n.clone()
			n.hi[v], up.lo[v] = floor, floor.Add(num.One)
			logBranch(n, up, v, floor, 1)
			return []*node{up, n}
		}
	}
	return nil
}
