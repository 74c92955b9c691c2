package audit

import (
	"math/big"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"testing"
)

func TestSplitsThatMightNotFitTogetherRunAlone(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(256 << 20))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	const types = 8 // each of about 200 MB at worst
	watch := Watch(50, 100, types, func(int) *big.Int { return big.NewInt(1e9) })
	var running atomic.Int32
	var all sync.WaitGroup
	for k := range types {
		all.Add(1)
		go func() {
			defer all.Done()
			if err := watch(k, func() (int, error) {
				defer running.Add(-1)
				if running.Add(1) > 1 {
					t.Error("two splits run side by side")
				}
				runtime.GC() // lets the others in, if they can
				return 2, nil
			}); err != nil {
				t.Error(err)
			}
		}()
	}
	all.Wait()
}
