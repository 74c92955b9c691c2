package regular

import "github.com/unimod/unimod/tu/internal/gf2"

// A matrix is graphic if its rows are the edges of a tree in which each column is
// a path. It is then the pattern of a network matrix. The test is Tutte's
// ("An algorithm for determining whether a given binary matroid is graphic", 1960).
//
// Remove a row, and the columns that have a one in it. The connected components
// of the rest are its bridges. In a tree, each would lie wholly on one side of the
// removed edge, so an edge with a single bridge ends in a leaf. Otherwise the
// matrix is graphic exactly when
//
//   - each bridge is graphic together with the row and the removed columns, and
//   - the bridges can be dealt to two sides so that none on one side overlap.
//
// In each of those smaller matrices the row ends in a leaf, so no row is removed
// twice. When all rows end in leaves the tree is a star, and no path has more
// than two edges. The whole test reads O(m(m+n)) lines.

// graphic reports whether the submatrix p is graphic, with the lines of the given
// side as the tree. It must have no series-parallel reduction.
func graphic(a *gf2.Matrix, p gf2.Part, tree gf2.Side) bool {
	if edges, paths := p[tree].Count(), p[tree.Other()].Count(); 2*(edges+paths) < 3*(edges+1) {
		return false // some node would have a degree below 3
	}
	t := tutte{a: a, edge: tree, path: tree.Other(), untried: p[tree].Clone(), unseen: a.Part()}
	return t.graphic(p)
}

type tutte struct {
	a          *gf2.Matrix
	edge, path gf2.Side
	untried    gf2.Set // the edges not yet known to end in a leaf
	unseen     gf2.Part
	queue      []gf2.Line
}

// A bridge is a component, with the removed paths that enter it.
type bridge struct {
	lines    gf2.Part
	entering gf2.Set
}

func (t *tutte) graphic(p gf2.Part) bool {
	for !t.isStar(p) {
		e, ok := t.busiest(p)
		if !ok {
			return false
		}
		t.untried.Remove(e.At)
		bridges := t.bridges(p, e)
		if bridges == nil {
			continue
		}
		if !t.twoSided(bridges) {
			return false
		}
		for _, b := range bridges {
			b.lines.Add(e)
			b.lines[t.path].Or(b.entering)
			if !t.graphic(b.lines) {
				return false
			}
		}
		break
	}
	return true
}

func (t *tutte) isStar(p gf2.Part) bool {
	for j := range p[t.path].All() {
		if t.a.Ones(gf2.Line{Side: t.path, At: j}).CountIn(p[t.edge]) > 2 {
			return false
		}
	}
	return true
}

// busiest returns the untried edge on the most paths, which is likely to be near
// the middle of the tree.
func (t *tutte) busiest(p gf2.Part) (best gf2.Line, ok bool) {
	most := -1
	for i := range p[t.edge].In(t.untried) {
		e := gf2.Line{Side: t.edge, At: i}
		if n := t.a.Ones(e).CountIn(p[t.path]); n > most {
			best, most = e, n
		}
	}
	return best, most >= 0
}

// bridges returns the bridges of e in p, or nil if there is only one.
func (t *tutte) bridges(p gf2.Part, e gf2.Line) (found []bridge) {
	t.unseen.Copy(p)
	t.unseen.Remove(e)
	t.unseen[t.path].AndNot(t.a.Ones(e))
	for left := t.unseen[t.edge].Count(); left > 0; {
		root := gf2.Line{Side: t.edge, At: t.unseen[t.edge].First()}
		t.unseen.Remove(root)
		t.queue = append(t.queue[:0], root)
		left--
		for head := 0; head < len(t.queue); head++ {
			if left == 0 && found == nil {
				return nil
			}
			x := t.queue[head]
			for i := range t.a.Ones(x).In(t.unseen.Across(x)) {
				t.unseen.Remove(x.Cross(i))
				t.queue = append(t.queue, x.Cross(i))
				if x.Side == t.path {
					left--
				}
			}
		}
		b := bridge{t.a.Part(t.queue...), gf2.NewSet(t.a.Len(t.path))}
		for i := range b.lines[t.edge].All() {
			b.entering.Or(t.a.Ones(gf2.Line{Side: t.edge, At: i}))
		}
		b.entering.And(t.a.Ones(e))
		b.entering.And(p[t.path])
		found = append(found, b)
	}
	return found
}

// twoSided reports whether the graph of overlaps is bipartite.
func (t *tutte) twoSided(bridges []bridge) bool {
	side := make([]int8, len(bridges))
	var stack []int
	for root := range bridges {
		if side[root] != 0 {
			continue
		}
		side[root] = 1
		stack = append(stack, root)
		for len(stack) > 0 {
			k := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for l := range bridges {
				if l == k || side[l] == -side[k] || !t.separates(bridges[k], bridges[l]) || !t.separates(bridges[l], bridges[k]) {
					continue
				}
				if side[l] != 0 {
					return false
				}
				side[l] = -side[k]
				stack = append(stack, l)
			}
		}
	}
	return true
}

// separates reports whether the paths that enter c take different routes through b,
// so that c cannot hang from one node of b. Two bridges overlap if each separates the
// other.
func (t *tutte) separates(b, c bridge) bool {
	for i := range b.lines[t.edge].All() {
		if on := t.a.Ones(gf2.Line{Side: t.edge, At: i}); on.Meets(c.entering) && !on.EqualIn(c.entering, c.entering) {
			return true
		}
	}
	return false
}
