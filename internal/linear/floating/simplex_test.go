package floating_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/sparse"
)

// program is what a Simplex has been told, kept apart to check its answers by duality.
type program struct {
	rows         []sparse.Vector[float64]
	cost, lo, hi []float64
}

const slack = 1e-5

func drawRange(rng *rand.Rand) (lo, hi float64) {
	lo, hi = -float64(rng.IntN(3)), float64(rng.IntN(4))
	switch rng.IntN(20) {
	case 0:
		lo = math.Inf(-1)
	case 1:
		hi = math.Inf(1)
	case 2:
		lo = hi
	}
	return lo, hi
}

func drawLine(rng *rand.Rand, n int) (line sparse.Vector[float64]) {
	for _, at := range rng.Perm(n)[:min(n, rng.IntN(9))] {
		line.Append(at, []float64{1, 1, -1, 2, -3}[rng.IntN(5)])
	}
	return line
}

func draw(rng *rand.Rand, rows, n int) *program {
	p := new(program)
	for range rows {
		p.rows = append(p.rows, drawLine(rng, n))
	}
	for range n {
		p.cost = append(p.cost, float64(rng.IntN(9)-4))
	}
	for range n + rows {
		lo, hi := drawRange(rng)
		p.lo, p.hi = append(p.lo, lo), append(p.hi, hi)
	}
	return p
}

// change alters a bound or a cost, or adds a column, in both p and s.
func (p *program) change(rng *rand.Rand, s *floating.Simplex) {
	n, cost := len(p.cost), float64(rng.IntN(9)-4)
	lo, hi := drawRange(rng)
	switch rng.IntN(4) {
	case 0:
		j := rng.IntN(n)
		p.cost[j] = cost
		s.SetCost(j, cost)
	case 1:
		col := drawLine(rng, len(p.rows))
		for _, e := range col {
			p.rows[e.At].Append(n, e.Value)
		}
		p.cost, p.lo, p.hi = append(p.cost, cost), slices.Insert(p.lo, n, lo), slices.Insert(p.hi, n, hi)
		s.AddColumn(col, cost, lo, hi)
	default:
		j := rng.IntN(len(p.lo))
		p.lo[j], p.hi[j] = lo, hi
		s.SetBounds(j, lo, hi)
	}
}

// bound returns the least cost that the duals y allow.
func (p *program) bound(cost, y []float64) (bound float64) {
	reduced := slices.Concat(cost, y)
	for i, row := range p.rows {
		for _, e := range row {
			reduced[e.At] -= y[i] * e.Value
		}
	}
	for j, d := range reduced {
		if math.Abs(d) > 1e-7 {
			bound += min(d*p.lo[j], d*p.hi[j])
		}
	}
	return bound
}

func (p *program) holds(x []float64) bool {
	for i, row := range p.rows {
		sum := 0.0
		for _, e := range row {
			sum += e.Value * x[e.At]
		}
		if math.Abs(sum-x[len(p.cost)+i]) > slack {
			return false
		}
	}
	for j, v := range x {
		if v < p.lo[j]-slack || v > p.hi[j]+slack {
			return false
		}
	}
	return true
}

func TestEachSolveAfterAChangeHasItsProof(t *testing.T) {
	rng, seen := rand.New(rand.NewPCG(1, 2)), map[floating.Status]int{}
	_, err := halt.Run(t.Context(), func(m *halt.Meter) (struct{}, error) {
		for trial := range 300 {
			size := 1 + trial%20*(trial%7)
			p := draw(rng, rng.IntN(size+1), 2*size)
			s := floating.New(m, p.rows, len(p.cost))
			s.Load(p.cost, p.lo, p.hi)
			for range 20 {
				n, cutoff := len(p.cost), []float64{math.Inf(1), -float64(6 * size)}[rng.IntN(2)]
				status := floating.Unfinished
				for status == floating.Unfinished {
					status = s.Solve(cutoff, 3000)
				}
				seen[status]++
				proved := status == floating.Unbounded && slices.ContainsFunc(slices.Concat(p.lo, p.hi), func(v float64) bool { return math.IsInf(v, 0) })
				switch status {
				case floating.Optimal:
					proved = p.holds(s.Values()) && math.Abs(p.bound(p.cost, s.Reduced()[n:])-s.Objective()) < slack
				case floating.CutOff:
					proved = p.bound(p.cost, s.Reduced()[n:]) > cutoff-slack
				case floating.Infeasible:
					proved = p.bound(make([]float64, n), s.Farkas()) > slack
				}
				if !proved {
					t.Fatalf("trial %d: status %d has no proof", trial, status)
				}
				p.change(rng, s)
				if rng.IntN(10) == 0 { // a basis of the wrong size
					basis := s.Basis()
					basis[rng.IntN(len(basis))] = floating.Side(rng.IntN(2))
					s.SetBasis(basis)
				}
			}
		}
		return struct{}{}, nil
	})
	if err != nil || len(seen) != 4 {
		t.Errorf("error %v, with the statuses %v", err, seen)
	}
}
