// Shortest times from a start or to an end, with waiting. Searching backwards is searching forwards with time negated.

package instance

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

// direction is one way of searching the legs between customers. The leg that extends a path from i to j is at
// legs[i*from+j*to].
type direction struct {
	legs     []float64
	from, to int
}

// home is a start or an end, as the search that sets out from it needs it.
type home struct {
	direction
	vehicle *route.Type // some type of the speed that this is for
	direct  []float64   // the leg between it and each customer
	least   []float64   // the least sum of legs between them
	detours []int       // the customers to which a way through others may be faster
}

type homeKey struct {
	node  int
	speed float64
}

// homes finds each start and each end once for each speed, however many types share it.
type homes struct {
	net       *Network
	travel    func(i, j int) float64
	forbidden bitMatrix
	backward  direction
	starts    map[homeKey]*home
	ends      map[homeKey]*home
}

func (net *Network) newHomes() *homes {
	const fewTypes = 3
	backward := direction{net.legs, 1, net.size}
	// A matrix is searched from every end. Where those are many, a transposed copy is worth its memory.
	if n := net.size; net.in.TravelTimes != nil && len(net.types) > fewTypes {
		backward = direction{make([]float64, n*n), n, 1}
		for k, leg := range net.legs {
			backward.legs[k%n*n+k/n] = leg
		}
	}
	return &homes{net, net.in.travelFunc(), net.in.forbiddenArcs(), backward, map[homeKey]*home{}, map[homeKey]*home{}}
}

func (h *homes) start(ctx context.Context, t *VehicleType) *home {
	key := homeKey{t.driver.Start, t.driver.speed}
	if h.starts[key] == nil {
		h.starts[key] = h.newHome(ctx, t, direction{h.net.legs, h.net.size, 1}, func(customer int) (int, int) { return key.node, customer })
	}
	return h.starts[key]
}

func (h *homes) end(ctx context.Context, t *VehicleType) *home {
	key := homeKey{t.driver.End, t.driver.speed}
	if h.ends[key] == nil {
		h.ends[key] = h.newHome(ctx, t, h.backward, func(customer int) (int, int) { return customer, key.node })
	}
	return h.ends[key]
}

func (h *homes) newHome(ctx context.Context, t *VehicleType, d direction, arc func(customer int) (from, to int)) *home {
	net := h.net
	made := &home{direction: d, vehicle: &t.model, direct: slices.Repeat([]float64{unusable}, net.size)}
	for i := 1; i < net.size-1; i++ {
		if from, to := arc(net.original[i]); to == OpenEnd || !h.forbidden.has(from, to) {
			made.direct[i] = h.travel(from, to)/t.driver.speed + net.model.Half[i]
		}
		// Distances obey the triangle inequality to within the allowance. Of a matrix nothing is known.
		if made.direct[i] == unusable || net.in.TravelTimes != nil {
			made.detours = append(made.detours, i)
		}
	}
	least := net.arrivals(ctx, made, 0, make([]float64, net.size), slices.Repeat([]float64{math.MaxFloat64}, net.size))
	made.detours = slices.DeleteFunc(made.detours, func(i int) bool { return least[i] == made.direct[i] })
	if made.least = least; len(made.detours) == 0 {
		made.least = made.direct
	}
	return made
}

// arrivals returns the least time of arrival at each customer, for a vehicle that leaves a home at the given time and
// can pass through customer i only between opens[i] and closes[i]. It is Dijkstra's algorithm, which waiting does not
// upset: to arrive later is never to leave earlier.
func (net *Network) arrivals(ctx context.Context, h *home, leave float64, opens, closes []float64) []float64 {
	times := make([]float64, net.size)
	for i, leg := range h.direct {
		times[i] = leave + leg
	}
	if len(h.detours) == 0 {
		return times
	}
	// A way through i can only beat a direct leg that is still on the road when the service at i ends. So the detours are
	// tried from the longest drive down, and the margin keeps rounding from ending that too soon.
	const margin = 0x1p-40
	half, driveEnds := net.model.Half, make([]arrival, len(h.detours))
	open := make(arrivalQueue, len(h.detours))
	for k, j := range h.detours {
		open[k], driveEnds[k] = arrival{j, times[j]}, arrival{j, times[j] - half[j] + float64(margin*(math.Abs(times[j])+half[j]))}
	}
	slices.SortFunc(driveEnds, func(a, b arrival) int { return cmp.Compare(b.time, a.time) })
	heap.Init(&open)
	extend := func(i int) {
		t := max(times[i], opens[i])
		if t > closes[i] {
			return
		}
		legs, departure := h.legs[i*h.from:], t+half[i]-float64(margin*(math.Abs(t)+half[i]))
		for _, drive := range driveEnds {
			if drive.time < departure {
				break
			}
			j := drive.node
			if via := t + h.vehicle.AtOwnSpeed(i, j, legs[j*h.to]); via < times[j] {
				times[j] = via
				heap.Push(&open, arrival{j, via})
			}
		}
	}
	for i, rest := 1, h.detours; i < net.size-1; i++ {
		if len(rest) > 0 && rest[0] == i {
			rest = rest[1:]
		} else {
			extend(i)
		}
	}
	for len(open) > 0 && ctx.Err() == nil {
		if next := open.pop(); next.time == times[next.node] {
			extend(next.node)
		}
	}
	return times
}

type arrival struct {
	node int
	time float64
}

// An arrivalQueue is a heap with the earliest arrival first.
type arrivalQueue []arrival

func (q *arrivalQueue) Len() int           { return len(*q) }
func (q *arrivalQueue) Less(a, b int) bool { return (*q)[a].time < (*q)[b].time }
func (q *arrivalQueue) Swap(a, b int)      { (*q)[a], (*q)[b] = (*q)[b], (*q)[a] }
func (q *arrivalQueue) Push(x any)         { *q = append(*q, x.(arrival)) }

// Pop drops the last arrival. It returns nothing, which saves an allocation: pop is the one to call.
func (q *arrivalQueue) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}

func (q *arrivalQueue) pop() arrival {
	first := (*q)[0]
	heap.Pop(q)
	return first
}
