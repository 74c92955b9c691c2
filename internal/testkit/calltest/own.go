package calltest

import (
	"fmt"
	"math/big"
	"reflect"
)

// OwnNumbers returns an error unless each *big.Int that a result holds can be changed in
// place, within its digits and beyond them, with no effect on the others. It leaves them changed.
func OwnNumbers[T any](result T) error {
	numbers := gather(reflect.ValueOf(result), nil)
	want := make([]big.Int, len(numbers))
	for i, v := range numbers {
		want[i].Set(v)
	}
	for _, change := range []func(v *big.Int, i int){
		func(v *big.Int, i int) { v.SetInt64(int64(i + 1)) },
		func(v *big.Int, _ int) { v.Lsh(v, 64) },
	} {
		for i, v := range numbers {
			change(v, i)
			change(&want[i], i)
		}
		for i, v := range numbers {
			if v.Cmp(&want[i]) != 0 {
				return fmt.Errorf("number %d of the result has become %v, not %v", i, v, &want[i])
			}
		}
	}
	return nil
}

func gather(v reflect.Value, numbers []*big.Int) []*big.Int {
	switch v.Kind() {
	case reflect.Pointer:
		if number, ok := v.Interface().(*big.Int); ok && number != nil {
			return append(numbers, number)
		}
		return gather(v.Elem(), numbers)
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			numbers = gather(v.Index(i), numbers)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			numbers = gather(v.Field(i), numbers)
		}
	}
	return numbers
}
