package presolve

import (
	"cmp"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A column is what a pass over the rows shows of a variable.
type column struct {
	entries, row int32  // the row of its first entry
	sign         int8   // of that entry
	up, down     bool   // some row may be violated as it moves that way
	hash         uint64 // of the entries times the sign
}

func (s *presolver) survey() []column {
	columns := make([]column, s.n)
	for i, row := range s.rows {
		if s.state[s.n+i].gone {
			continue
		}
		s.meter.Spend(2 + 6*len(row))
		hasLo, hasHi := !s.lo[s.n+i].IsInf(), !s.hi[s.n+i].IsInf()
		key := num.Scatter(i)
		for _, e := range row {
			c, sign := &columns[e.At], e.Value.Sign()
			if c.entries == 0 {
				c.row, c.sign = int32(i), int8(sign)
			}
			word, _ := e.Value.Word()
			c.entries++
			c.hash += (key ^ key>>32) * uint64(word*int64(c.sign))
			c.up = c.up || sign > 0 && hasHi || sign < 0 && hasLo
			c.down = c.down || sign > 0 && hasLo || sign < 0 && hasHi
		}
	}
	return columns
}

// reduceColumns fixes the variables that neither cost nor rows keep from a bound, and
// turns those in only one row into that row's range.
func (s *presolver) reduceColumns(columns []column) {
	for j, c := range columns {
		s.meter.Spend(5)
		switch sign := s.cost[j].Sign(); {
		case s.state[j].gone || s.state[j].fixed:
		case !c.down && sign >= 0 && !s.lo[j].IsInf():
			s.narrow(j, num.One, s.lo[j], s.lo[j])
		case !c.up && sign <= 0 && !s.hi[j].IsInf():
			s.narrow(j, num.One, s.hi[j], s.hi[j])
		case c.entries == 0 && sign == 0:
			value := num.Int{}.Clamp(s.lo[j], s.hi[j])
			s.narrow(j, num.One, value, value)
		case c.entries == 1:
			s.removeSlack(j, int(c.row))
		}
	}
}

// removeSlack eliminates j, which is only in row i, if its entry there is 1 or -1 and
// either the row is an equation or j has no cost. It takes one variable from a row in each pass.
func (s *presolver) removeSlack(j, i int) {
	row, v := s.rows[i], s.n+i
	if s.state[v].sum || s.state[v].time < 0 || !s.cost[j].IsZero() && !s.lo[v].Eq(s.hi[v]) {
		return
	}
	s.meter.Spend(len(row))
	k := row.Find(j)
	slack := row[k]
	if !isUnit(slack.Value) {
		return
	}
	s.rows[i] = slices.Delete(row, k, k+1)
	s.eliminate(i, slack, slices.Clone(s.rows[i]))
	lo, hi := s.span(j, slack.Value)
	s.lo[v], s.hi[v] = s.lo[v].Sub(hi), s.hi[v].Sub(lo)
	s.state[v].time = -1
}

// parallelClasses returns the classes for [Reduced.Parallel].
func (s *presolver) parallelClasses(columns []column) (classes []sparse.Vector[int]) {
	// An open hash table finds the first column that each one resembles.
	table, first := make([]int32, 2*s.n), make([]int32, s.n)
	alike := sparse.Vector[int]{}
	for j, c := range columns {
		s.meter.Spend(10)
		if c.entries == 0 {
			continue
		}
		at := int(c.hash >> 32 * uint64(len(table)) >> 32)
		for table[at] > 0 && columns[table[at]-1].hash != c.hash {
			at = (at + 1) % len(table)
		}
		if table[at] == 0 {
			table[at] = int32(j + 1)
		} else {
			first[j] = table[at]
		}
	}
	s.confirm(columns, first)
	for j, leader := range first {
		if leader > 0 && first[leader-1] == 0 {
			first[leader-1] = leader
			alike.Append(int(leader-1), int(columns[leader-1].sign))
		}
		if leader > 0 {
			alike.Append(j, int(columns[j].sign))
		}
	}
	slices.SortFunc(alike, func(a, b sparse.Entry[int]) int {
		s.meter.Spend(10)
		if first[a.At] != first[b.At] {
			return cmp.Compare(first[a.At], first[b.At])
		}
		return cmp.Or(s.signedCost(a).Cmp(s.signedCost(b)), cmp.Compare(a.At, b.At))
	})
	for start, k := 0, 1; k <= len(alike); k++ {
		if k == len(alike) || first[alike[k].At] != first[alike[start].At] {
			classes, start = append(classes, alike[start:k]), k
		}
	}
	return classes
}

// confirm takes, for each variable, 1 + one that it resembles or else 0, and sets that to
// 0 unless their columns are parallel.
func (s *presolver) confirm(columns []column, first []int32) {
	if !slices.ContainsFunc(first, func(leader int32) bool { return leader > 0 }) {
		return
	}
	for i, row := range s.rows {
		if s.state[s.n+i].gone {
			continue
		}
		s.meter.Spend(8 * len(row))
		for k, e := range row {
			s.position[e.At] = k + 1
		}
		for _, e := range row {
			if first[e.At] == 0 {
				continue
			}
			c, leader := columns[e.At], first[e.At]-1
			k, sign := s.position[leader], num.Of(c.sign*columns[leader].sign)
			if k == 0 || c.entries != columns[leader].entries || !row[k-1].Value.Eq(e.Value.Mul(sign)) {
				first[e.At] = 0
			}
		}
		for _, e := range row {
			s.position[e.At] = 0
		}
	}
}

func (s *presolver) signedCost(e sparse.Entry[int]) num.Int { return s.cost[e.At].Mul(num.Of(e.Value)) }

// merge replaces the parallel columns that have the same cost by their sum.
func (s *presolver) merge(classes []sparse.Vector[int]) {
	for _, class := range classes {
		into := class[0]
		for _, e := range class[1:] {
			if !s.signedCost(e).Eq(s.signedCost(into)) {
				into = e
				continue
			}
			j, k, sign := e.At, into.At, num.Of(e.Value*into.Value)
			s.record(elimination{
				j: j, sign: sign.Neg(), others: sparse.Vector[num.Int]{{At: k, Value: num.One}},
				rowLo: s.lo[k], rowHi: s.hi[k], merged: true,
			})
			lo, hi := s.span(j, sign)
			s.lo[k], s.hi[k] = s.lo[k].Add(lo), s.hi[k].Add(hi)
			s.touch(k)
		}
	}
}
