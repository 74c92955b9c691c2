package mip

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/heap"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// stepWork is what a node is charged beyond what it reports, so that every loop does work.
	stepWork = 100
	// reportWork, and as much for each variable as snapshotWork, lie between two reports of progress and two snapshots.
	reportWork, snapshotWork = 1 << 18, 200

	// basisBytes is the memory for the bases of open nodes. Nodes beyond it start from
	// whatever basis is at hand.
	basisBytes = 1 << 25
	nodeBytes  = 256

	// The search restarts once one variable in restartShare is fixed at the root, if it has
	// visited at most youngTree nodes, and once one in two is otherwise. A restart makes
	// nodes cheaper, and loses the tree.
	restartShare = 5
	youngTree    = 200
	// leastPresolved is the number of variables below which presolving again costs more than it saves.
	leastPresolved = 60
)

// A node is the part of its parent's domain where some more bounds hold.
type node struct {
	parent *node
	bounds []bound
	depth  int
	serial int

	bound       num.Int       // no solution in it costs less
	basis       simplex.Basis // to start from, or nil
	observation               // of its branch
}

// A tree is a search by branch and cut. It plunges from a node to a leaf, and then goes on
// from the open node with the least bound.
type tree struct {
	meter   *halt.Meter
	program *simplex.Program // with the cuts
	best    *incumbent
	random  *rand.Rand
	settings

	model  *model
	domain *domain
	relaxed

	root, current *node
	path          []*node // from the root to the node that the domain is of
	marks         []int   // by step of the path: the length of the trail before it
	open          heap.Heap[*node]
	stored        int     // the bytes of their bases
	abandoned     num.Int // the least bound of a node whose numbers were out of reach

	rootProof   certificate
	rootBasis   simplex.Basis
	cornerBasis simplex.Basis // the first of the root, if it seems to have a large determinant
	fixedFor    num.Int       // the cutoff for which rootProof has last fixed variables

	cutting
	snapshot *snapshot // nil until the root's relaxation is solved

	crew    []*tree // see crew.go
	hireAt  int64
	worker  bool     // this tree is one of a crew
	lessons []lesson // of its shift

	nodes, created   int
	began, trialWork int64 // the meter's first reading, and the work of trials
	reportAt         int64

	bounded, unbounded bool // the relaxation is known to be
	shrunken           bool // a restart would pay
	exhausted          bool // no node is open, though some may be abandoned
}

func newTree(m *halt.Meter, p *simplex.Program, parallel []sparse.Vector[int], best *incumbent, s settings) *tree {
	t := &tree{meter: m, best: best, settings: s, root: &node{bound: num.NegInf}, abandoned: num.Inf, fixedFor: num.Inf, began: m.Spent(), hireAt: crewWork}
	t.histories = slices.Clone(s.histories)
	t.random = rand.New(rand.NewPCG(uint64(len(p.Min)), uint64(len(p.Rows))))
	t.open.Less = func(a, b *node) bool { return a.bound.Less(b.bound) || a.bound.Eq(b.bound) && a.serial > b.serial }
	t.current, t.path, t.firstCut = t.root, []*node{t.root}, len(p.Rows)
	t.load(p, s.start)
	t.domain.orders = newOrders(t.model, parallel)
	return t
}

// load makes p the program of a tree that is still at its root.
func (t *tree) load(p *simplex.Program, start simplex.Basis) {
	var orders orders
	if t.domain != nil {
		orders = t.domain.orders
	}
	t.program, t.model = p, newModel(t.meter, p)
	t.domain, t.lp = newDomain(t.meter, t.model, orders), t.model.relaxation(t.meter)
	t.proof.reduced, t.rootProof, t.rootBasis = make([]int64, len(p.Min)), certificate{}, nil
	if start != nil {
		t.lp.SetBasis(start)
	}
}

// search runs until the incumbent is done, or the tree is unbounded, shrunken or exhausted.
func (t *tree) search() {
	for t.report(); !t.best.Done() && !t.unbounded && !t.shrunken && !t.exhausted; t.raise() {
		t.hire()
		t.step()
	}
	t.report()
}

func (t *tree) step() {
	t.meter.Spend(stepWork)
	busy, _ := t.plunging()
	switch {
	case t.current != nil:
		t.visit()
	case t.open.Len() == 0 && !busy:
		t.exhausted = true
	case t.best.Cost.Less(t.fixedFor) && t.rootProof.reduced != nil:
		t.fixAtRoot()
	case t.crew != nil:
		t.shift()
	default:
		t.enter(t.pop())
	}
}

func (t *tree) work() int64 { return t.meter.Spent() - t.began }

func (t *tree) report() {
	t.reportAt = t.work() + reportWork + snapshotWork*int64(t.model.n)
	if t.progress != nil {
		t.progress(t.pastNodes+t.nodes, 0)
	}
}

// raise records the least bound of any node that is not closed.
func (t *tree) raise() {
	_, least := t.plunging()
	least = num.Min(least, t.abandoned)
	if t.open.Len() > 0 {
		least = num.Min(least, t.open.Min().bound)
	}
	if t.current != nil {
		least = num.Min(least, t.current.bound)
	}
	t.best.Raise(least)
}

// visit solves the relaxation of the current node, and then closes, cuts or divides it.
func (t *tree) visit() {
	n := t.current
	outcome := t.relax(math.MaxInt64)
	t.nodes++
	if outcome == doubtful || outcome == fractional && n == t.root && t.bound.IsInf() {
		outcome = t.relaxExactly()
	}
	t.bounded = !t.unbounded
	t.learn(&n.observation, outcome)
	if !t.staysOpen(n, outcome) {
		if outcome == doubtful {
			t.abandoned = num.Min(t.abandoned, n.bound)
		}
		t.current = nil
		return
	}
	if n == t.root {
		t.keepRoot()
	}
	if t.work() >= t.reportAt {
		t.publish(false)
		t.report()
	}
	if len(t.fractions) > 0 && !t.shrunken && (n != t.root || !t.addCuts()) {
		t.branch(n)
	}
}

// staysOpen draws the consequences of the relaxation of n, and reports whether n is yet to be divided.
// It may have no fractions then, if propagation has cut off the relaxation's optimum.
func (t *tree) staysOpen(n *node, o outcome) bool {
	n.bound = num.Max(n.bound, t.bound)
	if o != fractional || !n.bound.Less(t.best.Cost) || !t.proof.fix(t.domain, t.least, t.best.Cost) {
		return false
	}
	t.fractions = slices.DeleteFunc(t.fractions, func(f fraction) bool { return !t.divides(f) })
	return true
}

// keepRoot remembers the root's relaxation.
func (t *tree) keepRoot() {
	t.rootBasis = t.lp.Basis()
	if t.nodes == 1 && !t.heuristic && !t.model.partial && denominator(t.lp.Values()[:t.model.n], smallOrder) == 0 {
		t.cornerBasis = t.rootBasis
	}
	if !t.least.IsInf() {
		t.rootProof, t.fixedFor = certificate{t.proof.scale, slices.Clone(t.proof.reduced)}, t.best.Cost
	}
	t.shrunken = t.restartPays()
	t.publish(true)
	t.raise()
}

// child returns a new node below n.
func (t *tree) child(n *node, bounds ...bound) *node {
	t.created++
	return &node{parent: n, bounds: bounds, depth: n.depth + 1, serial: t.created, bound: n.bound}
}

// postpone adds n to the open nodes.
func (t *tree) postpone(n *node, basis simplex.Basis) {
	if t.stored < basisBytes {
		n.basis, t.stored = basis, t.stored+len(basis)
	}
	t.open.Push(n)
	const fewNodes = 1 << 14 // take too little memory to ask for
	if count := t.open.Len(); count >= fewNodes && count == cap(t.open.Items) {
		t.meter.Reserve("the open nodes", count, nodeBytes)
	}
}

// pop takes out the open node with the least bound.
func (t *tree) pop() *node {
	n := t.open.Pop()
	t.stored -= len(n.basis)
	return n
}

// fixAtRoot draws the consequences of a new cutoff for the whole tree.
func (t *tree) fixAtRoot() {
	t.fixedFor = t.best.Cost
	t.retreat(t.root)
	if !t.rootProof.fix(t.domain, t.rootProof.least(t.domain), t.best.Cost) {
		t.open.Items, t.crew, t.abandoned = nil, nil, num.Inf
		return
	}
	t.shrunken = !t.worker && t.restartPays()
}

// enter makes n the current node, unless propagation closes it.
func (t *tree) enter(n *node) {
	t.current = nil
	if n.bound.Less(t.best.Cost) && t.walk(n) {
		t.current, n.inferences = n, len(t.domain.trail)-t.marks[n.depth-1]
		if n.basis != nil {
			t.lp.SetBasis(n.basis)
		}
	} else {
		t.learn(&n.observation, closed)
	}
	n.basis = nil
}

// walk makes the domain that of n, and reports whether it may hold a solution.
func (t *tree) walk(n *node) bool {
	if n.depth < len(t.path) && t.path[n.depth] == n {
		t.retreat(n)
		return true
	}
	if !t.walk(n.parent) {
		return false
	}
	mark := len(t.domain.trail)
	if !t.domain.impose(n.bounds...) {
		t.domain.undo(mark)
		return false
	}
	t.path, t.marks = append(t.path, n), append(t.marks, mark)
	return true
}

// retreat shortens the path so that it ends at n.
func (t *tree) retreat(n *node) {
	if n.depth+1 < len(t.path) {
		t.domain.undo(t.marks[n.depth])
		t.path, t.marks = t.path[:n.depth+1], t.marks[:n.depth]
	}
}

// restartPays reports whether enough variables are fixed in the domain, which must be the root's.
func (t *tree) restartPays() bool {
	n, fixed := t.model.n, 0
	for j := range n {
		if t.domain.lo[j] == t.domain.hi[j] {
			fixed++
		}
	}
	return t.domain.logger == nil && n >= leastPresolved && (2*fixed >= n || restartShare*fixed >= n && t.created <= youngTree)
}

// restart returns what is left of the root, and the settings for its search.
func (t *tree) restart() (*simplex.Program, settings) {
	p, start := withoutSlackCuts(t.restricted(), t.rootBasis, t.firstCut)
	if all := len(p.Cost) + t.firstCut; t.domain.orders != nil && t.uncut != nil { // cuts would hide that columns are parallel
		p.Rows, p.Min, p.Max, start = p.Rows[:t.firstCut], p.Min[:all], p.Max[:all], t.uncut
	}
	s := t.settings
	s.start, s.pastNodes = start, s.pastNodes+t.nodes
	return p, s
}
