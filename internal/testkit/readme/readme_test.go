// Package readme_test follows the README as a new user would.
package readme_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const root = "../../.."

// blocks returns the fenced blocks of a language in a text.
func blocks(text, language string) (found []string) {
	for _, m := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(text, -1) {
		found = append(found, m[1])
	}
	return found
}

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// shell runs a script in dir and returns its standard output.
func shell(t *testing.T, dir, script string, env ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), env...), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s\n%v\n%s", script, err, &stderr)
	}
	return string(out)
}

func TestTheProgramRunsByEachInstallRoute(t *testing.T) {
	for _, tool := range []string{"sh", "git"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip(err)
		}
	}
	readme := read(t, filepath.Join(root, "README.md"))
	program, want := blocks(readme, "go")[0], blocks(readme, "text")[0]
	_, install, _ := strings.Cut(readme, "\n## Install\n")
	install, _, _ = strings.Cut(install, "\n## ")
	routes := blocks(install, "sh")
	if len(routes) != 2 {
		t.Fatalf("the README has %d install routes, want replace and go get", len(routes))
	}

	// The clone holds the files as they stand, committed or not. The routes fetch
	// nothing from the network, and leave nothing in the user's module cache.
	clone, downloads := t.TempDir(), strings.TrimSpace(shell(t, root, "go mod download; go env GOMODCACHE"))+"/cache/download"
	env := []string{
		"UNIMOD=" + clone, "GOMODCACHE=" + t.TempDir(), "GOPROXY=file://" + downloads, "GOSUMDB=off", "GOWORK=off",
		"GOFLAGS=-modcacherw -buildvcs=false", "GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_ALLOW_PROTOCOL=file",
	}
	shell(t, root, `cp -R ./* "$UNIMOD"; cd "$UNIMOD"; chmod -R u+w .; git init -q; git add .; git -c user.name=test -c user.email= commit -qm test`, env...)
	for _, route := range routes {
		module := t.TempDir()
		if err := os.WriteFile(filepath.Join(module, "main.go"), []byte(program), 0o666); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, shell(t, module, "go mod init demo\n"+route+"go run .", env...)); diff != "" {
			t.Errorf("after %s(-README +got)\n%s", route, diff)
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)[)#]`).FindAllStringSubmatch(read(t, page), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
