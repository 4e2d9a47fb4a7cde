// Preprocessing. With d(i, j) the least sum of legs over usable arcs, a route in time can hold
//
//	customer i  only if  d(start, i) + d(i, end) ≤ limit,
//	arc (i, j)  only if  d(start, i) + leg(i, j) + d(j, end) ≤ limit.
//
// Direct times would not do for d: with forbidden arcs or a road matrix, a detour can be the shorter way. Each step
// takes time quadratic in the number of nodes. The other files of this name add the steps for windows, loads, a fleet
// and links.

package instance

import (
	"context"
	"math"
	"slices"

	"github.com/topstmin/topstmin/internal/route"
)

// Preprocess validates an instance and builds its network. It returns an [*InputError] for an invalid instance, and
// the context's error if that ends first.
func Preprocess(ctx context.Context, in *Instance) (*Network, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	shift := in.Shift(0)
	net := &Network{in: in, original: []int{shift.Start}, speed: 1, model: new(route.Model)}
	net.carrier, net.model.Judge = route.Carry(net.model), judge{net}
	for i, customer := range in.customers() {
		for k := 0; customer && k < in.Nodes[i].crew(); k++ {
			net.original = append(net.original, i)
		}
	}
	net.original = append(net.original, shift.End)
	net.size = len(net.original)
	// The exact test makes two additions per stop, and a sum of legs three, each with a relative error of at most 2⁻⁵³
	// of a total that is near the limit. The allowance is over three times all of them.
	net.rounding = float64(8*net.size+16) * 0x1p-52

	steps := []func(context.Context){
		net.setLimit, net.findConflicts, net.measureLegs, net.findShortestTimes, net.dropCustomers, net.dropArcs,
		net.capLimit, net.describeNodes, net.describeCustomers, net.describePlainType,
	}
	if !in.isPlain() {
		net.rounding *= 2 // A tightened window brings the errors of its own shortest path.
		steps = []func(context.Context){
			net.findSpeed, net.findKinds, net.findConflicts, net.measureLegs, net.closeTerminals, net.describeNodes,
			net.groupVehicles, net.tightenWindows, net.allowForLinks, net.meetCrews, net.setCapacities, net.relaxTypes,
			net.dropArcsAgainstGaps, net.dropPairs, net.findShortestTimes, net.dropCustomers, net.dropArcs,
			net.describeNodes, net.describeCustomers, net.narrowByGaps, net.describeRules,
		}
	}
	// A step that sees the context end returns early, and its work is thrown away here.
	for _, step := range steps {
		step(ctx)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return net, nil
}

func (net *Network) setLimit(context.Context) {
	in := net.in
	total := in.MaxDuration + Tolerance
	available := total - in.service(in.Start) - in.service(in.End)
	net.limit = max(min(available+float64(net.rounding*total), math.MaxFloat64), -math.MaxFloat64)
}

// positions maps the index of each customer to its first node in the network, and any other index to 0.
func (net *Network) positions() []int {
	positions := make([]int, len(net.in.Nodes))
	for i := net.size - 2; i > 0; i-- {
		positions[net.original[i]] = i
	}
	return positions
}

// eachPair calls do for all the nodes that i and j stand for: a whole crew, if one is its first node.
func (net *Network) eachPair(i, j int, do func(i, j int)) {
	count := func(i int) int {
		if i == 0 || i == net.size-1 {
			return 1
		}
		return net.node(i).crew()
	}
	for a := range count(i) {
		for b := range count(j) {
			do(i+a, j+b)
		}
	}
}

func (net *Network) findConflicts(ctx context.Context) {
	net.conflict = newBitMatrix(net.size)
	part := func(i, j int) {
		if i != j {
			net.conflict.add(i, j)
			net.conflict.add(j, i)
		}
	}
	positions := net.positions()
	for _, pair := range net.in.Conflicts {
		if i, j := positions[pair[0]], positions[pair[1]]; i != 0 && j != 0 {
			net.eachPair(i, j, part)
		}
	}
	for _, i := range positions {
		net.eachPair(i, i, part)
	}
	numbers := map[string]int{"": 0}
	groups := make([]int, net.size)
	for i := 1; i < net.size-1; i++ {
		name := net.in.Nodes[net.original[i]].Group
		if _, ok := numbers[name]; !ok {
			numbers[name] = len(numbers)
		}
		groups[i] = numbers[name]
	}
	for i, group := range groups {
		if group == 0 || ctx.Err() != nil {
			continue
		}
		for j, other := range groups {
			if other != 0 && other != group {
				net.conflict.add(i, j)
			}
		}
	}
}

func (net *Network) measureLegs(ctx context.Context) {
	in, end := net.in, net.size-1
	half := make([]float64, net.size)
	for i := 1; i < end; i++ {
		half[i] = float64(net.Service(i) / 2)
	}
	travel := in.travelFunc()
	net.legs = make([]float64, net.size*net.size)
	for i := 0; i <= end && ctx.Err() == nil; i++ {
		row := net.Legs(i)
		for j := range row {
			if j == i || j == 0 || i == end || net.conflict.has(i, j) {
				row[j] = unusable
			} else {
				row[j] = travel(net.original[i], net.original[j])/net.speed + (half[i] + half[j])
			}
		}
	}
	net.Legs(0)[end] = unusable

	positions := net.positions()
	for _, arc := range in.ForbiddenArcs {
		i, j := positions[arc[0]], positions[arc[1]]
		if arc[1] == net.original[end] {
			j = end
		}
		if i != 0 || arc[0] == net.original[0] {
			net.eachPair(i, j, func(i, j int) { net.Legs(i)[j] = unusable })
		}
	}
}

func (net *Network) findShortestTimes(ctx context.Context) {
	net.fromStart = net.shortestTimes(ctx, 0, net.size, 1)
	net.toEnd = net.shortestTimes(ctx, net.size-1, 1, net.size)
}

// shortestTimes is Dijkstra's algorithm for a dense graph. The leg that extends a path from i to j is at
// legs[i*from+j*to], so swapping the two strides searches backwards.
func (net *Network) shortestTimes(ctx context.Context, source, from, to int) []float64 {
	times := slices.Repeat([]float64{unusable}, net.size)
	times[source] = 0
	open := make([]int, net.size)
	for i := range open {
		open[i] = i
	}
	for nearest := source; nearest >= 0 && ctx.Err() == nil; {
		i := open[nearest]
		open = slices.Delete(open, nearest, nearest+1)
		nearest = -1
		least := unusable
		for k, j := range open {
			if t := times[i] + net.legs[i*from+j*to]; t < times[j] {
				times[j] = t
			}
			if times[j] < least {
				nearest, least = k, times[j]
			}
		}
	}
	return times
}

// dropCustomers removes the customers that fit no route. No shortest path to or from another customer passes through
// one of them, so the shortest times stand.
func (net *Network) dropCustomers(ctx context.Context) {
	var kept []int
	for i, index := range net.original {
		if i == 0 || i == net.size-1 || net.fromStart[i]+net.toEnd[i] <= net.limit {
			kept = append(kept, i)
			continue
		}
		if i > 1 && net.original[i-1] == index { // The nodes of a crew are alike, and go together.
			continue
		}
		net.unreachable = append(net.unreachable, index)
		if net.in.Nodes[index].Mandatory {
			net.unservable = append(net.unservable, index)
		}
	}
	size := len(kept)
	if size == net.size {
		return
	}
	net.keepInTypes(kept)
	net.keepApart(kept)
	// Every value moves towards the front, so the move can be made in place.
	for a, i := range kept {
		net.original[a], net.fromStart[a], net.toEnd[a] = net.original[i], net.fromStart[i], net.toEnd[i]
		for b, j := range kept {
			net.legs[a*size+b] = net.Leg(i, j)
		}
	}
	net.original, net.fromStart, net.toEnd = net.original[:size], net.fromStart[:size], net.toEnd[:size]
	net.legs = net.legs[:size*size]
	if size < net.size/2 {
		net.legs = slices.Clone(net.legs)
	}
	net.size = size
	net.findConflicts(ctx)
}

// dropArcs removes the arcs that lie on no route in time. Symmetry is worth more to a solver than one direction of an
// edge, so between the customers of a symmetric network they go only in pairs.
func (net *Network) dropArcs(ctx context.Context) {
	end := net.size - 1
	net.symmetric = net.isSymmetric(ctx)
	for i := 0; i < end && ctx.Err() == nil; i++ {
		row := net.Legs(i)
		for j, leg := range row {
			if net.fromStart[i]+leg+net.toEnd[j] <= net.limit {
				continue
			}
			if net.symmetric && i != 0 && j != end && net.fromStart[j]+leg+net.toEnd[i] <= net.limit {
				continue
			}
			row[j] = unusable
		}
	}
	net.symmetric = net.symmetric || net.isSymmetric(ctx)
	net.reversible = net.symmetric
	for i := 1; i < end; i++ {
		net.reversible = net.reversible && net.Leg(0, i) == net.Leg(i, end)
	}
}

func (net *Network) isSymmetric(ctx context.Context) bool {
	for i := 1; i < net.size-1 && ctx.Err() == nil; i++ {
		for j := 1; j < i; j++ {
			if net.Leg(i, j) != net.Leg(j, i) {
				return false
			}
		}
	}
	return true
}

// capLimit keeps a MaxDuration such as 1e30, which means "no limit", out of the solvers' arithmetic. No route is
// longer than the sum of the longest leg out of each node, and the cap stays well clear of that.
func (net *Network) capLimit(ctx context.Context) {
	ceiling := 1.0
	for i := 0; i < net.size && ceiling < net.limit && ctx.Err() == nil; i++ {
		most := longest(net.Legs(i))
		ceiling += most + most
	}
	net.limit = min(net.limit, ceiling)
}

func (net *Network) describeCustomers(ctx context.Context) {
	net.profit, net.demand = make([]float64, net.size), net.demands(loadKind{})
	if kind := net.shownKind(); kind >= 0 {
		net.demand = net.model.Demand[kind]
	}
	net.mandatory = make([]bool, net.size)
	net.conflicts = make([][]int32, net.size)
	// The members of a group mostly have the same conflicts, and then share one list.
	ofGroup := map[string][]int32{}
	var list []int32
	for i := 1; i < net.size-1 && ctx.Err() == nil; i++ {
		node := net.node(i)
		if net.mandatory[i] = node.Mandatory; net.model.NodeOf[net.original[i]] == i {
			net.profit[i] = node.Profit
		}
		list = list[:0]
		for j := range net.size {
			if net.conflict.has(i, j) {
				list = append(list, int32(j))
			}
		}
		if !slices.Equal(list, ofGroup[node.Group]) {
			ofGroup[node.Group] = slices.Clip(slices.Clone(list))
		}
		net.conflicts[i] = ofGroup[node.Group]
	}
}
