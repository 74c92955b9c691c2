package mip

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

// propagationPasses limits one propagation to about that many passes over the matrix,
// since wide bounds can creep toward each other one unit at a time.
// A small matrix gets leastPropagation on top, as that costs little.
const propagationPasses, leastPropagation = 8, 1000

// A bound says that variable j is at least the value, or at most the value if upper is set.
type bound struct {
	j     int
	upper bool
	value int64
}

// opposite returns the bound that holds just where b does not.
func (b bound) opposite() bound {
	if b.upper {
		return bound{b.j, false, b.value + 1}
	}
	return bound{b.j, true, b.value - 1}
}

// A domain is the bounds of a model's variables and rows at one node. It propagates each
// change through the rows, and can undo changes in reverse order.
type domain struct {
	meter *halt.Meter
	*model
	lo, hi  []int64
	trail   []bound // what each change replaced
	checked int     // the changes on the trail that the orders have been checked for
	orders  orders
	logger  *logger // nil unless the search is for a certificate

	activity []activity
	queue    []int // the rows to propagate
	budget   int

	changed []int // the variables whose bounds have changed since the last flush
	listed  []bool
}

// activity is the range that the bounds of the variables give a row.
type activity struct {
	least, most                 int64 // the finite terms
	infiniteLeast, infiniteMost int32 // the number of the others
	widest                      int64 // no term has a wider range
	queued                      bool
}

func newDomain(m *halt.Meter, d *model, orders orders) *domain {
	o := &domain{
		meter: m, model: d, lo: slices.Clone(d.lo), hi: slices.Clone(d.hi), orders: orders,
		activity: make([]activity, len(d.rows)), listed: make([]bool, len(d.lo)), budget: leastPropagation,
	}
	for i, row := range d.rows {
		m.Spend(2 + 5*len(row))
		o.budget += propagationPasses * len(row)
		a := &o.activity[i]
		for _, e := range row {
			lo, hi := d.lo[e.At], d.hi[e.At]
			a.move(e.Value < 0, e.Value, 0, lo)
			a.move(e.Value > 0, e.Value, 0, hi)
			if isInfinite(lo) || isInfinite(hi) {
				a.widest = infinity
			} else {
				a.widest = max(a.widest, max(e.Value, -e.Value)*(hi-lo))
			}
		}
	}
	return o
}

// move changes a term of the most or of the least value, from entry*from to entry*to.
func (a *activity) move(most bool, entry, from, to int64) {
	sum, infinite := &a.least, &a.infiniteLeast
	if most {
		sum, infinite = &a.most, &a.infiniteMost
	}
	if isInfinite(from) {
		from = 0
		*infinite--
	}
	if isInfinite(to) {
		to = 0
		*infinite++
	}
	*sum += entry * (to - from)
}

// set replaces a bound, and returns the old one.
func (o *domain) set(b bound) (old bound) {
	old = b
	if b.upper {
		old.value, o.hi[b.j] = o.hi[b.j], b.value
	} else {
		old.value, o.lo[b.j] = o.lo[b.j], b.value
	}
	if !o.listed[b.j] {
		o.listed[b.j], o.changed = true, append(o.changed, b.j)
	}
	o.meter.Spend(20)
	if b.j < o.n {
		o.meter.Spend(6 * len(o.cols[b.j]))
		for _, e := range o.cols[b.j] {
			o.activity[e.At].move(b.upper == (e.Value > 0), e.Value, old.value, b.value)
		}
	}
	return old
}

// inReach reports whether the domain can hold a bound.
func (o *domain) inReach(b bound) bool {
	size := max(b.value, -b.value)
	return size <= o.reach || b.j >= o.n && size <= 1<<sumBits
}

// tighten imposes a bound if it is in reach, and reports whether the variable has a value left.
func (o *domain) tighten(b bound) bool {
	lo, hi := o.lo[b.j], o.hi[b.j]
	switch {
	case b.upper && b.value >= hi || !b.upper && b.value <= lo || !o.inReach(b):
		return true
	case b.value < lo || b.value > hi:
		return false
	}
	o.trail = append(o.trail, o.set(b))
	if b.j >= o.n {
		o.enqueue(b.j - o.n)
		return true
	}
	for _, e := range o.cols[b.j] {
		o.enqueue(e.At)
	}
	return true
}

func (o *domain) enqueue(i int) {
	if !o.activity[i].queued {
		o.activity[i].queued, o.queue = true, append(o.queue, i)
	}
}

// undo takes back all but the first changes on the trail.
func (o *domain) undo(keep int) {
	o.logUndo(keep)
	for _, b := range slices.Backward(o.trail[keep:]) {
		o.set(b)
	}
	o.trail, o.checked = o.trail[:keep], min(o.checked, keep)
}

// impose tightens the bounds and propagates all changes so far. It returns false if it
// finds that no integer point is left.
func (o *domain) impose(bounds ...bound) bool {
	ok := true
	for _, b := range bounds {
		o.logAssumption(b)
		ok = ok && o.tighten(b)
	}
	next := 0
	for left := o.budget; ok && left > 0 && (next < len(o.queue) || o.checked < len(o.trail)); left-- {
		if o.checked < len(o.trail) {
			o.checked++
			ok = o.orders.propagate(o, o.trail[o.checked-1])
			continue
		}
		i := o.queue[next]
		next++
		o.activity[i].queued = false
		before := len(o.trail)
		ok = o.propagateRow(i)
		if len(o.trail) > before || !ok {
			o.logRow(i)
			left -= len(o.rows[i])
		}
	}
	for _, i := range o.queue[next:] {
		o.activity[i].queued = false
	}
	o.queue = o.queue[:0]
	return ok
}

func (o *domain) propagateRow(i int) bool {
	o.meter.Spend(10)
	a, lo, hi := &o.activity[i], o.lo[o.n+i], o.hi[o.n+i]
	if a.infiniteLeast == 0 && hi != infinity && hi-a.least < a.widest && !o.confine(o.rows[i], 1, hi-a.least) {
		return false
	}
	return a.infiniteMost > 0 || lo == -infinity || a.most-lo >= a.widest || o.confine(o.rows[i], -1, a.most-lo)
}

// confine keeps each term of a row, times the sign, within some room of its least value.
func (o *domain) confine(row sparse.Vector[int64], sign, room int64) bool {
	if room < 0 {
		return false
	}
	o.meter.Spend(3 * len(row))
	for _, e := range row {
		if o.lo[e.At] != o.hi[e.At] {
			o.confineTerm(e.At, sign*e.Value, room)
		}
	}
	return true
}

// confineTerm keeps a*x[j] within some room of its least value, which must be finite.
func (o *domain) confineTerm(j int, a, room int64) {
	size := max(a, -a)
	if size > room {
		room = 0
	} else if size > 1 {
		room /= size
	}
	switch {
	case room >= o.hi[j]-o.lo[j]:
	case a > 0:
		o.tighten(bound{j, true, o.lo[j] + room})
	default:
		o.tighten(bound{j, false, o.hi[j] - room})
	}
}

// flush reports each variable whose bounds have changed since the last flush.
func (o *domain) flush(report func(j int, lo, hi float64)) {
	for _, j := range o.changed {
		report(j, o.float(j, o.lo[j]), o.float(j, o.hi[j]))
		o.listed[j] = false
	}
	o.changed = o.changed[:0]
}
