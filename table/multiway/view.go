package multiway

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/text"
)

// lookupWork is what it takes to find a short key in a map.
const lookupWork = 32

// A partition sorts the levels of an axis into classes, which are numbered in the order in
// which they first appear. Without of and first, each level is a class of its own.
type partition struct {
	axis, size int
	of         []int // the class of each level
	first      []int // the first level of each class
}

// partitionBy returns the partition of so many levels in which those with equal keys share a class.
func partitionBy[Key comparable](m *halt.Meter, axis, levels int, key func(level int) Key) partition {
	m.Reserve("a grouping", levels, 64)
	p, classes := partition{axis: axis, of: make([]int, levels)}, map[Key]int{}
	for level := range p.of {
		m.Spend(lookupWork)
		k := key(level)
		class, seen := classes[k]
		if !seen {
			class, classes[k] = len(p.first), len(p.first)
			p.first = append(p.first, level)
		}
		p.of[level] = class
	}
	p.size = len(p.first)
	return p
}

func (p *partition) class(level int) int {
	if p.of == nil {
		return level
	}
	return p.of[level]
}

// member returns the first level of a class.
func (p *partition) member(class int) int {
	if p.of == nil {
		return class
	}
	return p.first[class]
}

// isDiscrete reports whether each level is a class of its own.
func (p *partition) isDiscrete() bool { return p.of == nil || p.size == len(p.of) }

// straddler returns a level that q parts from the first of its class in p. It returns -1 if there
// is none, so that p refines q.
func (p *partition) straddler(m *halt.Meter, q *partition) int {
	for level, class := range p.of {
		m.Spend(2)
		if q.class(level) != q.class(p.first[class]) {
			return level
		}
	}
	return -1
}

// A view is an axis or one of its groupings: a partition with a name, and a label for each class.
type view struct {
	*Axis // its Name and Levels
	partition
	id     int     // its place in the frame
	family []*view // the axis, and then all its groupings
}

func (v *view) isAxis() bool { return v.of == nil }

// labelOf returns the label that a level of the axis has in v.
func (v *view) labelOf(level int) string { return v.Levels[v.class(level)] }

// role returns the words for what v is.
func (v *view) role() string {
	if v.isAxis() {
		return "an axis"
	}
	return "a grouping of " + text.Quote(v.family[0].Name)
}

func byID(a, b *view) int { return a.id - b.id }

// A viewSet is views with several levels, in the order of their ids. The set of a grid has every
// view in which each entry has one level: with the zone, also its tract. So one grid refines
// another just if its set contains the other's.
type viewSet []*view

func (s viewSet) has(v *view) bool {
	_, found := slices.BinarySearchFunc(s, v, byID)
	return found
}

func (s viewSet) contains(t viewSet) bool {
	return len(t) <= len(s) && !slices.ContainsFunc(t, func(v *view) bool { return !s.has(v) })
}

// where returns the views of s that pass a test.
func (s viewSet) where(test func(*view) bool) viewSet {
	return slices.DeleteFunc(slices.Clone(s), func(v *view) bool { return !test(v) })
}

// touches reports whether s has a view of the axis that v has.
func (s viewSet) touches(v *view) bool {
	return slices.ContainsFunc(s, func(own *view) bool { return own.axis == v.axis })
}

func pickLabels(labels []string, places []int) []string {
	picked := make([]string, len(places))
	for i, place := range places {
		picked[i] = labels[place]
	}
	return picked
}
