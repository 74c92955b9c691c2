package viprtest

import (
	"strings"
	"testing"
)

// sound proves that x + y is at least 2 if 2x + 2y >= 3 and x = y. It takes the long way, by every rule.
const sound = `VER 1.1
VAR 2 x y
INT 2 0 1
OBJ min 2 0 1 1 1
CON 3 1
x.max L 5 1 0 1
cover G 3 2 0 2 1 2
same E 0 2 0 1 1 -1
RTP range 2 2
SOL 1 best 2 0 1 1 1
DER 6
down L 0 1 0 1 { asm } -1
up G 1 1 0 1 { asm } -1
none G 3 0 { lin 3 1 1 2 2 3 -4 } -1
joined G 1 1 0 1 { uns 5 3 4 4 } -1
loose G 3/2 2 0 1 1 1 { lin 2 6 2 2 -1 } -1
claim G 2 OBJ { rnd 1 7 1 } -1
`

func TestCheckAcceptsASoundCertificate(t *testing.T) {
	c, err := Check(sound)
	if err != nil || c.String() != "the least cost is from 2 to 2" || c.Branches != 1 {
		t.Fatalf("got %v and %v", c, err)
	}
}

func TestCheckRejectsDamage(t *testing.T) {
	for _, c := range []struct{ from, to, complaint string }{
		{"range 2 2", "range 3 3", "not the claim"},
		{"range 2 2", "range 1 1", "that cheap"},
		{"range 2 2", "infeas", "not the claim"},
		{"best 2 0 1 1 1", "best 1 0 2", "violates"},
		{"best 2 0 1 1 1", "best 2 0 3/4 1 3/4", "not whole"},
		{"INT 2 0 1", "INT 1 0", "not whole"},
		{"cover G 3", "cover G 0", "does not follow"},
		{"none G 3 0 { lin 3 1 1 2 2 3 -4", "none G 3 0 { lin 3 1 1 2 2 4 -4", "against each other"},
		{"lin 3 1 1 2 2", "lin 3 1 1 2 3", "does not follow"},
		{"lin 3 1 1", "lin 3 5 1", "out of range"},
		{"up G 1", "up G 2", "miss some points"},
		{"uns 5 3 4 4", "uns 3 3 4 4", "does not give it"},
		{"lin 2 6 2", "lin 2 4 2", "rests on an assumption"},
		{"{ rnd 1 7 1", "{ lin 1 7 1", "does not follow"},
		{"{ rnd 1 7 1", "{ rnd 1 7 1/2", "cannot be rounded"},
		{"{ rnd 1 7 1", "{ lin incomplete 7", "out of range"},
		{"loose", "none", "name is taken"},
		{"DER 6", "DER 7", "ends"},
		{"DER 6", "DER 5", "more follows"},
	} {
		_, err := Check(strings.Replace(sound, c.from, c.to, 1))
		if err == nil || !strings.Contains(err.Error(), c.complaint) {
			t.Errorf("with %q for %q: got %v, want %q", c.to, c.from, err, c.complaint)
		}
	}
}
