package compare

import (
	"cmp"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"time"
)

//go:embed highs.py
var highsScript string

// highsBanner makes HiGHS print its version.
const highsBanner = "from scipy.optimize import milp; milp([1], integrality=1, options={'disp': True})"

// findHiGHS tries each python3 on PATH, as SciPy may be installed for a later one.
func findHiGHS() (string, driver) {
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		if !filepath.IsAbs(dir) {
			continue
		}
		path := filepath.Join(dir, "python3")
		if version := probe(`HiGHS (\d\S*)`, path, "-c", highsBanner); version != "" {
			scipy := probe(`(\S+)`, path, "-c", "import scipy; print(scipy.__version__)")
			return fmt.Sprintf("%s (SciPy %s)", version, scipy), python(path).driveHiGHS
		}
	}
	return "", nil
}

// A python is the path of an interpreter that has SciPy.
type python string

// driveHiGHS leaves the limit to the script, whose clock starts once it has read
// the program. The script is killed if it is a minute late.
func (path python) driveHiGHS(q *program, dir string, limit time.Duration) ([]*big.Int, time.Duration, error) {
	input, err := json.Marshal(q)
	if err := cmp.Or(err, put(dir, "in.json", input)); err != nil {
		return nil, 0, err
	}
	out, _, err := run(dir, limit+time.Minute, string(path), "-c", highsScript, "in.json", fmt.Sprintf("%f", limit.Seconds()))
	if strings.HasPrefix(out, "Timeout") {
		err = context.DeadlineExceeded
	}
	if err != nil {
		return nil, 0, err
	}
	return parseHiGHS(out)
}

// parseHiGHS returns the values and the time that the script prints.
func parseHiGHS(out string) ([]*big.Int, time.Duration, error) {
	words := strings.Fields(out)
	if len(words) < 2 || words[0] != "optimal" && words[0] != "infeasible" {
		return nil, 0, noVerdict(out)
	}
	elapsed, err := time.ParseDuration(words[1])
	if err != nil || words[0] == "infeasible" {
		return nil, elapsed, err
	}
	x, err := parseIntegers(words[2:])
	return x, elapsed, err
}
