// Package bitset holds sets of small whole numbers.
package bitset

import (
	"iter"
	"math/bits"
)

// A Set has one bit for each possible member. Sets that meet in an operation have the same capacity.
type Set []uint64

// Words returns the length of a set that can hold 0 to n-1.
func Words(n int) int { return (n + 63) / 64 }

// New returns an empty set that can hold 0 to n-1.
func New(n int) Set { return make(Set, Words(n)) }

// Has reports whether i is a member.
func (s Set) Has(i int32) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Add makes i a member.
func (s Set) Add(i int32) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out.
func (s Set) Remove(i int32) { s[i>>6] &^= 1 << (i & 63) }

// Intersect makes s the intersection of a and b, and reports whether it has a member.
func (s Set) Intersect(a, b Set) bool {
	var union uint64
	for w := range s {
		s[w] = a[w] & b[w]
		union |= s[w]
	}
	return union != 0
}

// Meets reports whether s and t share a member.
func (s Set) Meets(t Set) bool {
	for w, word := range s {
		if word&t[w] != 0 {
			return true
		}
	}
	return false
}

// Count returns the number of members.
func (s Set) Count() int {
	count := 0
	for _, word := range s {
		count += bits.OnesCount64(word)
	}
	return count
}

// All yields the members in increasing order.
func (s Set) All() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for w, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(int32(w<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}
