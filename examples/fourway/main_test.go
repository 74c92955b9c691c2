package main

func Example() {
	main()
	// Output:
	// [ABC BCA CAB]  in 25 x 10^98 layers
	// [ACB CBA BAC]  in 25 x 10^98 layers
	// [BAC ACB CBA]  in 15 x 10^98 layers
	// [BCA CAB ABC]  in 15 x 10^98 layers
	// [CBA BAC ACB]  in 20 x 10^98 layers
}
