package simplex

import (
	"math"
	"slices"
)

// entry is one non-zero of a sparse row or column. What link means is up to the structure that holds the entry.
type entry struct {
	index, link int32
	value       float64
}

// vector is a dense array with a list of its non-zeros. The array has one more element than there are rows; that
// element stays zero, and retired steps of a triangle point to it.
type vector struct {
	value   []float64
	index   []int32
	all     []int32 // 0, 1, 2, …
	density float64 // running mean over the solves into this vector, which chooses the method of the next
}

func (v *vector) resize(rows int) {
	v.value = zeroed(v.value, rows+1)
	v.index = slices.Grow(v.index[:0], rows+1)
	for i := len(v.all); i < rows; i++ {
		v.all = append(v.all, int32(i))
	}
	v.all = v.all[:rows]
}

func (v *vector) clear() {
	if 6*len(v.index) > len(v.value) {
		clear(v.value)
	} else {
		for _, i := range v.index {
			v.value[i] = 0
		}
	}
	v.index = v.index[:0]
}

func (v *vector) set(i int32, x float64) {
	v.value[i] = x
	v.index = append(v.index, i)
}

func (v *vector) observe(nonZeros int) {
	v.density += 0.1 * (float64(nonZeros)/float64(len(v.value)) - v.density)
}

// listAll lists every element, zero or not, which for a dense vector is cheaper than finding out.
func (v *vector) listAll() { v.index = append(v.index[:0], v.all...) }

// gather rebuilds the list from the array.
func (v *vector) gather() {
	index, n := v.index[:len(v.value)], 0
	for i, x := range v.value {
		index[n] = int32(i)
		n += nonZero(x)
	}
	v.index = index[:n]
}

func (v *vector) squaredNorm() float64 {
	sum := 0.0
	for _, i := range v.index {
		sum += v.value[i] * v.value[i]
	}
	return sum
}

// count turns a condition into 0 or 1 without a branch, for loops whose outcome no predictor can learn.
func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func nonZero(x float64) int { return count(math.Float64bits(x)<<1 != 0) }

func aboveNoise(x float64) int { return count(math.Float64bits(x)<<1 >= math.Float64bits(tiny)<<1) }

// larger and smaller are max and min without their costly care for NaN and signed zeros. They ignore a NaN in b.
func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

func smaller(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

// largest returns the largest magnitude in x, or NaN if x holds one.
func largest(x []float64) float64 {
	var top uint64
	for _, v := range x {
		top = max(top, math.Float64bits(v)<<1)
	}
	return math.Float64frombits(top >> 1)
}

// resized returns a slice of length n and arbitrary content, in the memory of s if it fits.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		s = slices.Grow(s[:cap(s)], n-cap(s))
	}
	return s[:n]
}

func zeroed[T any](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}

func filled[T any](s []T, n int, x T) []T {
	s = resized(s, n)
	for i := range s {
		s[i] = x
	}
	return s
}

// without removes s[offset+k] wherever drop[k] holds.
func without[T any](s []T, offset int, drop []bool) []T {
	n := offset
	for k, gone := range drop {
		if !gone {
			s[n] = s[offset+k]
			n++
		}
	}
	return slices.Delete(s, n, offset+len(drop))
}

// widened inserts n copies of x before s[at].
func widened[T any](s []T, at, n int, x T) []T {
	s = resized(s, len(s)+n)
	copy(s[at+n:], s[at:])
	for i := range n {
		s[at+i] = x
	}
	return s
}

// gatherAbove rebuilds the list from the array, and clears the noise in it.
func (v *vector) gatherAbove() {
	index, n := v.index[:len(v.value)], 0
	value := v.value
	for i, x := range value {
		keep := aboveNoise(x)
		value[i] = math.Float64frombits(math.Float64bits(x) & -uint64(keep))
		index[n] = int32(i)
		n += keep
	}
	v.index = index[:n]
}
