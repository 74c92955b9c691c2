package main

func Example() {
	main()
	// Output:
	//           district
	// party     City  Lakes  Hills  Coast
	// Farmers      0      1      2      0
	// Greens       3      1      1      1
	// Labour       5      2      1      2
	// Liberals     3      2      1      2
}
