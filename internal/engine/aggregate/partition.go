// Package aggregate shrinks a program of many bricks to one of a few, by adding up
// the right-hand sides and the bounds of the bricks in each class of a partition.
//
// The merged program is a relaxation: any solution adds up to one of it. Going
// back, a class's point is dealt out to its members one at a time, each by a
// problem about a single brick. If a deal fails, its cut is a linear form in a
// brick's data that is positive on one member and negative on another. The
// partition is then refined by the sign of that form, and no class can fail on it
// again. Such forms are finitely many for each matrix A, so the number of classes
// and of refinements does not depend on the number of bricks or on the data.
package aggregate

import (
	"context"
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
)

// A Partition divides the bricks of a program, none of them empty, into classes.
// The members of a class have the same cost and lack the same bounds.
type Partition struct {
	shape   *brick.Shape
	p       *fold.Program
	classes [][]int32 // nil once merging no longer pays
	merged  *fold.Program
	hint    []num.Int // a point of each brick, or nil
	x       []num.Int // room for a deal
}

// A partition is worth its rounds while it has this many bricks for each class.
const gain = 8

// Pays reports whether p has enough bricks to merge any. If not, its partition is trivial.
func Pays(p *fold.Program) bool { return len(p.Bricks) > 4*p.Dim() }

// New returns the coarsest partition of the bricks of p. The hint, if not nil, has
// a point of each, and the merged bricks get their sums as hints.
func New(ctx context.Context, shape *brick.Shape, p *fold.Program, hint []num.Int) (*Partition, error) {
	m := &Partition{shape: shape, p: p, hint: hint}
	if !Pays(p) {
		return m, nil
	}
	index := map[string]int{}
	var key []byte
	var scratch big.Int
	for k, b := range p.Bricks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		key = key[:0]
		for j := range b.Min {
			key = append(key, bit(b.Min[j].IsInf())<<1|bit(b.Max[j].IsInf()))
		}
		for _, c := range b.Cost {
			digits := c.View(&scratch).Bits()
			key = binary.AppendVarint(key, int64(c.Sign()*len(digits)))
			for _, digit := range digits {
				key = binary.AppendUvarint(key, uint64(digit))
			}
		}
		class, ok := index[string(key)]
		if !ok {
			class, index[string(key)] = len(index), len(index)
			if m.classes = append(m.classes, nil); m.tooFine() {
				break
			}
		}
		m.classes[class] = append(m.classes[class], int32(k))
	}
	return m, nil
}

func bit(set bool) byte {
	if set {
		return 1
	}
	return 0
}

// tooFine gives up merging, and reports so, if the classes have become too many.
func (m *Partition) tooFine() bool {
	if gain*len(m.classes) > len(m.p.Bricks) {
		m.classes = nil
	}
	return m.classes == nil
}

// Trivial reports whether every brick is a class of its own.
func (m *Partition) Trivial() bool { return m.classes == nil }

// Merged returns the program with one brick for each class.
func (m *Partition) Merged(ctx context.Context) (*fold.Program, error) {
	if m.Trivial() && m.hint == nil {
		return m.p, nil
	} else if m.Trivial() {
		return m.p.With(func(k int, b *fold.Brick) { b.Hint = m.p.Point(m.hint, k) }), nil
	}
	m.merged = &fold.Program{A: m.p.A, Total: m.p.Total, Bricks: make([]fold.Brick, len(m.classes))}
	return m.merged, par.Chunks(ctx, len(m.classes), 1, func(class, _ int) error {
		first := m.p.Bricks[m.classes[class][0]]
		sum := fold.Brick{RHS: slices.Clone(first.RHS), Min: slices.Clone(first.Min), Max: slices.Clone(first.Max), Cost: first.Cost}
		if m.hint != nil {
			sum.Hint = slices.Clone(m.p.Point(m.hint, int(m.classes[class][0])))
		}
		for _, k := range m.classes[class][1:] {
			if err := ctx.Err(); err != nil {
				return err
			}
			b := &m.p.Bricks[k]
			num.AddTo(sum.RHS, b.RHS)
			num.AddTo(sum.Min, b.Min)
			num.AddTo(sum.Max, b.Max)
			if m.hint != nil {
				num.AddTo(sum.Hint, m.p.Point(m.hint, int(k)))
			}
		}
		m.merged.Bricks[class] = sum
		return nil
	})
}

// refine divides each class by the signs that the forms take on its members.
func (m *Partition) refine(ctx context.Context, forms []*form) error {
	signs := make([]uint64, len(m.p.Bricks)) // two bits for each form
	err := par.Chunks(ctx, len(signs), m.p.Grain(), func(lo, hi int) error {
		for k := lo; k < hi && ctx.Err() == nil; k++ {
			for _, f := range forms {
				signs[k] = signs[k]<<2 | uint64(1+f.sign(&m.p.Bricks[k]))
			}
		}
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	var finer [][]int32
	index := map[uint64]int{}
	for _, members := range m.classes {
		clear(index)
		for _, k := range members {
			if err := ctx.Err(); err != nil {
				return err
			}
			class, ok := index[signs[k]]
			if !ok {
				class, index[signs[k]] = len(finer), len(finer)
				finer = append(finer, nil)
			}
			finer[class] = append(finer[class], k)
		}
	}
	m.classes = finer
	m.tooFine()
	return nil
}
