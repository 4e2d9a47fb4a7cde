package heur

import (
	"math"
	"math/bits"
)

// random is the SplitMix64 generator. Unlike those of math/rand it is inlined, and every step draws from it dozens of
// times.
type random struct{ state uint64 }

func (r *random) next() uint64 {
	r.state += 0x9e3779b97f4a7c15
	return scramble(r.state)
}

// scramble is a bijection that spreads each bit of x over the whole word.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// below returns a number in [0, n).
func (r *random) below(n int) int {
	high, _ := bits.Mul64(r.next(), uint64(n))
	return int(high)
}

// unit returns a number in [0, 1).
func (r *random) unit() float64 { return float64(int64(r.next()>>11)) * 0x1p-53 }

func (r *random) between(low, high float64) float64 { return low + (high-low)*r.unit() }

func (r *random) chance(p float64) bool { return r.unit() < p }

// exponential returns an exponentially distributed number of mean 1.
func (r *random) exponential() float64 { return -math.Log(1 - r.unit()) }
