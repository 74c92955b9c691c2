package multiway

import (
	"slices"
	"strings"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// An axisSet has a bit for each axis of a table that has several levels. The limit on
// cells allows 30 such axes.
type axisSet uint32

func (s axisSet) contains(t axisSet) bool { return s&t == t }

// A side is an axis and its bit, which is 0 if it has a single level.
type side struct {
	*Axis
	bit axisSet
}

// A grid numbers the combinations of levels of some axes, the last varying fastest.
// These are its entries. Axes with a single level change nothing, and are left out.
type grid struct {
	sides []side
	set   axisSet
	size  int
}

func gridOf(sides []side) grid {
	g := grid{size: 1}
	for _, s := range sides {
		if s.bit != 0 {
			g.sides, g.set, g.size = append(g.sides, s), g.set|s.bit, g.size*len(s.Levels)
		}
	}
	return g
}

// only returns the grid of those axes of g that are in the set.
func (g grid) only(set axisSet) grid {
	return gridOf(slices.DeleteFunc(slices.Clone(g.sides), func(s side) bool { return s.bit&set == 0 }))
}

// stride returns how far apart two entries are that differ by one level of s, and 0 if g
// lacks that axis.
func (g grid) stride(s side) int {
	stride := 1
	for _, own := range slices.Backward(g.sides) {
		if own.bit == s.bit {
			return stride
		}
		stride *= len(own.Levels)
	}
	return 0
}

// index returns, for each entry of g, the entry of to that has the same levels on the
// axes of both, and the first level on any other.
func (g grid) index(m *halt.Meter, to grid) []int {
	index := make([]int, 1, g.size)
	for _, s := range slices.Backward(g.sides) {
		block, stride := index, to.stride(s)
		for level := 1; level < len(s.Levels); level++ {
			for _, e := range block {
				m.Spend(1)
				index = append(index, e+level*stride)
			}
		}
	}
	return index
}

// halves returns the indexes of the slow axes of g and of the fast ones, which stand in for
// its long index: entry i*len(fast) + j goes to slow[i] + fast[j].
func (g grid) halves(m *halt.Meter, to grid) (slow, fast []int) {
	cut := len(g.sides)
	for size := 1; size < g.size/size; size *= len(g.sides[cut].Levels) {
		cut--
	}
	return gridOf(g.sides[:cut]).index(m, to), gridOf(g.sides[cut:]).index(m, to)
}

// zeros returns a 0 for each entry.
func (g grid) zeros(m *halt.Meter) []num.Int {
	m.Reserve("the table", g.size, 16)
	return make([]num.Int, g.size)
}

// sum adds up v, which has a value for each entry of g, over the axes that to lacks.
func (g grid) sum(m *halt.Meter, v []num.Int, to grid) []num.Int {
	sums := to.zeros(m)
	slow, fast := g.halves(m, to)
	for i, first := range slow {
		m.Spend(len(fast))
		for j, x := range v[i*len(fast):][:len(fast)] {
			if !x.IsZero() {
				sum := &sums[first+fast[j]]
				put(m, sum, sum.Add(x))
			}
		}
	}
	return sums
}

// put sets *p to v. It meters v only if that is long, so the loop around it must count its steps.
func put(m *halt.Meter, p *num.Int, v num.Int) {
	if _, short := v.Word(); short {
		num.Put(p, v)
	} else {
		*p = m.Made(v)
	}
}

// label returns the words for an entry, such as "zone E02, sex f".
func (g grid) label(entry int) string {
	if len(g.sides) == 0 {
		return "the table"
	}
	words := make([]string, len(g.sides))
	for i, s := range g.sides {
		words[i] = s.Name + " " + s.Levels[entry/g.stride(s)%len(s.Levels)]
	}
	return strings.Join(words, ", ")
}

// A frame is the grid of a table's cells, with the names of its axes.
type frame struct {
	grid
	axes   []Axis
	byName map[string]side
}

// newFrame stops m unless the axes are well formed and within the limit on cells.
func newFrame(m *halt.Meter, axes []Axis) *frame {
	lengths := make([]int, len(axes))
	for i, a := range axes {
		if len(a.Levels) == 0 {
			m.Stop(fault.Invalid("Axes[%d], %s, has no levels", i, text.Quote(a.Name)))
		}
		lengths[i] = len(a.Levels)
	}
	m.Stop(limit.Size("the table", lengths...))

	f := &frame{axes: axes, byName: make(map[string]side, len(axes))}
	sides, next := make([]side, len(axes)), axisSet(1)
	for i := range axes {
		a := &axes[i]
		if _, taken := f.byName[a.Name]; taken {
			m.Stop(fault.Invalid("Axes[%d] is the second axis named %s", i, text.Quote(a.Name)))
		}
		if len(a.positions(m)) > 1 {
			sides[i].bit, next = next, next<<1
		}
		sides[i].Axis = a
		f.byName[a.Name] = sides[i]
	}
	f.grid = gridOf(sides)
	return f
}

// positions returns where each level stands, and stops m if one is repeated.
func (a *Axis) positions(m *halt.Meter) map[string]int {
	const lookupWork = 32
	m.Reserve("an axis", len(a.Levels), 64)
	at := make(map[string]int, len(a.Levels))
	for i, level := range a.Levels {
		m.Spend(lookupWork + len(level))
		at[level] = i
		if len(at) <= i {
			m.Stop(fault.Invalid("the axis %s has the level %s twice", text.Quote(a.Name), text.Quote(level)))
		}
	}
	return at
}

// by returns the grid of the named axes, which a caller gave in the named field.
func (f *frame) by(m *halt.Meter, field string, names []string) grid {
	sides := make([]side, len(names))
	for i, name := range names {
		m.Spend(1 + i)
		s, known := f.byName[name]
		if !known {
			m.Stop(fault.Invalid("%s names %s, but %s", field, text.Quote(name), theAxes(f.axes)))
		}
		if slices.Contains(sides[:i], s) {
			m.Stop(fault.Invalid("%s names %s twice", field, text.Quote(name)))
		}
		sides[i] = s
	}
	return gridOf(sides)
}

// theAxes returns a clause that lists the names of some axes.
func theAxes(axes []Axis) string {
	switch len(axes) {
	case 0:
		return "the table has no axes"
	case 1:
		return "the only axis is " + text.Quote(axes[0].Name)
	}
	return "the axes are " + list(axes, func(a Axis) string { return text.Quote(a.Name) })
}

// list returns "a, b and c" for some items.
func list[T any](items []T, name func(T) string) string {
	if len(items) == 0 {
		return "none"
	}
	return text.List(items, name)
}
