package schedule

// A Method is a row of the table below.
type Method struct {
	Name  string
	Needs Traits  // it applies to a program that has all of these
	Share float64 // of the work, where the complete method has 1; or Step
	Role  Role
}

// Step is the Share of a method that runs once, on its own, before those that build on it.
const Step = 0

// A Role says what a method may prove.
type Role int

// The roles.
const (
	Heuristic Role = iota // finds solutions, and proves nothing
	Bounding              // may also raise the bound, or prove that there is no solution
	Complete              // reaches a verdict in the end, and so cannot be switched off
)

// Traits is a set of facts about a program.
type Traits uint

// The traits.
const (
	Costs       Traits = 1 << iota
	Unimodular         // the matrix of the bricks is totally unimodular
	General            // it need not be
	Networks           // all bricks have the matrix of one graph
	PlainSum           // the bricks add up to Total: there is no Link
	Layers             // the bricks are the layers of a three-way table
	ManyBricks         // enough to aggregate
	Large              // too many circuits for the simplex method alone
	Whole              // the program is no neighbourhood of another, so a verdict is wanted
	SmallCounts        // the bricks are few enough to be written out one by one
	Packing            // the bricks are knapsacks, and the fewest are sought
	Logged             // each step must be justified for a certificate, which only complete methods do
)

// The methods, in the order in which they start.
var (
	// For a compressed program, in package search.
	Blocks   = row("blocks", 0, 1, Complete) // the steps that follow, and then Tree
	Flow     = row("flow", Unimodular|Costs, Step, Bounding)
	Ascent   = row("ascent", Networks|Costs, Step, Heuristic)
	Descent  = row("descent", Networks|PlainSum, Step, Bounding)
	Sweep    = row("sweep", Networks|PlainSum, 1, Heuristic)
	Guess    = row("guess", Unimodular|PlainSum, 1, Bounding)
	Merge    = row("merge", Unimodular|ManyBricks, Step, Bounding)
	Interior = row("interior", Unimodular|Large, 1, Bounding)
	Sift     = row("sift", Unimodular|Large|Costs, Step, Bounding)
	Round    = row("round", Networks|PlainSum|Costs, 1, Heuristic)
	Face     = row("face", Unimodular|Large|Costs, 1, Bounding)
	Repair   = row("repair", 0, 1, Bounding)
	Hulls    = row("hulls", General, 0.5, Bounding)
	Bricks   = row("bricks", Costs, 0.25, Heuristic)

	// For a flat program, in package mip. The tree alone need not end if ranges are unbounded.
	Tree          = row("tree", 0, 1, Complete)
	Lattice       = row("lattice", Whole, 1.0/48, Complete)
	Cuts          = row("cuts", 0, Step, Bounding)
	Crew          = row("crew", Whole, Step, Bounding)
	Dive          = row("dive", 0, 0.5, Heuristic)
	Neighbourhood = row("neighbourhood", Whole, 0.5, Heuristic)
	Corner        = row("corner", Whole, 2, Bounding)

	// For many bricks of any matrix, in package configuration.
	Cells      = row("cells", 0, 1, Complete)
	Columns    = row("columns", 0, 8, Bounding)
	Compact    = row("compact", SmallCounts, 2, Bounding)
	Exchange   = row("exchange", Costs, 2, Heuristic)
	Listing    = row("listing", 0, 8, Bounding)
	Completion = row("completion", Packing, 1, Bounding)
	Master     = row("master", 0, 3, Heuristic)
)

// optional holds the names of all that a [Trace] can switch off.
var optional []string

func row(name string, needs Traits, share float64, role Role) *Method {
	if role != Complete {
		optional = append(optional, name)
	}
	return &Method{name, needs, share, role}
}

// Pass returns the row of a pass, which a program with those traits goes through.
func Pass(name string, needs Traits) *Method { return row(name, needs, Step, Bounding) }

// If returns t if the condition holds, and otherwise no traits.
func (t Traits) If(condition bool) Traits {
	if condition {
		return t
	}
	return 0
}

// Has reports whether t includes all the others.
func (t Traits) Has(others Traits) bool { return t&others == others }
