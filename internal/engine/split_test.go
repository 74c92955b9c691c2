package engine

import (
	"runtime"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

func TestSplitsThatMightNotFitTogetherRunAlone(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(256 << 20))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	count := num.Of(int64(1e9)) // about 180 MB of terms at worst
	h := &fold.Huge{A: sparsetest.LineSums(40, 40), Types: slices.Repeat([]fold.Type{{Count: count, Min: make([]num.Int, 40*40)}}, 8)}
	room := newRoom(h)
	var running atomic.Int32
	if _, err := halt.Run(t.Context(), func(m *halt.Meter) (bool, error) {
		par.Each(m, len(h.Types), 1, func(m *halt.Meter, _, _ int) {
			room.watch(m, &h.Types[0], func() []fold.Term {
				defer running.Add(-1)
				if running.Add(1) > 1 {
					t.Error("two splits run side by side")
				}
				runtime.GC() // lets the others in, if they can
				return make([]fold.Term, 2)
			})
		})
		return true, nil
	}); err != nil {
		t.Error(err)
	}
}
