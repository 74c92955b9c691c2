package calltest

import (
	"fmt"
	"runtime"
)

// SideBySide returns an error unless a call gives the same result alone on one core, and
// from several goroutines at once on two. Under -race it also exposes any write to its input.
func SideBySide[T any](call func() (T, error)) error {
	outcome := func() string {
		result, err := call()
		return fmt.Sprint(JSON(result), " and error ", err)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want, outcomes := outcome(), make(chan string, 4)
	runtime.GOMAXPROCS(2)
	for range cap(outcomes) {
		go func() { outcomes <- outcome() }()
	}
	var err error
	for range cap(outcomes) {
		if got := <-outcomes; got != want {
			err = fmt.Errorf("side by side the call gives %s, but alone %s", got, want)
		}
	}
	return err
}
