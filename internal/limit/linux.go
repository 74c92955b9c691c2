package limit

// The files are described in proc(5), and in the kernel's Documentation/admin-guide,
// under cgroup-v2.rst and cgroup-v1/memory.rst.

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

const (
	kB = 1024

	// arenaSlack is address space that the heap cannot use: Go reserves it 64 MB at a
	// time, and leaves gaps.
	arenaSlack = 128 << 20

	// unlimited is below what version 1 shows for no limit, and above any real one.
	unlimited = 1 << 60
)

// linux reads limits on memory from the root of a file system.
type linux struct{ root fs.FS }

// ceiling returns the size to which ulimit, the control groups and the machine let Go's
// memory grow. Go has mapped so many bytes, and holds those it has not given back.
func (l linux) ceiling(mapped, held float64) float64 {
	limits, status := l.read("proc/self/limits"), l.read("proc/self/status")
	resident := min(held, kB*limitIn(status, "RssAnon:")) // pages never touched are charged to no one yet
	most := min(
		limitIn(limits, "Max address space")-kB*amountIn(status, "VmSize:")+mapped-arenaSlack,
		limitIn(limits, "Max data size")-kB*amountIn(status, "VmData:")+mapped,
		kB*limitIn(l.read("proc/meminfo"), "MemAvailable:")+resident,
	)
	for _, g := range l.groups() {
		if limit := l.limit(g); limit < unlimited {
			others := max(l.usage(g)-resident, 0)
			most = min(most, limit-others)
		}
	}
	return most
}

// A group is a control group of the memory controller.
type group struct {
	dir string
	v1  bool
}

// limit returns the most that g and its descendants may use.
func (l linux) limit(g group) float64 {
	if g.v1 {
		inherited := limitIn(l.read(g.dir, "memory.stat"), "hierarchical_memory_limit ") // also from above the mount
		return min(limitIn(l.read(g.dir, "memory.limit_in_bytes"), ""), inherited)
	}
	// Past memory.high a process lives on, but is stalled.
	return min(limitIn(l.read(g.dir, "memory.max"), ""), limitIn(l.read(g.dir, "memory.high"), ""))
}

// usage returns what g and its descendants use, less the cached files that the kernel
// would drop to make room.
func (l linux) usage(g group) float64 {
	file, prefix := "memory.current", ""
	if g.v1 {
		file, prefix = "memory.usage_in_bytes", "total_"
	}
	stat := l.read(g.dir, "memory.stat")
	cache := amountIn(stat, prefix+"active_file ") + amountIn(stat, prefix+"inactive_file ") + amountIn(stat, "slab_reclaimable ")
	return amountIn(l.read(g.dir, file), "") - cache
}

// groups returns the process's own group and its ancestors, as far as they are mounted.
func (l linux) groups() (groups []group) {
	own, v1 := l.membership()
	for line := range strings.Lines(l.read("proc/self/mountinfo")) {
		top, dir, ok := memoryMount(line, v1)
		below, inside := strings.CutPrefix(own+"/", strings.TrimSuffix(top, "/")+"/")
		if !ok || !inside || strings.HasPrefix(below, "../") {
			continue
		}
		for below = path.Join(".", below); ; below = path.Dir(below) {
			g := group{path.Join(dir, below), v1}
			standsAlone := v1 && limitIn(l.read(g.dir, "memory.use_hierarchy"), "") == 0
			if len(groups) == 0 || !standsAlone {
				groups = append(groups, g)
			}
			if below == "." {
				break
			}
		}
	}
	return groups
}

// membership returns the path of the process's group. Where both versions are mounted,
// the memory controller belongs to version 1 if that lists it.
func (l linux) membership() (own string, v1 bool) {
	own = "/"
	for line := range strings.Lines(l.read("proc/self/cgroup")) {
		_, rest, _ := strings.Cut(line, ":")
		controllers, name, _ := strings.Cut(strings.TrimSuffix(rest, "\n"), ":")
		if listsMemory(controllers) {
			return name, true
		}
		if controllers == "" {
			own = name
		}
	}
	return own, false
}

// memoryMount reports whether a line of mountinfo is of the memory controller's
// hierarchy, and if so, which group is mounted in which directory.
func memoryMount(line string, v1 bool) (top, dir string, ok bool) {
	before, after, _ := strings.Cut(line, " - ")
	mount, system := strings.Fields(before), strings.Fields(after)
	if len(mount) < 5 || len(system) < 3 {
		return "", "", false
	}
	ok = v1 && system[0] == "cgroup" && listsMemory(system[2]) || !v1 && system[0] == "cgroup2"
	return unescape.Replace(mount[3]), "." + unescape.Replace(mount[4]), ok
}

var unescape = strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`)

func listsMemory(list string) bool { return slices.Contains(strings.Split(list, ","), "memory") }

// read returns the text of a file, which is empty if it cannot be read.
func (l linux) read(name ...string) string {
	text, _ := fs.ReadFile(l.root, path.Join(name...))
	return string(text)
}

// limitIn returns the number after the label that starts a line of text. It is infinite
// if there is none, as after "max" or "unlimited".
func limitIn(text, label string) float64 {
	_, rest, _ := strings.Cut("\n"+text, "\n"+label)
	if fields := strings.Fields(rest); len(fields) > 0 {
		if v, err := strconv.ParseFloat(fields[0], 64); err == nil {
			return v
		}
	}
	return math.Inf(1)
}

// amountIn is limitIn for a number that is 0 if it is missing.
func amountIn(text, label string) float64 {
	if v := limitIn(text, label); v < math.Inf(1) {
		return v
	}
	return 0
}
