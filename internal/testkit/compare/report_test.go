package compare

import (
	"context"
	"encoding/xml"
	"slices"
	"strings"
	"testing"
	"time"
)

func took(elapsed time.Duration) result { return result{outcome: right, elapsed: elapsed} }

func TestMarkdownShowsLosses(t *testing.T) {
	c := comparison{solvers: []solver{library, {name: "CBC", version: "2"}, {name: "Z3", version: "4"}}, missing: []string{"HiGHS"}}
	for want, results := range map[string][]result{
		"| 0.12 ms | 3.0 s | 1.5 s | 12000× faster |":                   {took(123 * time.Microsecond), took(3 * time.Second), took(1500 * time.Millisecond)},
		"| 50 ms | wrong | 20 ms | **loss: 2.5× slower** |":             {took(50 * time.Millisecond), {outcome: wrong}, took(20 * time.Millisecond)},
		"| timeout | 12 s | failed | **loss: only a peer solves it** |": {{outcome: timeout}, took(12 * time.Second), {outcome: failed}},
		"| 1.0 s | timeout | wrong | no peer solves it |":               {took(998 * time.Millisecond), {outcome: timeout}, {outcome: wrong}},
		"| 2.0 s | not run | not run | no peer was run |":               {took(2 * time.Second), {outcome: notRun}, {outcome: notRun}},
		"| 10 ms | 10 s | failed | 1000× faster |":                      {took(9980 * time.Microsecond), took(9980 * time.Millisecond), {outcome: failed}},
	} {
		c.named = []record{{series(10), results}}
		got := c.markdown()
		if !strings.HasPrefix(got, "CBC 2, Z3 4, HiGHS not installed, ") || !strings.HasSuffix(got, "| dense 3x3x10 | feasible "+want+"\n") {
			t.Errorf("want %s in\n%s", want, got)
		}
	}
}

func TestSummaryCountsATimeoutAsTheLimit(t *testing.T) {
	c := comparison{limit: 990 * time.Millisecond}
	for _, results := range [][]result{
		{took(0), took(2 * time.Second), took(790 * time.Millisecond)},       // 80 times as fast
		{{outcome: timeout}, {outcome: wrong}, took(190 * time.Millisecond)}, // a fifth
		{{outcome: timeout}, {outcome: timeout}, {outcome: failed}},
	} {
		c.named = append(c.named, record{results: results})
	}
	for _, want := range []string{"2 of the 3 cases", "4.0 times as fast", "loses 1."} {
		if got := c.summary(); !strings.Contains(got, want) {
			t.Errorf("want %q in %q", want, got)
		}
	}
}

func TestSplice(t *testing.T) {
	const opening, closing = "<!-- times -->", "<!-- /times -->"
	got, err := splice("a\n"+opening+"\nold\n"+closing+"\nb\n", "times", "new\n")
	if want := "a\n" + opening + "\nnew\n" + closing + "\nb\n"; got != want || err != nil {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
	for _, page := range []string{"", opening, closing, closing + opening} {
		if _, err := splice(page, "times", "new\n"); err == nil {
			t.Errorf("%q was accepted", page)
		}
	}
}

func TestPlotEndsACurveAtItsTimeout(t *testing.T) {
	slow := solver{name: "slow", solve: func(job, time.Duration) answer { return answer{err: context.DeadlineExceeded} }}
	c := comparison{solvers: []solver{library, slow}, limit: time.Minute}
	for range lengths {
		c.series = append(c.series, c.measure(series(10), c.series))
	}
	var picture struct {
		Texts   []string `xml:"text"`
		Circles []struct {
			Fill string `xml:"fill,attr"`
		} `xml:"circle"`
	}
	if err := xml.Unmarshal([]byte(c.svg()), &picture); err != nil {
		t.Fatal(err)
	}
	if n := len(lengths); len(picture.Circles) != n+1 || picture.Circles[n].Fill != "white" {
		t.Errorf("got the circles %v, want %d dots and a ring", picture.Circles, n)
	}
	if !slices.Contains(picture.Texts, "unimod") || !slices.Contains(picture.Texts, "slow") {
		t.Errorf("a solver is missing from %q", picture.Texts)
	}
}
