package main

func Example() {
	main()
	// Output:
	//        cars
	// age    none  one  more
	// 16-34   834  319   151
	// 35-64   406  587   498
	// 65+     175  396    54
	//
	// 3420 people, each with ["zone" "age" "sex" "cars"]
}
