package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// Several schedules may be best, so the test adds up the one that is printed.
func TestTheScheduleDoesAllJobsInTheLeastTime(t *testing.T) {
	var out strings.Builder
	schedule(&out)
	lines, done, longest := strings.Split(out.String(), "\n"), make([]int64, len(jobs)), int64(0)
	for i, times := range seconds {
		var n [4]int64
		if _, err := fmt.Sscanf(lines[i], fmt.Sprintf("Machine %d takes [%%d %%d %%d %%d]", i), &n[0], &n[1], &n[2], &n[3]); err != nil {
			t.Fatal(err)
		}
		load := int64(0)
		for j, count := range n {
			done[j], load = done[j]+count, load+count*int64(times[j])
		}
		longest = max(longest, load)
	}
	if last := lines[len(seconds)]; !slices.Equal(done, jobs) || last != fmt.Sprint("No schedule ends before second ", longest) || longest != 144864616 {
		t.Errorf("the jobs done are %v, by second %d:\n%s", done, longest, &out)
	}
}
