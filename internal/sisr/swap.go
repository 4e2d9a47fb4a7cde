// Swaps between two steps. Where routes are many and full, a step seldom finds the trades by which one route's excess
// reaches another's slack. A swap costs a few thousandths of a step, and is accepted by the same rule. It brings a
// customer beside a neighbour, together with a run of those that follow or precede it. The run that is there goes the
// other way or, for a customer that was not visited, out.

package sisr

// tail is the length of a run that mostly reaches the end of its route.
const tail = 16

// runLengths are the most customers that a swap gives and takes, drawn with equal chances. Measured on the days and
// fleets suites.
var runLengths = [16][2]uint8{
	{1, 1}, {1, 1}, {1, 1}, {1, 1}, {1, 0}, {2, 1}, {2, 1}, {1, 2}, {2, 2}, {3, 2}, {1, 0},
	{tail, tail}, {tail, tail}, {tail, tail}, {tail, tail}, {tail, tail},
}

// swap draws random swaps and counts them off the tries, until it has made one that raises the cost by less than the
// threshold. It reports whether it has. While routes are weighted, one try in 32 also swaps two vehicles.
func (s *Solution) swap(tries *int, threshold float64) bool {
	s.refresh()
	for c := s.wander(); *tries > 0; {
		// Staying with a customer for a few tries finds its lists in the processor's cache.
		if *tries--; *tries%16 == 0 {
			c = s.wander()
		}
		s.count(3 * costPlace)
		near, bits := s.Near[c], s.Next()
		if len(near) == 0 {
			continue
		}
		if s.weighted && bits>>24&31 == 0 && s.swapVehicles(c, threshold) {
			return true
		}
		// Near neighbours are the likeliest.
		mover, host := c, near[(bits&0xff)*(bits>>8&0xff)*uint64(len(near))>>16].ID
		if !s.Visits(host) {
			mover, host = host, mover
		}
		from, to := s.at[mover], s.at[host]
		if from.route == to.route || from.route == None && !s.Wanted[mover] || !s.routes[to.route].vehicle.Serves(int(mover)) {
			continue
		}
		given, taken, after := int(runLengths[bits>>16&15][0]), int(runLengths[bits>>16&15][1]), bits>>20&1 == 0
		if from.route == None {
			if s.replace(s.runBeside(to, min(given, taken, 2), after), mover, threshold) {
				return true
			}
			continue
		}
		if from.index++; after {
			from.index -= 2
		}
		if s.exchange(s.runBeside(from, given, after), s.runBeside(to, taken, after), false, threshold) {
			return true
		}
	}
	return false
}

// swapVehicles gives the route of c and another one each other's vehicle, if that raises the cost by less than the threshold.
func (s *Solution) swapVehicles(c int32, threshold float64) bool {
	r, q := s.at[c].route, s.otherVehicle(c)
	return r != None && s.routes[q].kind != s.routes[r].kind && s.Size(q) > 0 &&
		s.exchange(s.tailOf(r, 0), s.tailOf(q, 0), false, threshold)
}

// runBeside returns the run of at most so many customers that follows, or else precedes, a position.
func (s *Solution) runBeside(at position, customers int, after bool) run {
	if k := int(at.index); after {
		return run{at.route, k + 1, min(k+customers, s.Size(at.route)) + 1}
	}
	return run{at.route, max(1, int(at.index)-customers), int(at.index)}
}

// replace puts the unvisited customer c in the place of a run of optional ones, if that raises the cost by less than the
// threshold.
func (s *Solution) replace(old run, c int32, threshold float64) bool {
	route := &s.routes[old.route]
	u, v := &route.stops[old.from-1], &route.stops[old.until]
	s.count(costRoute)
	threshold, profit := threshold+s.Value[c], s.Profit[c]
	for k := old.from; k < old.until; k++ {
		i := route.stops[k].node
		threshold, profit = threshold-s.Value[i], profit-s.Profit[i]
		if s.Mandatory[i] || s.Crew(i) != nil || s.KeepProfit && profit < -rounding*s.Profit[c] {
			return false
		}
	}
	length := route.length - (v.reach - u.reach) + s.Legs[u.node][c] + s.Legs[c][v.node]
	if !(s.growth(route, length)+s.Warp*s.chargedWarp(route, length-route.limit)-s.penalties(route) < threshold) || s.Crew(c) != nil {
		return false
	}
	nodes := []int32{c}
	if !(s.evaluate(old, nodes, threshold) < threshold) || !s.admitsAll(old, nodes) {
		return false
	}
	s.splice(old.route, old.from, old.until, nodes)
	return true
}
