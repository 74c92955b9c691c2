package main

func Example() {
	main()
	// Output:
	// At least:
	//                       result
	// clinic   age          negative  unclear  positive
	// Centre   under 30           35        1         0
	//          30 to 59           44        3         5
	//          60 and over         0        0         0
	// Harbour  under 30           11        0         0
	//          30 to 59           17        0         1
	//          60 and over        10        0         3
	// Hill     under 30            2        0         0
	//          30 to 59            7        0         0
	//          60 and over        14        0         0
	//
	// At most:
	//                       result
	// clinic   age          negative  unclear  positive
	// Centre   under 30           49        5        10
	//          30 to 59           58        7        15
	//          60 and over         0        0         0
	// Harbour  under 30           24        3        10
	//          30 to 59           30        3        11
	//          60 and over        12        2         3
	// Hill     under 30            5        3         0
	//          30 to 59           10        3         0
	//          60 and over        16        2         0
	//
	// Given away:
	// Centre, 60 and over, negative: 0
	// Centre, 60 and over, unclear: 0
	// Centre, 60 and over, positive: 0
	// Harbour, 60 and over, positive: 3
	// Hill, under 30, positive: 0
	// Hill, 30 to 59, positive: 0
	// Hill, 60 and over, positive: 0
}
