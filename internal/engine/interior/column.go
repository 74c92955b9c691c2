package interior

import "github.com/unimod/unimod/internal/sparse"

// A line is a sparse vector that keeps its first two entries at hand, since a column
// of a graph has no others. One that lacks them has zeros at position 0.
type line struct {
	i, j int32
	a, b float64
	more sparse.Vector[float64]
}

// A column is one of A and of Link, times 1 or -1.
type column struct {
	own, link               line
	ownEntries, linkEntries sparse.Vector[float64]
}

func newColumn(own, link sparse.Vector[int], sign int) column {
	c := column{ownEntries: floats(own, sign), linkEntries: floats(link, sign)}
	c.own, c.link = newLine(c.ownEntries), newLine(c.linkEntries)
	return c
}

func floats(v sparse.Vector[int], sign int) sparse.Vector[float64] {
	out := make(sparse.Vector[float64], len(v))
	for k, e := range v {
		out[k] = sparse.Entry[float64]{At: e.At, Value: float64(sign) * float64(e.Value)}
	}
	return out
}

func newLine(v sparse.Vector[float64]) (l line) {
	if len(v) > 0 {
		l.i, l.a = int32(v[0].At), v[0].Value
	}
	if len(v) > 1 {
		l.j, l.b, l.more = int32(v[1].At), v[1].Value, v[2:]
	}
	return l
}

func (l *line) dot(v []float64) float64 {
	sum := l.a*v[l.i] + l.b*v[l.j]
	for _, e := range l.more {
		sum += e.Value * v[e.At]
	}
	return sum
}

// addTo adds f times l to v.
func (l *line) addTo(v []float64, f float64) {
	v[l.i] += f * l.a
	if l.b != 0 {
		v[l.j] += f * l.b
		for _, e := range l.more {
			v[e.At] += f * e.Value
		}
	}
}
