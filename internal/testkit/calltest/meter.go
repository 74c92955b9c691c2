package calltest

import (
	"context"

	"github.com/unimod/unimod/internal/halt"
)

// Metered runs work under a meter whose context never ends. If the work stops it, that is a panic.
func Metered(work func(*halt.Meter)) {
	_, err := halt.Run(context.Background(), func(m *halt.Meter) (struct{}, error) {
		work(m)
		return struct{}{}, nil
	})
	if err != nil {
		panic(err)
	}
}
