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
	own                     line
	worth                   float64 // at the prices, or at their step
	ownEntries, linkEntries sparse.Vector[float64]
}

func newColumn(own, link sparse.Vector[int], sign int) column {
	c := column{ownEntries: floats(own, sign), linkEntries: floats(link, sign)}
	c.own = newLine(c.ownEntries)
	return c
}

// value sets the worth of each column at the given prices.
func (s *Method) value(prices []float64) {
	for j := range s.columns {
		c := &s.columns[j]
		c.worth = 0
		for _, e := range c.linkEntries {
			c.worth += e.Value * prices[e.At]
		}
	}
}

// A sum is what the variables of one column add up to, over the bricks of a share.
type sum struct{ value, scale, rhs float64 }

// sumOf returns the sum of column j over all shares.
func (s *Method) sumOf(j int) (all sum) {
	for i := range s.shares {
		part := s.shares[i].sums[j]
		all = sum{all.value + part.value, all.scale + part.scale, all.rhs + part.rhs}
	}
	return all
}

func (s *Method) clearSums() {
	s.meter.Spend(len(s.shares) * len(s.columns))
	for i := range s.shares {
		clear(s.shares[i].sums)
	}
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
