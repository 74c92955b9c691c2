package main

import (
	"strings"
	"testing"

	"github.com/unimod/unimod/internal/testkit/viprtest"
)

func TestTheCertificateProvesTheHole(t *testing.T) {
	var text strings.Builder
	reason, err := refute(t.Context(), &text)
	if err != nil || !strings.Contains(reason, "no integer one") {
		t.Fatalf("got %q and %v", reason, err)
	}
	c, err := viprtest.Check(text.String())
	if err != nil || !c.Infeasible {
		t.Fatalf("got %v and %v", c, err)
	}
	if got, want := c.Stated["Total[2][3]"].RHS.RatString(), "1"+strings.Repeat("0", 99)+"1"; got != want {
		t.Errorf("Total[2][3] is %s, want %s", got, want)
	}
}
