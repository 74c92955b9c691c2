package regular

import (
	"slices"

	"github.com/unimod/unimod/tu/internal/gf2"
)

// A chain is a 3-connected submatrix, the minor, that grows by at most three lines
// a step, after Truemper.
//
// Seen from the minor, an outside line is zero, or is the twin of one line of the
// minor (a copy of it, or a unit vector across it), or is new. A new line can
// join at once. If there is none, take a line with twins. With them it forms a cut
// of rank 1 against the rest of the minor. If the cut extends, the matrix is a
// 2-sum, and one term is split off. If not, a path leads from a twin through zero
// lines to a twin of another line. Pivots among the zero lines, which leave the
// minor alone, shorten it to two or three lines, and these join together.
//
// The ends of the path join first. Every prefix of the order is therefore a
// 3-connected matrix with at most two twins, in which a cut with three lines or
// more in each part has rank 2 or more.
type chain struct {
	a     *gf2.Matrix
	live  gf2.Part // all but the lines that were split off
	minor gf2.Part
	order []gf2.Line // the minor's lines as they joined
	cut   *cut
	todo  *pieces

	fringe gf2.Part // the outside lines that are not zero
	twins  []twin   // of the last sweep
}

// A twin is an outside line in series or in parallel with a line of the minor.
type twin struct{ line, of gf2.Line }

func newChain(a *gf2.Matrix, live gf2.Part, wheel []gf2.Line, todo *pieces) *chain {
	c := &chain{a: a, live: live, minor: a.Part(), fringe: a.Part(), cut: newCut(a, live), todo: todo}
	c.join(wheel...)
	return c
}

func (c *chain) join(lines ...gf2.Line) {
	for _, x := range lines {
		c.minor.Add(x)
		c.order = append(c.order, x)
		c.fringe.Remove(x)
		fringe := c.fringe.Across(x)
		fringe.Or(c.a.Ones(x))
		fringe.And(c.live.Across(x))
		fringe.AndNot(c.minor.Across(x))
	}
}

// grow extends the minor to at least size lines if it can, and reports whether it
// has run out of lines instead.
func (c *chain) grow(size int) (whole bool) {
	for len(c.order) < size {
		if !c.sweep(size) && !c.joinPath() {
			c.todo.add(c.a, c.live.Without(c.minor)) // the other term of a 1-sum
			c.live.Copy(c.minor)
			return true
		}
	}
	return false
}

// sweep lets new lines join, up to the given size, and reports whether any did.
// If none did, it has listed all twins.
func (c *chain) sweep(size int) bool {
	before := len(c.order)
	c.twins = c.twins[:0]
	for _, side := range gf2.Sides {
		// Sharing the room between the sides keeps a small minor squarish, and so
		// less likely to be graphic or cographic by accident.
		room := (size - before + 1) / 2
		for i := range c.fringe[side].All() {
			x := gf2.Line{Side: side, At: i}
			if of, ok := twinIn(c.a, c.minor, x); ok {
				c.twins = append(c.twins, twin{x, of})
				continue
			}
			c.join(x)
			room--
			if room == 0 {
				break
			}
		}
	}
	return len(c.order) > before
}

// joinPath splits off terms of 2-sums until a path can join, and reports whether
// one did. If not, no twin is left.
func (c *chain) joinPath() bool {
	for len(c.twins) > 0 {
		of := c.twins[0].of
		near := []gf2.Line{of}
		c.twins = slices.DeleteFunc(c.twins, func(t twin) bool {
			if t.of == of {
				near = append(near, t.line)
			}
			return t.of == of
		})
		far := c.minor.Clone()
		far.Remove(of)
		c.cut.start(near, far, 1)
		if !c.cut.extend() {
			c.join(c.shorten(c.cut.path())...)
			return true
		}
		term, _ := c.cut.terms()
		c.todo.add(c.a, term)
		for _, x := range c.cut.near[1:] {
			c.live.Remove(x)
			c.fringe.Remove(x)
		}
	}
	return false
}

// shorten pivots until the path has two or three lines, and returns them with the
// ends first.
func (c *chain) shorten(path []gf2.Line) []gf2.Line {
	first, rest := path[0], path[1:]
	for ; len(rest) > 2; rest = rest[2:] {
		c.a.Pivot(rest[0], rest[1])
	}
	slices.Reverse(rest)
	return append([]gf2.Line{first}, rest...)
}
