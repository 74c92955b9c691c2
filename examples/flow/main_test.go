package main

func Example() {
	main()
	// Unordered output:
	// Kilograms of rice + beans from each depot:
	//
	// Place  Households  North (0)  Port (1)  South (2)  Unmet (3)
	// city   2000000000  0 + 3      8 + 0     0 + 0      0 + 0
	// town   1000000000  7 + 1      3 + 3     0 + 0      0 + 0
	// town    500000000  6 + 2      4 + 2     0 + 0      0 + 0
	// farm   1000000000  12 + 0     0 + 0     2 + 7      1 + 0
	//
	// Delivery and penalties cost 1861000000000 cents, and no plan costs less.
	//
	// Can all demand be met? No:
	// suppliers 2 and 3 can ship 9000000000 in all, but the consumers must take at least 10000000000 from them
}
