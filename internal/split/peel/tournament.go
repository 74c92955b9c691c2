package peel

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A tournament finds the largest of some changing values. It replays a match
// only when asked for the result, so k changes of n values cost k log(n/k).
type tournament struct {
	work  *halt.Meter
	value []num.Int
	// Match i is between the winners of 2i and 2i+1, and len(value)+v is value v
	// on its own.
	matches []match
}

type match struct {
	winner int32
	played bool
	tied   bool
}

func newTournament(work *halt.Meter, value []num.Int) tournament {
	t := tournament{work, value, make([]match, 2*len(value))}
	for v := range value {
		t.matches[len(value)+v] = match{winner: int32(v), played: true}
	}
	return t
}

// changed voids the matches that value v took part in.
func (t *tournament) changed(v int32) {
	for i := uint(len(t.value)+int(v)) / 2; t.matches[i].played; i /= 2 {
		t.matches[i].played = false
	}
}

// leaders returns the largest value, or 0 if there is none, and appends to out
// all that have it, unless it is 0.
func (t *tournament) leaders(out []int32) (num.Int, []int32) {
	if len(t.value) == 0 {
		return num.Int{}, out
	}
	largest := t.value[t.winner(1)]
	if !largest.IsZero() {
		out = t.collect(1, out)
	}
	return largest, out
}

func (t *tournament) winner(i int) int32 {
	if !t.matches[i].played {
		t.play(i)
	}
	return t.matches[i].winner
}

func (t *tournament) play(i int) {
	a, b := t.winner(2*i), t.winner(2*i+1)
	order := t.value[a].Cmp(t.value[b])
	if order < 0 {
		a = b
	}
	t.matches[i] = match{winner: a, played: true, tied: order == 0}
	t.work.Spend(1)
}

// collect appends the winner of match i and all below it that tie with it.
func (t *tournament) collect(i int, out []int32) []int32 {
	for i < len(t.value) {
		switch m := t.matches[i]; {
		case m.tied:
			t.work.Spend(1)
			out, i = t.collect(2*i, out), 2*i+1
		case m.winner == t.matches[2*i].winner:
			i = 2 * i
		default:
			i = 2*i + 1
		}
	}
	return append(out, t.matches[i].winner)
}
