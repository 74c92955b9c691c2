package compare

import "math/rand/v2"

// makespan shares jobs among machines so that the last one ends soonest. A job's time depends on
// its type and on the kind of machine. A brick is a machine, and one more holds the end.
func makespan(random *rand.Rand, machines, kinds, types, mostJobs int) job {
	m, times := new(model), make([][]int, kinds)
	for k := range times {
		times[k] = uniforms(random, types, 10, 100)
	}
	done, end := m.link(exactly, uniforms(random, types, 1, mostJobs)...), m.bricks(1).amount(1)
	for i, overrun := range m.link(atMost, repeated(0, machines)...) {
		machine := m.bricks(1)
		for j, time := range times[i%kinds] {
			jobs := machine.amount(0)
			done[j].add(1, jobs)
			overrun.add(time, jobs)
		}
		overrun.add(-1, end)
	}
	return m.job()
}

// lotSizing plans when to make each item on one machine. A lot costs a fee and some of the
// machine's time to set up, and stock costs money to hold. A brick is an item.
func lotSizing(random *rand.Rand, items, periods int) job {
	const mostDemand, setupTime, timePerItem = 180, 20, 125
	demands := make([][]int, items)
	for i := range demands {
		demands[i] = uniforms(random, periods, 0, mostDemand)
	}
	// A period gets overtime where even working ahead would not allow a lot of every item.
	hours, spare := repeated(timePerItem*items, periods), 0
	for t := range hours {
		spare += hours[t]
		for _, demand := range demands {
			spare -= setupTime + demand[t]
		}
		hours[t], spare = hours[t]+max(0, -spare), max(0, spare)
	}

	m := new(model)
	machine := m.link(atMost, hours...)
	for _, demand := range demands {
		item, fee, holding := m.bricks(1), uniform(random, 200, 1000), uniform(random, 1, 5)
		var carried []variable // the stock from the period before
		for t, wanted := range demand {
			made, setUp, stock := item.amount(0), item.choice(fee), item.amount(holding)
			item.require(exactly(wanted)).add(1, made).add(1, carried...).add(-1, stock)
			item.require(atMost(0)).add(1, made).add(-mostDemand*(periods-t), setUp)
			machine[t].add(1, made).add(setupTime, setUp)
			carried = []variable{stock}
		}
	}
	return m.job()
}

// roster staffs an early, a late and a night shift on each day, and hires for what stays open.
// Nobody works two shifts a day, an earlier shift than the day before, or six days running.
// A brick is an employee, whose hours keep close to a contract.
func roster(random *rand.Rand, days, types, mostStaff int) job {
	const shifts, longestRun, hoursShort, hiringCost = 3, 5, 8, 100
	lengths := [shifts]int{8, 8, 10}
	m, staff := new(model), uniforms(random, types, 1, mostStaff)
	covered := m.link(atLeast, uniforms(random, days*shifts, total(staff)/8, total(staff)/5)...)
	for _, count := range staff {
		employee, contract := m.bricks(count), 8*uniform(random, 3, 5)*days/7
		hours := employee.require(between(contract-hoursShort, contract))
		var works []variable // by day and shift
		for i := range covered {
			works = append(works, employee.choice(uniform(random, 1, 30)))
			covered[i].add(1, works[i])
			hours.add(lengths[i%shifts], works[i])
		}
		// Any three shifts in succession hold at most one that is worked.
		for i := range len(works) - shifts + 1 {
			employee.require(atMost(1)).add(1, works[i:i+shifts]...)
		}
		for day := range days - longestRun {
			employee.require(atMost(longestRun)).add(1, works[day*shifts:(day+longestRun+1)*shifts]...)
		}
	}
	agency := m.bricks(1)
	for _, shift := range covered {
		shift.add(1, agency.amount(hiringCost))
	}
	return m.job()
}

// commitment meets a demand for power in each period. A generator that starts pays for it, and
// then runs for some periods, at a third of its capacity or more. A brick is a generator.
func commitment(random *rand.Rand, periods, types, mostUnits int) job {
	const shortestRun = 3
	m, units, capacities := new(model), uniforms(random, types, 1, mostUnits), uniforms(random, types, 50, 200)
	fleet := weighted(capacities, units)
	demand := m.link(exactly, uniforms(random, periods, fleet/3, 4*fleet/5)...)
	for k, capacity := range capacities {
		unit, base := m.bricks(units[k]), capacity/3
		fuel, running, starting := uniform(random, 15, 30), uniform(random, 200, 700), uniform(random, 300, 2000)
		var wasOn, starts []variable
		for t := range periods {
			on, extra, start := unit.choice(running+base*fuel), unit.amount(fuel), unit.choice(starting)
			starts = append(starts, start)
			demand[t].add(base, on).add(1, extra)
			unit.require(atMost(0)).add(1, extra).add(base-capacity, on)
			unit.require(atMost(0)).add(1, on).add(-1, wasOn...).add(-1, start)
			unit.require(atMost(0)).add(1, starts[max(0, len(starts)-shortestRun):]...).add(-1, on)
			wasOn = []variable{on}
		}
	}
	return m.job()
}
