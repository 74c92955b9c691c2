package records

import "github.com/unimod/unimod/internal/num"

// A columnSet has a bit for each of the first columns of a sheet.
type columnSet uint64

const (
	setColumns = 64

	// mostSets bounds the sets of several columns over which the rows are added up.
	mostSets = 32
)

// compareRows sets each row of a suspect, which are given by column and level, against the
// parts that come closest to it. For the row "North, Total, Total" and its second column, those are
//
//   - the rows "North, any sex, Total", as in a table with all its margins;
//   - the rows "North, any sex, any age", as in one with subtotals;
//   - the rows just above it or just below, as for "North Total" or a recurring "Subtotal".
func (s *sheet) compareRows(suspects [][]*suspect) {
	s.m.Reserve("the search for totals", len(s.rows), 8)
	open := make([]columnSet, len(s.rows)) // the columns in which a row has a suspect
	for k, c := range s.columns[:min(len(s.columns), setColumns)] {
		for i, level := range c.Of {
			if suspects[k][level] != nil {
				open[i] |= 1 << k
			}
		}
	}
	keys, sums := s.keys(s.columns), map[columnSet]map[uint64]tally{}
	over := func(set columnSet, i int) tally {
		if sums[set] == nil && len(sums) < len(s.columns)+mostSets {
			sums[set] = s.sumOver(set, open, keys)
		}
		return sums[set][s.keyWithout(set, keys, i)]
	}
	for k, c := range s.columns {
		for i, level := range c.Of {
			if open[i]&(1<<k) == 0 {
				continue
			}
			best := comparison{s.counts[i], over(1<<k, i)}
			for _, parts := range []func() tally{
				func() tally { return over(open[i], i) },
				func() tally { return s.run(open, i, -1) },
				func() tally { return s.run(open, i, 1) },
			} {
				if best.parts > 0 && best.miss().IsZero() {
					break
				}
				if next := (comparison{s.counts[i], parts()}); next.parts > 0 && (best.parts == 0 || next.miss().Less(best.miss())) {
					best = next
				}
			}
			suspects[k][level].add(best)
		}
	}
}

// keyWithout returns the key of row i in the columns that are not in a set.
func (s *sheet) keyWithout(set columnSet, keys []uint64, i int) uint64 {
	key := keys[i]
	for k, c := range s.columns {
		if set&(1<<k) != 0 {
			key -= c.key(i)
		}
	}
	return key
}

// sumOver adds up the rows that have no suspect in a set of columns, by their other columns.
// It does so only where some row with suspects there will ask.
func (s *sheet) sumOver(set columnSet, open []columnSet, keys []uint64) map[uint64]tally {
	const entryBytes = 3 * (16 + 3*num.Bytes) // in a map that has just grown
	sums := map[uint64]tally{}
	for i := range s.rows {
		if open[i]&set == set {
			sums[s.keyWithout(set, keys, i)] = tally{}
			if n := len(sums); n&(n-1) == 0 {
				s.m.Reserve("the search for totals", n, 2*entryBytes)
			}
		}
	}
	for i, count := range s.counts {
		key := s.keyWithout(set, keys, i)
		if t, asked := sums[key]; asked && open[i]&set == 0 {
			t.add(count)
			sums[key] = t
		}
	}
	return sums
}

// run adds up the rows without suspects from row i on, in one direction, up to the next total
// of the same rank or a higher one. A total ranks by the first column in which it has a suspect.
func (s *sheet) run(open []columnSet, i, step int) (t tally) {
	ranks := open[i] ^ (open[i] - 1)
	for i += step; i >= 0 && i < len(open) && open[i]&ranks == 0; i += step {
		if open[i] == 0 {
			t.add(s.counts[i])
		}
	}
	return t
}
