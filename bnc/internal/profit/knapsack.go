package profit

// Bounds by counting. A visit takes its service and half the shortest drive to it and from it, and adds its demand to a
// load. So the fleet has only so much time and capacity to spend, and each vehicle can make only so many visits. Either
// resource gives a fractional knapsack, in which the number of visits is relaxed with a Lagrangian multiplier.

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// knapsackSlack is the relative allowance for rounding in Bound, far above what sums of 5,000 terms can lose.
const knapsackSlack = 1e-9

// A knapsack is one resource of the whole fleet.
type knapsack struct {
	net            *instance.Network
	profit, weight []float64 // by node
	room           float64
	visits         float64 // the most that the fleet can make
}

// Bound returns a bound on the profit of any plan, in time quadratic in the size of the network. It is -Inf if the
// mandatory customers alone do not fit.
func Bound(net *instance.Network) float64 {
	time, load := knapsack{net: net, weight: VisitTimes(net)}, knapsack{net: net, weight: make([]float64, net.Size())}
	for i := range load.weight {
		load.weight[i] = net.Demand(i)
	}
	time.profit = Shared(net)
	load.profit = time.profit
	byTime, byLoad := time.lightestFirst(), load.lightestFirst()
	for _, vehicle := range net.Types() {
		count := float64(len(vehicle.Vehicles()))
		if count == 0 {
			continue
		}
		shift, capacity := vehicle.Limit()*(1+knapsackSlack)-homeTime(net, vehicle), vehicle.Capacity()*(1+knapsackSlack)
		time.room, load.room = time.room+count*max(shift, 0), load.room+count*capacity
		time.visits += count * float64(min(time.mostThatFit(byTime, vehicle, shift), load.mostThatFit(byLoad, vehicle, capacity)))
	}
	if load.visits = time.visits; math.IsInf(load.room, 1) {
		return time.bound()
	}
	return min(time.bound(), load.bound())
}

// VisitTimes returns the least time that a visit to each customer takes, with half the drive to it and half that from it.
func VisitTimes(net *instance.Network) []float64 {
	into := slices.Repeat([]float64{math.Inf(1)}, net.Size())
	times, half := make([]float64, net.Size()), make([]float64, net.Size())
	for i := range half {
		half[i] = net.Service(i) / 2
	}
	for i := range times {
		out := math.Inf(1)
		for j, leg := range net.Legs(i) {
			drive := leg - (half[i] + half[j])
			if drive < out {
				out = drive
			}
			if drive < into[j] {
				into[j] = drive
			}
		}
		times[i] = out
	}
	for i := range times {
		times[i] = net.Service(i) + max(times[i], 0)/2 + max(into[i], 0)/2
	}
	return times
}

// homeTime returns the least time of a route that no visit accounts for: half its first drive and half its last.
func homeTime(net *instance.Network, vehicle *instance.VehicleType) float64 {
	first, last, end := math.Inf(1), math.Inf(1), net.Size()-1
	for i := 1; i < end; i++ {
		first, last = min(first, vehicle.Leg(0, i)-net.Service(i)/2), min(last, vehicle.Leg(i, end)-net.Service(i)/2)
	}
	return max(first, 0)/2 + max(last, 0)/2
}

func (k *knapsack) lightestFirst() (customers []int) {
	for i := 1; i < k.net.Size()-1; i++ {
		customers = append(customers, i)
	}
	slices.SortStableFunc(customers, func(a, b int) int { return cmp.Compare(k.weight[a], k.weight[b]) })
	return customers
}

func (k *knapsack) mostThatFit(lightestFirst []int, vehicle *instance.VehicleType, room float64) (count int) {
	for _, i := range lightestFirst {
		if !vehicle.Serves(i) {
			continue
		}
		if room -= k.weight[i]; !(room >= 0) {
			break
		}
		count++
	}
	return count
}

// bound bisects the multiplier until the knapsack makes as many visits as the fleet can.
func (k *knapsack) bound() float64 {
	var mandatory Sum
	var optional []int
	richest := 0.0
	for i := 1; i < k.net.Size()-1; i++ {
		switch {
		case k.net.Mandatory(i):
			if k.room, k.visits = k.room-k.weight[i], k.visits-1; k.room < 0 || k.visits < 0 {
				return math.Inf(-1)
			}
			mandatory.Add(k.profit[i])
		case k.profit[i] > 0 && !math.IsInf(k.weight[i], 1):
			optional, richest = append(optional, i), max(richest, k.profit[i])
		}
	}
	bound, visits := k.fill(mandatory, optional, 0)
	if visits <= k.visits {
		return bound
	}
	const halvings = 30
	low, high := 0.0, richest
	for range halvings {
		multiplier := low/2 + high/2
		value, visits := k.fill(mandatory, optional, multiplier)
		if bound = min(bound, value); visits > k.visits {
			low = multiplier
		} else {
			high = multiplier
		}
	}
	return bound
}

// fill solves the fractional knapsack in which each visit pays the multiplier. It returns the bound, and the visits made.
func (k *knapsack) fill(sum Sum, optional []int, multiplier float64) (bound, visits float64) {
	gain := func(i int) float64 { return k.profit[i] - multiplier }
	optional = slices.DeleteFunc(slices.Clone(optional), func(i int) bool { return gain(i) <= 0 })
	slices.SortStableFunc(optional, func(a, b int) int { return cmp.Compare(k.weight[a]/gain(a), k.weight[b]/gain(b)) })
	sum.Add(multiplier * k.visits)
	room, exact := k.room, multiplier == 0
	for _, i := range optional {
		if k.weight[i] > room {
			sum.Add(gain(i) * (room / k.weight[i]))
			visits, exact = visits+room/k.weight[i], false
			break
		}
		room, visits = room-k.weight[i], visits+1
		sum.Add(gain(i))
	}
	if exact {
		return sum.Value(), visits
	}
	return sum.Value() * (1 + knapsackSlack), visits
}
