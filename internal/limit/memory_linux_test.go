package limit

import (
	"errors"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"
	"testing"

	"github.com/unimod/unimod/internal/fault"
)

// leave caps the address space, as ulimit -v does, at so many bytes more than are
// in use. It returns the cap.
func leave(t *testing.T, bytes uint64) float64 {
	var old syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_AS, &old); err != nil {
		t.Fatal(err)
	}
	capped := syscall.Rlimit{Cur: 1024*uint64(amountIn(linux{os.DirFS("/")}.read("proc/self/status"), "VmSize:")) + bytes, Max: old.Max}
	if err := syscall.Setrlimit(syscall.RLIMIT_AS, &capped); err != nil {
		t.Skip("cannot set the cap:", err)
	}
	t.Cleanup(func() { syscall.Setrlimit(syscall.RLIMIT_AS, &old) })
	return float64(capped.Cur)
}

func TestMemoryHeedsTheCapOnAddresses(t *testing.T) {
	most := leave(t, 512<<20)
	if err := Memory("little", 64<<20); err != nil {
		t.Error(err)
	}
	if err := Memory("much", most); !errors.Is(err, fault.ErrLimit) {
		t.Errorf("got %v, want an ErrLimit", err)
	}
}

var garbage []byte

func TestGarbageIsCollectedBeforeItReachesTheCap(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	for name, before := range map[string]func() error{
		"Tidy":   func() error { Tidy(small); return nil },
		"Memory": func() error { return Memory("a part", small) },
	} {
		t.Run(name, func(t *testing.T) {
			most := leave(t, 512<<20)
			var start, end runtime.MemStats
			runtime.ReadMemStats(&start)
			for range int(most / small) {
				if err := before(); err != nil {
					t.Fatal(err)
				}
				garbage = make([]byte, small)
			}
			runtime.ReadMemStats(&end)
			if end.NumGC == start.NumGC {
				t.Error("nothing was collected")
			}
		})
	}
}

func TestASmallNeedNeitherCollectsNorWaits(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	host := make([]byte, 20*small)
	runtime.GC()
	leave(t, 512<<20)
	for !measure().crowded(0) {
		garbage = make([]byte, small)
	}
	before := metric("/gc/cycles/forced:gc-cycles")
	tidied.Lock() // as another call does while it collects
	for _, need := range []float64{0, small - 1, small} {
		Tidy(need)
		if err := Memory("little", need); err != nil {
			t.Error(err)
		}
	}
	tidied.Unlock()
	if metric("/gc/cycles/forced:gc-cycles") != before {
		t.Error("a small need forced a collection")
	}
	Tidy(float64(len(host)))
	if metric("/gc/cycles/forced:gc-cycles") == before {
		t.Error("a large need forced none")
	}
	runtime.KeepAlive(host)
}
