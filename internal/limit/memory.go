package limit

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"

	"github.com/unimod/unimod/internal/fault"
)

const (
	// small is the number of bytes below which a need is granted unseen. A look reads
	// a dozen files, which is little beside the time to fill that much.
	small = 16 << 20

	// A collection takes time in proportion to the live heap, the host's included. It
	// is forced as a precaution only for a need, and garbage, of this share of that heap.
	worthCollecting = 1.0 / 16

	// nearlyFull is the share of a hard limit from which garbage is collected. The rest
	// is for what is allocated between two looks.
	nearlyFull = 0.75
)

// Memory returns an ErrLimit if the process cannot take on that many bytes
// more. Call it before allocating. It costs nothing for a small request.
func Memory(what string, bytes float64) error {
	if bytes < small {
		return nil
	}
	h := measure()
	mayFit := bytes > h.room() && bytes <= min(h.soft, h.hard) // what was alive may have died since
	if mayFit || bytes >= worthCollecting*h.live && h.crowded(bytes) {
		runtime.GC()
		h = measure()
	}
	if room := h.room(); bytes > room {
		return fault.Limit("%s needs about %.0f MB of memory, and %.0f MB are left", what, math.Ceil(bytes/1e6), math.Floor(max(room, 0)/1e6))
	}
	return nil
}

// tidied is how many bytes the process had allocated when Tidy last measured.
var tidied struct {
	sync.Mutex
	allocated float64
}

// Tidy collects the garbage if it is about to carry the heap past a hard limit. Left
// alone, the collector lets it grow as large as the live heap. Long work calls Tidy now
// and then, with the bytes that it needs in all. If those are few, Tidy returns at once.
func Tidy(need float64) {
	if need < small || need < worthCollecting*Live() {
		return
	}
	tidied.Lock() // so that other large work makes no garbage during a collection
	defer tidied.Unlock()
	allocated := metric("/gc/heap/allocs:bytes")
	if allocated-tidied.allocated < small {
		return
	}
	tidied.allocated = allocated
	if measure().crowded(0) {
		runtime.GC()
	}
}

// Live returns the bytes that the last collection found alive.
func Live() float64 { return metric("/gc/heap/live:bytes") }

// A heap is the state of the process's memory, in bytes.
type heap struct {
	live    float64 // what the last collection found alive
	objects float64 // that, and all that was made since
	soft    float64 // GOMEMLIMIT, which the collector keeps to
	hard    float64 // the size at which the process dies, which the collector does not know
}

// room returns how much more fits, once the garbage is gone.
func (h heap) room() float64 { return min(h.soft, h.hard) - h.live }

// crowded reports whether the heap may hold much garbage, and so many bytes more would
// nearly fill it.
func (h heap) crowded(bytes float64) bool {
	return h.objects-h.live > worthCollecting*h.live && h.objects+bytes > nearlyFull*h.hard
}

// system is where limits are read. Tests that fill the heap put mock files here, since
// a real cap also counts what is not heap, such as the race detector's memory.
var system = linux{os.DirFS("/")}

func measure() heap {
	h := heap{
		live:    Live(),
		objects: metric("/memory/classes/heap/objects:bytes"),
		soft:    float64(debug.SetMemoryLimit(-1)),
		hard:    addressSpace(),
	}
	if runtime.GOOS == "linux" || runtime.GOOS == "android" {
		mapped := metric("/memory/classes/total:bytes")
		held := mapped - metric("/memory/classes/heap/released:bytes")
		h.hard = min(h.hard, system.ceiling(mapped, held))
	}
	return h
}

// addressSpace returns the bytes that a heap can count on addressing.
func addressSpace() float64 {
	switch {
	case runtime.GOARCH == "wasm": // its words have 64 bits, but its addresses 32
		return 1 << 32
	case WordBytes == 4: // the system may keep half
		return 1 << 31
	}
	return 1 << 40
}

func metric(name string) float64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}
