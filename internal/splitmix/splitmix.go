// Package splitmix is the SplitMix64 generator. Unlike those of math/rand it is inlined, and each step of a local
// search draws from it dozens of times.
package splitmix

import (
	"math"
	"math/bits"
)

// Random is a stream of pseudo-random numbers.
type Random struct{ state uint64 }

// New returns the stream of a seed.
func New(seed uint64) Random { return Random{Scramble(seed)} }

// Next returns 64 random bits.
func (r *Random) Next() uint64 {
	r.state += 0x9e3779b97f4a7c15
	return Scramble(r.state)
}

// Scramble is a bijection that spreads each bit of x over the whole word.
func Scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Below returns a number in [0, n).
func (r *Random) Below(n int) int {
	high, _ := bits.Mul64(r.Next(), uint64(n))
	return int(high)
}

// Unit returns a number in [0, 1).
func (r *Random) Unit() float64 { return float64(int64(r.Next()>>11)) * 0x1p-53 }

// Between returns a number in [low, high).
func (r *Random) Between(low, high float64) float64 { return low + (high-low)*r.Unit() }

// Chance returns true with probability p.
func (r *Random) Chance(p float64) bool { return r.Unit() < p }

// Exponential returns an exponentially distributed number of mean 1.
func (r *Random) Exponential() float64 { return -math.Log(1 - r.Unit()) }
