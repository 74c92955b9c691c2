package halt

// A condition is that of a call of While.
type condition struct {
	holds func(work int64) bool
	start int64 // the reading from which its work counts
}

// A breakOut is the panic that carries a false condition up to the call of While at that depth.
type breakOut struct{ depth int }

// While runs a job, and at each look at the context asks whether it may go on after so much work.
// Once it may not, While unwinds it, and reports false. The looks come by counted work, so the same
// input is always stopped at the same place.
//
// What the job was changing is then in no known state, unless that was [Meter.Atomically].
// The condition may block, and so pause the job. Calls nest, and the outer conditions go first.
func (m *Meter) While(goOn func(work int64) bool, job func()) (finished bool) {
	outer := m.conditions
	defer func() {
		m.conditions = outer
		if r := recover(); r != nil && r != (breakOut{len(outer)}) {
			panic(r)
		}
	}()
	m.conditions = append(outer, condition{goOn, m.Spent()})
	job()
	return true
}

// Within is While for about that much work.
func (m *Meter) Within(limit float64, job func()) (finished bool) {
	return m.While(func(work int64) bool { return float64(work) < limit }, job)
}

// Atomically runs a job that must not be paused or left half done, and only then asks the conditions
// that are due. The context can still stop it.
func (m *Meter) Atomically(job func()) {
	all, lastLook := m.conditions, m.spent
	m.conditions = nil
	func() {
		defer func() { m.conditions = all }()
		job()
	}()
	if m.spent != lastLook {
		m.checkConditions()
	}
}

// Beside counts work that was done beside that of m, toward the calls of While around the caller,
// and looks at the context and their conditions. It leaves Spent as it is.
func (m *Meter) Beside(work int64) {
	for i := range m.conditions {
		m.conditions[i].start -= work
	}
	m.look()
}

// checkConditions asks each condition as if from where its While was called.
func (m *Meter) checkConditions() {
	all := m.conditions
	defer func() { m.conditions = all }()
	for depth := range all {
		m.conditions = all[:depth:depth]
		if !all[depth].holds(m.Spent() - all[depth].start) {
			panic(breakOut{depth})
		}
	}
}
