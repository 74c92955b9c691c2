package main

func Example() {
	main()
	// Output:
	// Day  Period  7A       7B       8A       8B
	// Mon  1       Maths    English  Science  History
	// Mon  2       English  Maths    History  Science
	// Mon  3       History  Art      English  Maths
	// Mon  4       Art      Science  Maths    English
	// Tue  1       Maths    English  Science  History
	// Tue  2       English  Maths    History  Science
	// Tue  3       History  Art      English  Maths
	// Tue  4       Art      Science  Maths    English
	// Wed  1       Maths    English  Science  History
	// Wed  2       English  History  Maths    Science
	// Wed  3       Science  Maths    Art      English
	// Wed  4       Art      -        English  Maths
	// Thu  1       Maths    English  Science  Art
	// Thu  2       English  Maths    Art      Science
	// Thu  3       Science  History  English  Maths
	// Thu  4       Art      Science  Maths    History
	// Fri  1       History  English  Science  Maths
	// Fri  2       Science  Maths    History  English
	// Fri  3       Maths    Art      -        Science
	// Fri  4       English  History  Maths    Art
	//
	// Would 19 periods do?
	// monoid: Count is 19, but Set.A[0]*Target = 20 and Set.RowMax[0] = 1 need at least 20 summands
}
