package main

func Example() {
	main()
	// Output:
	// Households:
	//                home
	// zone    tract  flat  house  farm
	// Docks   East     66     52     0
	// Market  East     54     41     0
	// Mill    East     74     57     0
	// Park    West     47     55     0
	// Heath   West     40     47     0
	// Brook   West     32     41     1
	//
	// Persons:
	//        age
	// tract  adult  senior  child
	// East     413     118    164
	// West     337     103    176
}
