package compare

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/unimod/unimod/internal/text"
)

// splice returns page with content between the two markers of the named table.
func splice(page, table, content string) (string, error) {
	opening, closing := "<!-- "+table+" -->", "<!-- /"+table+" -->"
	before, rest, _ := strings.Cut(page, opening)
	_, after, ok := strings.Cut(rest, closing)
	if !ok {
		return "", fmt.Errorf("the page needs %s and then %s", opening, closing)
	}
	return before + opening + "\n" + content + closing + after, nil
}

// markdown returns a line on the setting, and the table of results.
func (c *comparison) markdown() string {
	var b strings.Builder
	for _, s := range c.solvers[1:] {
		fmt.Fprintf(&b, "%s %s, ", s.name, s.version)
	}
	for _, name := range c.missing {
		fmt.Fprintf(&b, "%s not installed, ", name)
	}
	fmt.Fprintf(&b, "%s, %s, seed %d, limit %v.\n\n", runtime.Version(), text.Plural(strconv.Itoa(runtime.GOMAXPROCS(0)), "core"), c.seed, c.limit)

	b.WriteString("| Case | Answer |")
	for _, s := range c.solvers {
		fmt.Fprintf(&b, " %s |", s.name)
	}
	fmt.Fprintf(&b, " Against the best correct peer |\n|---|---|%s---|\n", strings.Repeat("--:|", len(c.solvers)))
	for _, r := range slices.Concat(c.named, c.series) {
		verdict := "feasible"
		if r.traits&infeasible != 0 {
			verdict = "infeasible"
		}
		fmt.Fprintf(&b, "| %s | %s |", r.name, verdict)
		for _, result := range r.results {
			fmt.Fprintf(&b, " %v |", result)
		}
		fmt.Fprintf(&b, " %s |\n", standing(r.results[0], r.results[1:]))
	}
	return b.String()
}

// startUp is added to each time in a mean, so that the time to start a peer does not count as a lead.
const startUp = 10 * time.Millisecond

// summary returns a line with the geometric mean of the library's lead over the fastest peer.
// It leaves out the cases that no solver gets right. Any other failure counts as the limit.
func (c *comparison) summary() string {
	least := func(results []result) (elapsed time.Duration, solved bool) {
		elapsed = c.limit
		for _, r := range results {
			if r.outcome == right {
				elapsed, solved = min(elapsed, r.elapsed), true
			}
		}
		return elapsed + startUp, solved
	}
	logs, cases, losses := 0.0, 0, 0
	for _, r := range c.named {
		ours, weSolve := least(r.results[:1])
		theirs, theySolve := least(r.results[1:])
		if weSolve || theySolve {
			logs, cases = logs+math.Log(theirs.Seconds()/ours.Seconds()), cases+1
		}
		if theirs < ours {
			losses++
		}
	}
	if cases == 0 {
		return "No case is solved.\n"
	}
	return fmt.Sprintf("Some solver proves %d of the %d cases. In the geometric mean over those, `unimod` is %s times as fast as the best peer, and it loses %d.\n",
		cases, len(c.named), twoDigits(math.Exp(logs/float64(cases))), losses)
}

// standing compares the library with the fastest peer that is right. A loss is bold.
func standing(ours result, peers []result) string {
	var times []time.Duration
	for _, r := range peers {
		if r.outcome == right {
			times = append(times, r.elapsed)
		}
	}
	switch {
	case ours.outcome != right && times == nil:
		return "none solves it"
	case ours.outcome != right:
		return "**loss: only a peer solves it**"
	case !slices.ContainsFunc(peers, func(r result) bool { return r.outcome != notRun }):
		return "no peer was run"
	case times == nil:
		return "no peer solves it"
	}
	ratio := slices.Min(times).Seconds() / ours.elapsed.Seconds()
	if ratio < 1 {
		return fmt.Sprintf("**loss: %s× slower**", twoDigits(1/ratio))
	}
	return twoDigits(ratio) + "× faster"
}

// String returns the time of a right answer, or else the outcome.
func (r result) String() string {
	if r.outcome != right {
		return string(r.outcome)
	}
	seconds := r.elapsed.Seconds()
	if _, exponent := rounded(seconds); exponent < -1 {
		return twoDigits(1000*seconds) + " ms"
	}
	return twoDigits(seconds) + " s"
}

// rounded returns a positive v as about digits × 10^exponent, with digits from 10 to 99.
func rounded(v float64) (digits float64, exponent int) {
	exponent = int(math.Floor(math.Log10(v))) - 1
	digits = math.Round(v / math.Pow10(exponent))
	if digits == 100 {
		return 10, exponent + 1
	}
	return digits, exponent
}

// twoDigits writes a positive number to two significant digits, without an exponent.
func twoDigits(v float64) string {
	digits, exponent := rounded(v)
	return strconv.FormatFloat(digits*math.Pow10(exponent), 'f', max(0, -exponent), 64)
}
