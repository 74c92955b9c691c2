package halt

import "testing"

// The scheduler's condition looks at its own meter, and must not be asked again from there.
func TestAConditionIsNotAskedWithinItselfUnderATwin(t *testing.T) {
	m, asked, asking := &Meter{ctx: t.Context(), left: stride}, 0, false
	m.While(func(int64) bool {
		if asking {
			t.Fatal("the condition is asked while it runs")
		}
		asked, asking = asked+1, true
		m.Beside(1)
		asking = false
		return true
	}, func() {
		twin := new(Meter)
		m.As(twin, func() { twin.Spend(2 * stride) })
	})
	if asked == 0 || m.Spent() != 2*stride {
		t.Errorf("the condition was asked %d times, and the work is %d", asked, m.Spent())
	}
}
