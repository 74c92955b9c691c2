package heap

import (
	"cmp"
	"slices"
	"testing"

	"pgregory.net/rapid"

	_ "github.com/unimod/unimod/internal/testkit/seeded"
)

func TestAgreesWithSortedList(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		item := rapid.IntRange(0, 20)
		want := rapid.SliceOf(item).Draw(t, "start")
		h := Heap[int]{Items: slices.Clone(want), Less: cmp.Less[int]}
		h.Init()
		for _, v := range rapid.SliceOfN(item, 30, 100).Draw(t, "steps") {
			slices.Sort(want)
			switch {
			case h.Len() != len(want):
				t.Fatalf("%v should hold %v", h.Items, want)
			case len(want) == 0 || v%3 == 0:
				h.Push(v)
				want = append(want, v)
			case h.Min() != want[0]:
				t.Fatalf("%v should start with %d", h.Items, want[0])
			case v%3 == 1:
				h.ReplaceMin(v)
				want[0] = v
			default:
				if got := h.Pop(); got != want[0] {
					t.Fatalf("popped %d from %v", got, want)
				}
				want = want[1:]
			}
		}
	})
}
