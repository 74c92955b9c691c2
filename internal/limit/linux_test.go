package limit

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestTheCeilingOnMockSystems(t *testing.T) {
	const (
		member, mounts = "proc/self/cgroup", "proc/self/mountinfo"
		v2             = "30 23 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
		v1             = "33 32 0:30 / /cpu rw - cgroup cgroup rw,cpu\n36 32 0:33 / /mem rw - cgroup cgroup rw,blkio,memory\n"
		mapped, held   = 3000, 2048
	)
	none := math.Inf(1)
	type files = map[string]string
	for _, c := range []struct {
		name  string
		files files
		want  float64
	}{
		{"no files", nil, none},
		{"the machine", files{"proc/meminfo": "MemTotal: 90 kB\nMemAvailable:  10 kB\n"}, 10*kB + held},
		{"pages never touched", files{"proc/meminfo": "MemAvailable: 10 kB\n", "proc/self/status": "RssAnon:\t1 kB\n"}, 11 * kB},
		{"ulimit -d", files{
			"proc/self/limits": "Max data size   50000   unlimited   bytes\nMax address space   unlimited   unlimited   bytes\n",
			"proc/self/status": "VmSize:\t900 kB\nVmData:\t4 kB\n",
		}, 50000 - 4*kB + mapped},
		{"a container", files{member: "0::/\n", mounts: v2, "cg/memory.max": "9000\n", "cg/memory.current": "2000\n"}, 9000},
		{"no limit", files{member: "0::/a\n", mounts: v2, "cg/a/memory.max": "max\n", "cg/a/memory.high": "max\n"}, none},
		{"a service", files{member: "0::/a.slice/b:c\n", mounts: v2, "cg/a.slice/b:c/memory.max": "9000\n", "cg/other/memory.max": "1\n"}, 9000},
		{"memory.high", files{member: "0::/a\n", mounts: v2, "cg/a/memory.max": "9000\n", "cg/a/memory.high": "8000\n"}, 8000},
		{"an ancestor that others fill", files{
			member: "0::/a/b/c\n", mounts: v2, "cg/a/b/c/memory.max": "9000\n", "cg/a/b/memory.max": "max\n",
			"cg/a/memory.max": "50000\n", "cg/a/memory.current": "49000\n",
		}, 1000 + held},
		{"cached files, but not shared memory", files{
			member: "0::/\n", mounts: v2, "cg/memory.max": "9000\n", "cg/memory.current": "9000\n",
			"cg/memory.stat": "anon 3000\nfile 5900\nshmem 900\ninactive_file 4000\nactive_file 1000\nslab_reclaimable 100\n",
		}, 5100 + held},
		{"outside the namespace", files{member: "0::/../b\n", mounts: v2, "cg/memory.max": "1\n", "b/memory.max": "1\n"}, none},
		{"a mounted subtree with escapes", files{
			member: "0::/a\\x2db/c\n", "my cg/c/memory.max": "9000\n", "not/memory.max": "1\n",
			mounts: `1 2 0:3 /a /not rw - cgroup2 none rw` + "\n" + `1 2 0:3 /a\134x2db /my\040cg rw - cgroup2 none rw`,
		}, 9000},
		{"version 1 beside version 2", files{
			member: "0::/\n4:blkio,memory:/a/b\n1:cpu:/\n", mounts: v2 + v1, "cg/memory.max": "1\n", "cpu/memory.limit_in_bytes": "1\n",
			"mem/a/b/memory.limit_in_bytes": "9223372036854771712\n",
			"mem/a/memory.limit_in_bytes":   "9000\n", "mem/a/memory.usage_in_bytes": "8000\n",
			"mem/a/memory.stat": "inactive_file 7\ntotal_inactive_file 500\ntotal_active_file 100\n",
		}, 1600 + held},
		{"version 1 without a hierarchy", files{
			member: "4:memory:/a/b\n", mounts: v1, "mem/a/b/memory.limit_in_bytes": "9000\n", "mem/a/b/memory.use_hierarchy": "0\n",
			"mem/a/memory.limit_in_bytes": "1\n", "mem/a/memory.use_hierarchy": "0\n",
		}, 9000},
		{"version 1 with a limit above the mount", files{
			member: "4:memory:/pod/c\n", mounts: "1 2 0:3 /pod/c /mem ro - cgroup cgroup rw,memory\n",
			"mem/memory.limit_in_bytes": "9223372036854771712\n", "mem/memory.stat": "hierarchical_memory_limit 7000\n",
		}, 7000},
		{"garbled files", files{member: "::\n0:://a//\nx", mounts: "-\n - \n" + v2, "cg/memory.max": "lots"}, none},
	} {
		root := fstest.MapFS{}
		for name, text := range c.files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := (linux{root}).ceiling(mapped, held); got != c.want {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}
