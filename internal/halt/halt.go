// Package halt lets deeply nested arithmetic heed a context without passing an
// error out of every sum and product.
//
// The work runs inside [Run] and reports its effort to a [Meter], which looks at
// the context now and then. Once that has ended, the meter unwinds the stack to
// Run, which returns the error.
package halt

import (
	"context"
	"runtime"

	"github.com/unimod/unimod/internal/num"
)

// stride is the work between two looks at the context: a few milliseconds at most.
const stride = 1 << 14

// A Meter counts work. The unit, for the whole module, is one pass through an inner
// loop: a few operations on machine words, or about a nanosecond or two. A Meter is for one goroutine at a time.
type Meter struct {
	ctx   context.Context
	spent int64   // work up to the last look at ctx
	left  int     // work until the next look at ctx
	need  float64 // the bytes of the largest reservation
	made  int     // bits since the last look at the heap
	total float64 // bytes of all numbers made up to that look
	heap  float64 // the fewest live bytes at any such look, or 0 before the first

	conditions []condition // of the calls of While that are under way, outermost first
}

// unwind is the panic that carries an error up to Run.
type unwind struct{ err error }

// Run returns what work returns, unless the context ends or work calls
// [Meter.Stop]. Other panics pass through.
func Run[T any](ctx context.Context, work func(*Meter) (T, error)) (result T, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case unwind:
			err = r.err
		default:
			panic(r)
		}
	}()
	m := &Meter{ctx: ctx, left: stride}
	m.Poll()
	return work(m)
}

// As runs a job in which twin stands in for m. That suits a structure that holds a meter, and that works
// under a new one each time. The job runs [Meter.Atomically]: a condition may use m, which is out of date meanwhile.
func (m *Meter) As(twin *Meter, job func()) {
	m.Atomically(func() {
		*twin = *m
		defer func() { *m = *twin }()
		job()
	})
}

// Stop makes Run return err at once. It does nothing if err is nil.
func (m *Meter) Stop(err error) {
	if err != nil {
		panic(unwind{err})
	}
}

// Poll stops the work if the context has ended.
func (m *Meter) Poll() { m.Stop(Err(m.ctx)) }

// Err is ctx.Err for a goroutine that computes without a pause. WebAssembly has one
// thread and no preemption, so there a deadline's timer fires only if we yield.
func Err(ctx context.Context) error {
	if runtime.GOARCH == "wasm" {
		runtime.Gosched()
	}
	return ctx.Err()
}

// Spend reports that many units of work.
func (m *Meter) Spend(work int) {
	m.left -= work
	if m.left <= 0 {
		m.look()
	}
}

// Spent returns the work reported so far. No clock has a part in it, so a
// search may be scheduled by it.
func (m *Meter) Spent() int64 { return m.spent + int64(stride-m.left) }

// Charge adds work that another meter has counted on this one's behalf. The next report then brings a look.
func (m *Meter) Charge(work int64) { m.spent, m.left = m.Spent()+work-stride, 0 }

// Context returns the context that the meter heeds.
func (m *Meter) Context() context.Context { return m.ctx }

// look stands apart so that Spend is inlined.
//
//go:noinline
func (m *Meter) look() {
	m.spent += int64(stride - m.left)
	m.left = stride
	m.Poll()
	m.checkConditions()
}

// Long reports a product, a quotient or a divisor of numbers of that many bits.
func (m *Meter) Long(bits int) {
	size := 1 + min(bits>>7, 1<<12)
	m.Spend(size * size)
}

// Made reports the work of computing v and the memory that it takes, and returns v.
func (m *Meter) Made(v num.Int) num.Int {
	bits := v.BitLen()
	m.made += bits
	if m.made > bitStride {
		m.watchHeap()
	}
	m.Long(bits)
	return v
}
