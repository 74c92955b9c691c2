package readme_test

import (
	"slices"
	"strings"
	"testing"
)

// layer returns the place of a package in the table of docs/architecture.md, from the bottom.
func layer(path string) int {
	for i, prefixes := range [][]string{
		{"internal/linear/"}, {"lp"}, {"internal/split/"}, {"internal/engine"},
		{"nfold", "table", "flow", "monoid", "tu"}, {"examples/"}, {"internal/testkit/"},
	} {
		if slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(path, prefix) }) {
			return 1 + i
		}
	}
	return 0
}

func TestImportsKeepToTheLayers(t *testing.T) {
	const module, frontEnds, engine = "github.com/unimod/unimod/", 5, 4
	entries := []string{"internal/engine", "internal/engine/fold", "internal/engine/front", "internal/engine/audit"}
	seen := 0
	for line := range strings.Lines(shell(t, root, `go list -f '{{.ImportPath}} {{join .Imports " "}}' ./...`)) {
		paths := strings.Fields(line)
		from := strings.TrimPrefix(paths[0], module)
		for _, path := range paths[1:] {
			to, own := strings.CutPrefix(path, module)
			if !own {
				continue
			}
			seen++
			if layer(to) > layer(from) || layer(from) == frontEnds && layer(to) == engine && !slices.Contains(entries, to) {
				t.Errorf("%s imports %s", from, to)
			}
		}
	}
	if seen == 0 {
		t.Error("no imports were listed")
	}
}
