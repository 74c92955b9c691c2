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
