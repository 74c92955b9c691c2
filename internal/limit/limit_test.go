package limit

import (
	"errors"
	"math/big"
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/unimod/unimod/internal/fault"
)

func TestEveryNumberOfTheStatedLengthIsAccepted(t *testing.T) {
	power := func(digits int64) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(digits), nil) }
	if TooLong(power(Digits)) || TooLong(nil) || !TooLong(power(Digits+40)) {
		t.Error("the limit is not where Digits says")
	}
}

func TestTheLimitOnDigitsIsAsTheManualStatesIt(t *testing.T) {
	first := new(big.Int).Lsh(big.NewInt(1), 664_448)
	if !TooLong(first) || TooLong(new(big.Int).Sub(first, big.NewInt(1))) || len(first.String()) != Digits+19 {
		t.Error("the first number to be refused is not 2^664,448, of 200,019 digits")
	}
}

func TestASizeJustPastTheLimitIsGivenInFull(t *testing.T) {
	const want = "it has 1073774592 cells, and the limit is 1073741824"
	if err := Size("it", 1<<15, 1<<15+1); err == nil || err.Error() != want || Size("it", 1<<15, 1<<15) != nil {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestAForecastGoesByThePartsSoFar(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(256 << 20))
	const parts, worst = 1000, 1 << 20
	for share, fits := range map[float64]bool{0.1: true, 0.5: false} {
		f := &Forecast{What: "the result", Worst: parts * worst}
		var err error
		for made := 0; made < parts && err == nil; made++ {
			err = f.Add(share*worst, worst)
			if err != nil && made > parts/10 {
				t.Errorf("%v only after %d parts", err, made)
			}
		}
		if fits && err != nil || !fits && !errors.Is(err, fault.ErrLimit) {
			t.Errorf("parts of %v of their worst case: %v", share, err)
		}
	}
}

func TestNoMoreIsGrantedThanCanBeAddressed(t *testing.T) {
	most := 1.0 * (1 << 40)
	if runtime.GOARCH == "wasm" || WordBytes == 4 {
		most = 1 << 32
	}
	if err := Memory("too much", most+1); !errors.Is(err, fault.ErrLimit) {
		t.Errorf("got %v, want an ErrLimit", err)
	}
}
