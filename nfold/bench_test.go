package nfold_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/nfold"
)

// BenchmarkTenTimesTheTypes reports the factors by which time grows from 10^3 types
// to 10^4 and on to 10^6, over a matrix that is not a graph's.
func BenchmarkTenTimesTheTypes(b *testing.B) {
	for _, costs := range []bool{false, true} {
		b.Run(fmt.Sprint("costs=", costs), func(b *testing.B) {
			for b.Loop() {
				var seconds float64
				for digits := 3; digits <= 6; digits++ {
					p, last := planted(int(math.Pow10(digits)), costs), seconds
					seconds = calltest.Fastest(func() {
						if _, err := nfold.Solve(b.Context(), p); err != nil {
							b.Fatal(err)
						}
					})
					if digits > 3 {
						b.ReportMetric(seconds/last, fmt.Sprintf("x-time-to-1e%d", digits))
					}
				}
				b.ReportMetric(seconds, "s-at-1e6")
			}
		})
	}
}
