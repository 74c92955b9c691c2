package halt

import "context"

// Under is [Run] for a part of the work of m that heeds another context. The part knows
// what m has reserved, and its work is charged to m.
func Under(ctx context.Context, m *Meter, work func(*Meter) error) error {
	_, err := Run(ctx, func(own *Meter) (struct{}, error) {
		own.need = m.need
		defer func() { m.Charge(own.Spent()) }()
		return struct{}{}, work(own)
	})
	return err
}
