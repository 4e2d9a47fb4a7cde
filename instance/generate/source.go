package generate

import (
	"math/bits"
	"math/rand/v2"
)

// source draws whole numbers. It uses nothing but PCG's raw output, which is fixed for good and does
// not depend on the size of an int.
type source struct{ pcg *rand.PCG }

func newSource(seed, stream uint64) source { return source{rand.NewPCG(seed, stream)} }

// below returns a number from 0 to n−1. Its bias is under n/2⁶⁴.
func (s source) below(n int) int {
	high, _ := bits.Mul64(s.pcg.Uint64(), uint64(n))
	return int(high)
}

// between returns a number from least to most.
func (s source) between(least, most int) int { return least + s.below(most-least+1) }

// chance is true so many times in a hundred.
func (s source) chance(percent int) bool { return s.below(100) < percent }

func pick[T any](s source, choices ...T) T { return choices[s.below(len(choices))] }
