package foldtest

import (
	"context"

	"github.com/unimod/unimod/internal/halt"
)

// Meter returns a meter whose context never ends. If the work stops it, that is a panic.
func Meter() *halt.Meter {
	m, _ := halt.Run(context.Background(), func(m *halt.Meter) (*halt.Meter, error) { return m, nil })
	return m
}
