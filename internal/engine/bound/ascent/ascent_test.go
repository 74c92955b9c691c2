package ascent

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/internal/testkit/sparsetest"
)

// Planted returns a table of 3×4 layers with a solution. A third of its cells have two bounds, some
// have only a Max, and the first layer is as large as all the others.
func Planted(random *rand.Rand, layers int) (p *fold.Program, x []num.Int) {
	p = &fold.Program{A: sparsetest.LineSums(3, 4)}
	for k := range layers {
		var b fold.Brick
		size := 10
		if k == 0 {
			size *= layers
		}
		for j := range p.Dim() {
			v := random.IntN(size)
			least, most := num.Of(-1), num.Inf
			switch {
			case j == 0 && k%5 == 1:
				least, most = num.NegInf, num.Of(v+1)
			case random.IntN(3) == 0:
				least, most = num.Of(v-random.IntN(3)), num.Of(v+random.IntN(3))
			}
			x, b.Min, b.Max = append(x, num.Of(v)), append(b.Min, least), append(b.Max, most)
			b.Cost = append(b.Cost, num.Of(100*(j*j%7)+random.IntN(1000)))
		}
		for _, row := range p.A.Rows {
			b.RHS = append(b.RHS, sparse.Dot(row, p.Point(x, k)))
		}
		p.Bricks = append(p.Bricks, b)
	}
	p.Total = p.Sum(x)
	return p, x
}

func climb(p *fold.Program) *Method {
	return Climb(foldtest.Meter(), p.A.Graph(), p, func(int, int) {})
}

func rounded(c *Method, k int) (x, lo, hi []num.Int) {
	d := c.p.Dim()
	x, lo, hi = num.Zeros(d), num.Zeros(d), num.Zeros(d)
	c.Round(k, make([]float64, d), x, lo, hi)
	return x, lo, hi
}

func TestWarmBasesReachTheExactMinimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random, m := foldtest.Random(t), foldtest.Meter()
		p, x := Planted(random, 6) // too few to be divided
		c := &Method{meter: m, p: p, link: p.Linking(), Prices: make([]float64, p.Dim()), Width: 0.01}
		c.measure()
		c.divide(p.A.Graph())
		exact := brick.NewShape(p.A).Solver(m)
		for ; c.passes < 4; c.passes++ {
			for i := range c.Prices {
				c.Prices[i] += float64(random.IntN(400))
			}
			c.leeway = 0
			if !c.pass() {
				t.Fatal("a brick has no minimum")
			}
			var all []num.Int
			for k, b := range p.Bricks {
				cost := slices.Clone(b.Cost)
				for j, v := range c.Prices {
					cost[j] = cost[j].Sub(num.Nearest(v, 0))
				}
				want := p.Point(x, k)
				exact.Minimise(want, b.Min, b.Max, cost)
				got, lo, hi := rounded(c, k)
				if !num.Dot(cost, got).Eq(num.Dot(cost, want)) || !num.Within(got, lo, hi) {
					t.Fatalf("brick %d has %v on the face from %v to %v, want the cost of %v", k, got, lo, hi, want)
				}
				all = append(all, got...)
			}
			own := *p
			own.Total = p.Sum(all)
			if err := own.Check(m, all); err != nil {
				t.Fatal(err)
			}
			for i, left := range p.Residual(all) {
				if got := c.gradient()[i]; got != left.Float() {
					t.Fatalf("the gradient is %v at %d, want %v", got, i, left)
				}
			}
		}
	})
}

func TestTheClimbIsTheSameOnAnyCores(t *testing.T) {
	p, _ := Planted(rand.New(rand.NewPCG(1, 1)), 300)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := climb(p)
	runtime.GOMAXPROCS(3)
	if three := climb(p); !slices.Equal(one.Prices, three.Prices) {
		t.Errorf("one core gives %v, and three %v", one.Prices, three.Prices)
	}
}

func TestTheClimbGivesUp(t *testing.T) {
	for name, spoil := range map[string]func(*fold.Program){
		"no solution": func(p *fold.Program) {
			num.AddMul(p.Total, num.Of(1_000_000), num.Vector(foldtest.Bigs([]int{1, -1, 0, 0, -1, 1}), 6, num.Int{}))
		},
		"a free cell": func(p *fold.Program) { p.Bricks[7].Min[2], p.Bricks[7].Max[2] = num.NegInf, num.Inf },
		"a ray": func(p *fold.Program) {
			b := &p.Bricks[7]
			for _, j := range []int{0, 5} {
				b.Min[j], b.Max[j], b.Cost[j] = num.Int{}, num.Inf, num.Of(-1_000_000)
				b.Min[j^1], b.Max[j^1] = num.NegInf, num.Of(100)
			}
		},
		"a long sum":   func(p *fold.Program) { p.Bricks[7].RHS[0] = num.One.Lsh(2000) },
		"a long cost":  func(p *fold.Program) { p.Bricks[7].Cost[0] = num.One.Lsh(2000) },
		"a long Total": func(p *fold.Program) { p.Total[0] = num.One.Lsh(2000) },
	} {
		p, _ := Planted(rand.New(rand.NewPCG(1, 1)), 100)
		spoil(p)
		if c := climb(p); c != nil {
			t.Errorf("%s: got the prices %v", name, c.Prices)
		}
	}
}

// Points go to centres of limited size, and a last brick takes the places that are left. A caller
// can do without the prices, so only this test would notice that they no longer come.
func TestTheClimbDoesNotGiveUpOnATransportationProblem(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 2))
		centres, points, unit := 2+random.IntN(8), 100+random.IntN(200), num.One.Lsh(70*random.IntN(2))
		p := &fold.Program{A: sparsetest.FromDense([][]int{slices.Repeat([]int{1}, centres)}, centres), Total: num.Zeros(centres)}
		for k := range points + 1 {
			b, size := fold.Brick{RHS: num.Zeros(1), Min: num.Zeros(centres), Max: num.Repeat(num.Inf, centres)}, 4
			if k == points {
				size = points
			}
			for j := range centres {
				v := num.Of(random.IntN(size)).Mul(unit)
				b.RHS[0], p.Total[j] = b.RHS[0].Add(v), p.Total[j].Add(v)
				if random.IntN(3) == 0 {
					b.Max[j] = v.Add(num.Of(random.IntN(3)))
				}
				if k < points {
					b.Cost = append(b.Cost, num.Of(50*j+random.IntN(500)))
				}
			}
			p.Bricks = append(p.Bricks, b)
		}
		if climb(p) == nil {
			t.Errorf("seed %d: it gave up on %d points and %d centres, in units of %v", seed, points, centres, unit)
		}
	}
}
