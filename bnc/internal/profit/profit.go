// Package profit holds the arithmetic on which proofs rest: sums without lost digits, and the least profit that counts
// as an improvement.
package profit

import (
	"math"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

const (
	// A plan is optimal if none is better by more than 1e-6 or a relative 1e-14. The search looks for plans that are
	// better by somewhat less, which leaves room for the rounding of sums.
	absoluteStep = 0.9e-6
	relativeStep = 0.5e-14

	// maxDecimals is the most decimal places in which a common divisor of the profits is sought.
	maxDecimals = 5
	// maxDrift is how far, in all, profits may lie from multiples of their divisor: decimals are not exact in binary.
	maxDrift = 1e-8
	// maxWhole is the largest number up to which float64 holds every whole number.
	maxWhole = 1 << 53
)

// A Sum adds numbers with Neumaier's compensation, so that the result is rounded only once.
type Sum struct{ high, low float64 }

// Add adds x.
func (s *Sum) Add(x float64) {
	sum := s.high + x
	if math.Abs(s.high) >= math.Abs(x) {
		s.low += (s.high - sum) + x
	} else {
		s.low += (x - sum) + s.high
	}
	s.high = sum
}

// Value returns the sum.
func (s Sum) Value() float64 { return s.high + s.low }

// Of returns the profit of a plan on a network, without the base profit.
func Of(net *instance.Network, plan instance.Plan) float64 {
	var sum Sum
	for _, route := range plan {
		for _, customer := range route {
			sum.Add(net.Profit(customer))
		}
	}
	return sum.Value()
}

// Shared returns the profit of each node, with a crew's split about evenly and exactly. As a crew is visited whole, a plan
// earns the same.
func Shared(net *instance.Network) []float64 {
	profits := make([]float64, net.Size())
	for i := range profits {
		profits[i] = net.Profit(i)
	}
	for _, crew := range route.Of(net).Crews {
		// A part with few digits leaves a difference that needs no rounding.
		fraction, exponent := math.Frexp(profits[crew[0]])
		part := math.Ldexp(math.Floor(math.Ldexp(fraction/float64(len(crew)), 24)), exponent-24)
		for _, i := range crew[1:] {
			profits[crew[0]], profits[i] = profits[crew[0]]-part, part
		}
	}
	return profits
}

// A Lattice is the set of values that the profit of a plan can take: multiples of divisor/scale, give or take drift.
// With a divisor of 0 it is all numbers.
type Lattice struct{ divisor, scale, drift float64 }

// NewLattice finds the greatest common divisor of a network's profits.
func NewLattice(net *instance.Network) Lattice {
	scale := 1.0
	for range maxDecimals + 1 {
		var divisor, drift, total float64
		for i := range net.Size() {
			whole := math.Round(net.Profit(i) * scale)
			drift += math.Abs(whole/scale - net.Profit(i))
			if total += whole; total >= maxWhole {
				return Lattice{}
			}
			for whole > 0 {
				divisor, whole = whole, math.Mod(divisor, whole)
			}
		}
		if scale > 1 {
			drift += total / scale * 0x1p-50
		}
		if drift <= maxDrift {
			return Lattice{divisor: divisor, scale: scale, drift: drift}
		}
		scale *= 10
	}
	return Lattice{}
}

// Above returns the least profit that improves on the given one, which must be that of a plan.
func (l Lattice) Above(profit float64) float64 {
	above := profit + max(absoluteStep, relativeStep*profit)
	if l.divisor == 0 {
		return above
	}
	steps := math.Round(profit*l.scale/l.divisor) + 1
	return max(above, steps*l.divisor/l.scale-l.drift)
}

// Floor rounds a bound down to a profit that a plan can have.
func (l Lattice) Floor(bound float64) float64 {
	if l.divisor == 0 {
		return bound
	}
	return min(bound, math.Floor((bound+2*l.drift)*l.scale/l.divisor)*l.divisor/l.scale)
}
