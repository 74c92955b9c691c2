package augment

// Taking a step, and keeping the pricer true to the walk's point and scale.

import (
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A change is a nonzero entry of a step.
type change struct {
	brick, j int
	by       num.Int
}

// changes adds up the parts of a step, brick by brick.
func (w *walk) changes(s step) []change {
	var changes []change
	for i, brick := range s.bricks {
		for _, e := range w.parts[s.parts[i]] {
			at := slices.IndexFunc(changes, func(c change) bool { return c.brick == brick && c.j == e.At })
			if at < 0 {
				at, changes = len(changes), append(changes, change{brick: brick, j: e.At})
			}
			changes[at].by = changes[at].by.Add(num.Of(e.Value))
		}
	}
	return slices.DeleteFunc(changes, func(c change) bool { return c.by.IsZero() })
}

// take repeats a step for as long as it fits and improves. If that is for ever,
// it stays put and returns the step as a ray.
func (w *walk) take(s step) (ray []num.Int) {
	changes := w.changes(s)
	length := w.stretch(changes)
	if length.IsInf() {
		ray = make([]num.Int, len(w.x))
		for _, c := range changes {
			w.p.Point(ray, c.brick)[c.j] = c.by
		}
		return ray
	}
	for _, c := range changes {
		x := &w.p.Point(w.x, c.brick)[c.j]
		*x = x.Add(length.Mul(c.by))
	}
	for _, c := range changes { // x is whole again, so the meter may interrupt
		w.measure(c.brick, c.j)
	}
	for _, brick := range s.bricks {
		for part := range w.parts {
			w.rankings[part].set(brick, w.price(part, brick))
		}
	}
	return nil
}

// stretch returns how often the changes can be made to advantage.
func (w *walk) stretch(changes []change) num.Int {
	fitting := num.Inf
	var useful num.Int // in a repair: enough to end every violation that is eased
	for _, c := range changes {
		if room := w.roomIn(c.brick)[side(c.j, c.by.Sign())]; !room.IsInf() {
			fitting = num.Min(fitting, room.FloorDiv(c.by.Abs()))
		}
		useful = num.Max(useful, w.excess(c.brick, c.j).Abs().CeilDiv(c.by.Abs()))
	}
	if w.repairing() {
		return num.Min(fitting, useful)
	}
	return fitting
}

// excess returns how far coordinate j of a brick is above its bounds, or, as a
// negative number, below them.
func (w *walk) excess(brick, j int) num.Int {
	b, x := &w.p.Bricks[brick], w.x[brick*w.dim+j]
	if nearest := x.Clamp(b.Min[j], b.Max[j]); !nearest.Eq(x) {
		return x.Sub(nearest)
	}
	return num.Int{}
}

// rescale sets up the pricer for steps of length 2^scale.
func (w *walk) rescale(scale int) {
	w.setScale(scale)
	for brick := range w.p.Bricks {
		w.meter.Spend(len(w.parts) * (1 + scale/64))
		for part := range w.parts {
			w.rankings[part].price[brick] = w.price(part, brick)
		}
	}
	for part := range w.parts {
		w.rankings[part].replay(w.meter)
	}
}

// measure updates the room and the penalty of coordinate j of a brick.
func (w *walk) measure(brick, j int) {
	b, at, room := &w.p.Bricks[brick], brick*w.dim+j, w.roomIn(brick)
	x := w.meter.Made(w.x[at])
	room[side(j, +1)] = num.Max(w.meter.Made(b.Max[j]).Sub(x), num.Int{})
	room[side(j, -1)] = num.Max(x.Sub(w.meter.Made(b.Min[j])), num.Int{})
	if w.repairing() {
		before, now := w.penalty[at].Sign(), w.excess(brick, j).Sign()
		w.penalty[at] = num.Of(now)
		w.violations += now*now - before*before
	}
}

// price returns what a brick charges for a part, which is infinite if it does not fit.
func (w *walk) price(part, brick int) num.Int {
	cost := w.p.Bricks[brick].Cost
	switch {
	case !w.fits(part, brick):
		return num.Inf
	case w.repairing():
		cost = w.p.Point(w.penalty, brick)
	case cost == nil:
		return num.Int{}
	}
	return w.meter.Made(sparse.Dot(w.parts[part], cost))
}
