package calltest

import (
	"math/big"
	"testing"
)

func TestOwnNumbersSeesSharing(t *testing.T) {
	one, digits := big.NewInt(1), []big.Word{1, 2, 0, 0, 0, 0, 0, 0}
	for name, numbers := range map[string][]*big.Int{
		"a pointer":      {one, one},
		"spare capacity": {new(big.Int).SetBits(digits[:1]), new(big.Int).SetBits(digits[1:2:2])},
	} {
		if OwnNumbers(numbers) == nil {
			t.Errorf("sharing %s goes unnoticed", name)
		}
	}
	if err := OwnNumbers(&struct{ A, B, None *big.Int }{A: big.NewInt(1), B: big.NewInt(1)}); err != nil {
		t.Error(err)
	}
}
