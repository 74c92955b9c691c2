// Package lattice solves linear equations in integers, and finds short bases of
// lattices.
package lattice
