package main

func Example() {
	main()
	// Output:
	// The sum for [Metal North] is hidden, but must be from 2 to 2.
	//
	// Rounded:
	//                    region
	// industry   sector  North  South
	// Food       Making     15     30
	// Metal      Making      0     25
	// Retail     Trade      60    110
	// Wholesale  Trade      10     30
}
