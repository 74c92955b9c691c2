package main

func Example() {
	main()
	// Output:
	// Counted:
	//              language
	// school  sex  English  Polish  Urdu
	// North   f         28       6     3
	//         m         31      10     3
	// South   f         27       7     1
	//         m          4       0     2
	// West    f         32       3     4
	//         m         26      12     1
	//
	// Rounded:
	//              language
	// school  sex  English  Polish  Urdu
	// North   f         30       5     0
	//         m         30      10     5
	// South   f         25       5     5
	//         m          5       0     0
	// West    f         30       5     5
	//         m         30      10     0
	//
	// The cells and their totals move by 72 in all, the least possible.
}
