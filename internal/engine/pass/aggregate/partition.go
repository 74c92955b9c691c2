// Package aggregate shrinks a program of many bricks to one of a few, by adding up the
// right-hand sides and the bounds of the bricks in each class of a partition.
//
// The aggregated program is a relaxation: any solution adds up to one of it. Going back,
// a class's point is disaggregated to its members one at a time, each by a problem about
// a single brick. If that fails, its cut is a linear form in a brick's data that is
// positive on one member and negative on another. The partition is then refined by the
// sign of that form, and no class can fail on it again. Such forms are finitely many for
// each matrix A, so the number of classes and of refinements does not depend on the number
// of bricks or on the data.
package aggregate

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

const (
	// bricksPerCoordinate is how many bricks a program needs, for each coordinate of one,
	// to be aggregated at all. With fewer, nearly every brick would end as a class.
	bricksPerCoordinate = 4

	// bricksPerClass is how large the classes must stay to be worth their rounds.
	bricksPerClass = 8
)

// A Partition divides the bricks of a program, none of them empty, into classes.
// The members of a class have the same shape and cost, and lack the same bounds.
type Partition struct {
	meter      *halt.Meter
	shape      *brick.Shape
	p          *fold.Program
	classes    [][]int32 // nil once aggregation no longer pays
	aggregated *fold.Program
	x          []num.Int // room for a disaggregation
}

// Pays reports whether p has enough bricks to aggregate any. If not, its partition is trivial.
func Pays(p *fold.Program) bool { return len(p.Bricks) > bricksPerCoordinate*p.Dim() }

// New returns the coarsest partition of the bricks of p, or the trivial one if no other is wanted.
func New(m *halt.Meter, shape *brick.Shape, p *fold.Program, wanted bool) *Partition {
	a := &Partition{meter: m, shape: shape, p: p}
	if !wanted {
		return a
	}
	index := map[string]int{}
	var key []byte
	for k := range p.Bricks {
		key = appendKey(key[:0], &p.Bricks[k])
		m.Spend(2 * len(key))
		class, ok := index[string(key)]
		if !ok {
			class, index[string(key)] = len(index), len(index)
			a.classes = append(a.classes, nil)
		}
		a.classes[class] = append(a.classes[class], int32(k))
		a.giveUpIfTooFine()
		if a.Trivial() {
			break
		}
	}
	return a
}

// appendKey appends what the members of a class have in common.
func appendKey(key []byte, b *fold.Brick) []byte {
	key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(b.First())), uint64(len(b.RHS)))
	for j := range b.Min {
		key = append(key, bit(b.Min[j].IsInf())<<1|bit(b.Max[j].IsInf()))
	}
	var scratch big.Int
	for _, c := range b.Cost {
		digits := c.View(&scratch).Bits()
		key = binary.AppendVarint(key, int64(c.Sign()*len(digits)))
		for _, digit := range digits {
			key = binary.AppendUvarint(key, uint64(digit))
		}
	}
	return key
}

func bit(set bool) byte {
	if set {
		return 1
	}
	return 0
}

func (a *Partition) giveUpIfTooFine() {
	if bricksPerClass*len(a.classes) > len(a.p.Bricks) {
		a.classes = nil
	}
}

// Trivial reports whether every brick is a class of its own.
func (a *Partition) Trivial() bool { return a.classes == nil }

// Aggregate returns the program with one brick for each class, and the sums of the points x
// over the classes. If the partition is trivial, those are its own program and x.
func (a *Partition) Aggregate(x []num.Int) (*fold.Program, []num.Int) {
	p := a.p
	if a.Trivial() {
		return p, x
	}
	bricks, sums := make([]fold.Brick, len(a.classes)), make([][]num.Int, len(a.classes))
	par.Each(a.meter, len(a.classes), 1, func(m *halt.Meter, class, _ int) {
		sum := p.Bricks[a.classes[class][0]]
		d := len(sum.Min)
		sum.RHS, sum.Min, sum.Max, sums[class] = make([]num.Int, len(sum.RHS)), make([]num.Int, d), make([]num.Int, d), make([]num.Int, d)
		for _, k := range a.classes[class] {
			b := &p.Bricks[k]
			m.Spend(b.Size())
			num.AddTo(sum.RHS, b.RHS)
			num.AddTo(sum.Min, b.Min)
			num.AddTo(sum.Max, b.Max)
			num.AddTo(sums[class], p.Point(x, int(k)))
		}
		bricks[class] = sum
	})
	a.aggregated = p.Over(bricks)
	return a.aggregated, slices.Concat(sums...)
}

// ByPosition returns, for each position of the whole program, 1 plus its position in the aggregated one.
func (a *Partition) ByPosition() []num.Int {
	positions := num.Zeros(a.p.Positions())
	for class, members := range a.classes {
		for _, k := range members {
			own := a.p.Point(positions, int(k))
			a.meter.Spend(len(own))
			for j := range own {
				own[j] = num.Of(1 + a.aggregated.Start(class) + j)
			}
		}
	}
	return positions
}

// Ray returns a ray of the whole program, given one of the last aggregated program. Any one
// member can carry that of its class.
func (a *Partition) Ray(aggregated []num.Int) []num.Int {
	ray := make([]num.Int, a.p.Positions())
	for class, members := range a.classes {
		copy(a.p.Point(ray, int(members[0])), a.aggregated.Point(aggregated, class))
	}
	return ray
}

// refine divides each class by the signs that the forms take on its members.
func (a *Partition) refine(forms []*form) {
	signs := make([]uint64, len(a.p.Bricks)) // two bits for each form
	par.Each(a.meter, len(signs), a.p.Grain(), func(m *halt.Meter, lo, hi int) {
		for k := lo; k < hi; k++ {
			m.Spend(len(forms) * a.p.Bricks[k].Size())
			for _, f := range forms {
				signs[k] = signs[k]<<2 | uint64(1+f.sign(&a.p.Bricks[k]))
			}
		}
	})
	var finer [][]int32
	index := map[uint64]int{}
	for _, members := range a.classes {
		clear(index)
		for _, k := range members {
			a.meter.Spend(16)
			class, ok := index[signs[k]]
			if !ok {
				class, index[signs[k]] = len(finer), len(finer)
				finer = append(finer, nil)
			}
			finer[class] = append(finer[class], k)
		}
	}
	a.classes = finer
	a.giveUpIfTooFine()
}
