// Pairs of customers under windows, loads and a fleet. Customer i can come before j only on a type that serves both,
// has room for both, and has
//
//	Earliest(i) + d(i, j) ≤ Latest(j),
//
// where d is the leg if j is to follow at once, and a lower bound on the shortest time if others may come between.

package instance

import (
	"context"
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

// maxTypesTried keeps the search quadratic in the number of nodes. A customer that more types serve is not examined.
const maxTypesTried = 128

// dropPairs removes the arcs that no type can drive, and marks as apart the customers that no type can serve together.
func (net *Network) dropPairs(ctx context.Context) {
	end := net.size - 1
	symmetric := !net.hasTimes() && net.isSymmetric(ctx)
	drivable, precedes := net.findOrders(ctx)
	net.apart = newBitMatrix(net.size)
	for i := 1; i < end && ctx.Err() == nil; i++ {
		row := net.Legs(i)
		for j := 1; j < end; j++ {
			// Without windows, symmetry is worth more to a solver than one direction of an edge.
			if !drivable.has(i, j) && (!symmetric || !drivable.has(j, i)) {
				row[j] = unusable
			}
			if i != j && !precedes.has(i, j) && !precedes.has(j, i) {
				net.apart.add(i, j)
			}
		}
	}
}

// findOrders returns the pairs (i, j) such that some type may visit j right after i, and at any time after i.
func (net *Network) findOrders(ctx context.Context) (drivable, precedes bitMatrix) {
	end := net.size - 1
	drivable, precedes = newBitMatrix(net.size), newBitMatrix(net.size)
	shortestOut, shortestIn := net.shortestLegs(ctx)
	metric := net.in.TravelTimes == nil
	types, served := net.model.Types, make([]bool, net.size)
	for i := 1; i < end; i++ {
		served[i] = slices.ContainsFunc(types, func(t *route.Type) bool { return t.Serves(i) })
	}
	var serving []*route.Type
	var undecided []int
	for i := 1; i < end && ctx.Err() == nil; i++ {
		serving, undecided = serving[:0], undecided[:0]
		for _, t := range types {
			if t.Serves(i) {
				serving = append(serving, t)
			}
		}
		for j := 1; j < end; j++ {
			switch {
			case j == i || !served[j] || net.conflict.has(i, j):
			case len(serving) > maxTypesTried:
				drivable.add(i, j)
				precedes.add(i, j)
			default:
				undecided = append(undecided, j)
			}
		}
		legs := net.Legs(i)
		for _, t := range serving {
			undecided = slices.DeleteFunc(undecided, func(j int) bool {
				switch {
				case !roomForBoth(t, i, j):
				case t.Earliest[i]+t.AtOwnSpeed(i, j, legs[j]) <= t.Latest[j]:
					drivable.add(i, j)
					precedes.add(i, j)
					return true
				case (!metric || legs[j] == unusable) && t.Earliest[i]+shortestOut[i]+shortestIn[j] <= t.Latest[j]:
					precedes.add(i, j) // A detour has at least two legs.
				}
				return false
			})
		}
	}
	return drivable, precedes
}

func roomForBoth(t *route.Type, i, j int) bool {
	for kind, capacity := range t.Capacity {
		if t.Demand[kind][i]+t.Demand[kind][j] > capacity {
			return false
		}
	}
	return true
}

// shortestLegs returns each customer's shortest leg to another and from another.
func (net *Network) shortestLegs(ctx context.Context) (out, in []float64) {
	out, in = slices.Repeat([]float64{unusable}, net.size), slices.Repeat([]float64{unusable}, net.size)
	for i := 1; i < net.size-1 && ctx.Err() == nil; i++ {
		for j, leg := range net.Legs(i)[:net.size-1] {
			out[i], in[j] = min(out[i], leg), min(in[j], leg)
		}
	}
	return out, in
}

// keepApart renumbers the pairs that are apart, as the network drops all nodes but the kept ones.
func (net *Network) keepApart(kept []int) {
	if net.apart.words == nil {
		return
	}
	apart := newBitMatrix(len(kept))
	for a, i := range kept {
		for b, j := range kept {
			if net.apart.has(i, j) {
				apart.add(a, b)
			}
		}
	}
	net.apart = apart
}
