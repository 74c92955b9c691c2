package main

// The cheapest plan is unique.
func Example() {
	main()
	// Output:
	// Kilograms of rice + beans from each depot, with farm parcels of up to 10 kg:
	//
	// Place  Households  North (0)  Port (1)  South (2)
	// city   1000000000  2 + 2      5 + 1     1 + 0
	// city   1000000000  1 + 2      6 + 1     1 + 0
	// town   1000000000  6 + 0      1 + 1     3 + 3
	// town    500000000  6 + 0      2 + 0     2 + 4
	// farm   1000000000  10 + 0     2 + 0     3 + 7
	//
	// Delivery costs 1762000000000 cents, and no plan costs less.
	//
	// Would farm parcels of 8 kg do? No:
	// supplier 0 has 26000000000 in all, but the consumers can take at most 25000000000 from it
}
