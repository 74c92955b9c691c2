package limit

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"syscall"
	"testing"
	"testing/fstest"

	"github.com/unimod/unimod/internal/fault"
)

// The kernel's own cap, as ulimit -v sets it. Nothing large is allocated under it.
func TestMemoryHeedsTheCapOnAddresses(t *testing.T) {
	var old syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_AS, &old); err != nil {
		t.Fatal(err)
	}
	const left = 1 << 30
	capped := syscall.Rlimit{Cur: kB*uint64(amountIn(system.read("proc/self/status"), "VmSize:")) + left, Max: old.Max}
	if err := syscall.Setrlimit(syscall.RLIMIT_AS, &capped); err != nil {
		t.Skip("cannot set the cap:", err)
	}
	defer syscall.Setrlimit(syscall.RLIMIT_AS, &old)
	if err := Memory("little", left/16); err != nil {
		t.Error(err)
	}
	if err := Memory("much", left+metric("/memory/classes/total:bytes")); !errors.Is(err, fault.ErrLimit) {
		t.Errorf("got %v, want an ErrLimit", err)
	}
}

// leave puts the process in a mock control group, with room for so many bytes more than
// are alive. It returns the group's limit.
func leave(t *testing.T, bytes float64) float64 {
	runtime.GC()
	most, old := Live()+bytes, system
	system = linux{fstest.MapFS{
		"proc/self/cgroup":    {Data: []byte("0::/\n")},
		"proc/self/mountinfo": {Data: []byte("1 2 0:3 / /cg rw - cgroup2 none rw\n")},
		"cg/memory.max":       {Data: fmt.Appendf(nil, "%.0f\n", most)},
	}}
	t.Cleanup(func() { system = old })
	return most
}

var garbage []byte

func TestGarbageIsCollectedBeforeItReachesTheCap(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	for name, before := range map[string]func() error{
		"Tidy":   func() error { Tidy(small); return nil },
		"Memory": func() error { return Memory("a part", small) },
	} {
		t.Run(name, func(t *testing.T) {
			most := leave(t, 10*small)
			for range int(2 * most / small) {
				if err := before(); err != nil {
					t.Fatal(err)
				}
				garbage = make([]byte, small)
				if size := measure().objects; size > most {
					t.Fatalf("the heap grew to %.0f bytes, past the limit of %.0f", size, most)
				}
			}
		})
	}
}

func TestASmallNeedNeitherCollectsNorWaits(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	host := make([]byte, 20*small)
	leave(t, 20*small)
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
