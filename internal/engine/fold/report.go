package fold

// A Reporter hears that a solve has done so many steps of the named phase, out
// of total, which is 0 where it is unknown. It is never nil, and is called from
// one goroutine at a time.
type Reporter func(phase string, done, total int)

// Silence is the Reporter that ignores what it hears.
func Silence(string, int, int) {}

// Phase returns the reporter for one phase.
func (r Reporter) Phase(name string) func(done, total int) {
	return func(done, total int) { r(name, done, total) }
}
