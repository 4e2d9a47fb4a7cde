package sisr

// A route whose excess is longer than stringExcess visits loses a whole run, with the chance pTrimString. That gains 0.1
// to 0.2% of profit on the chao and dang suites.
const stringExcess, pTrimString = 1.7, 0.85

// trimTouched drops optional customers from the changed routes for as long as the penalties saved are worth more than they are.
func (s *Solution) trimTouched() {
	for k := 0; k < len(s.touched); k++ {
		s.trim(s.touched[k])
	}
	s.Mend()
}

// trimAll is like trimTouched, for all routes.
func (s *Solution) trimAll() {
	for r := range s.Vehicles() {
		s.trim(r)
	}
	s.count(costStop * len(s.routes))
	s.Mend()
}

func (s *Solution) trim(r int32) {
	route := &s.routes[r]
	if !s.timed && (route.length-route.limit)*float64(route.size()) > stringExcess*route.length && s.Chance(pTrimString) {
		s.trimString(r)
	}
	for !s.Keeps(r) {
		k := s.leastUseful(route)
		if k == None {
			return
		}
		s.dropCrew(route.stops[k].node)
	}
}

// leastUseful returns the index of the optional customer that is worth least for the cost that its removal saves, or
// None if each is worth more than that. A removal that would leave an unusable arc saves nothing.
func (s *Solution) leastUseful(route *route) int {
	stops, size, penalties := route.stops, route.size(), s.penalties(route)
	worst, least := None, 1.0
	for k := 1; k <= size; k++ {
		u, c, v := &stops[k-1], stops[k].node, stops[k+1].node
		leg := s.Legs[u.node][v]
		if k == 1 || k == size || route.vehicle.Slower > 0 {
			leg = route.leg(u.node, v)
		}
		saving, warp := u.out+stops[k].out-leg, 0.0
		switch {
		case size == 1:
			saving = route.length
		case leg == unusable:
			continue
		case s.timed:
			warp = route.times[k-1].head.Join(leg, route.times[k+1].tail)
		default:
			warp = route.length - saving - route.limit
		}
		relief := penalties - s.Warp*s.chargedWarp(route, warp)
		if route.overload > 0 {
			relief -= s.Overload * s.overloadWith(route, c, -1)
		}
		if !(s.Value[c] < least*(relief+s.Leg*saving)) || s.Mandatory[c] {
			continue
		}
		if size > 1 && !route.vehicle.Simple() {
			exact, _ := s.warpWith(route, k, k+1, nil, unusable)
			relief -= s.Warp * (s.chargedWarp(route, exact) - s.chargedWarp(route, warp))
		}
		if gain := relief + s.Leg*saving; relief > rounding*penalties && s.Value[c] < least*gain {
			worst, least = k, s.Value[c]/gain
		}
	}
	s.count(costRoute + costPlace*size)
	return worst
}

// trimString drops from a route that is too long the run of optional customers that is worth least for the time that it
// saves. One by one, the customers of a remote cluster each save too little to be dropped.
func (s *Solution) trimString(r int32) {
	s.refresh()
	route := &s.routes[r]
	stops, excess := route.stops, route.length-route.limit
	wanted, least := excess*s.Between(0.5, 1), s.Warp
	from, until := 0, 0
	// The run lies strictly between the stops u and v, and is the shortest after u that saves the time wanted.
	for u, v, value := 0, 1, 0.0; u < v && v < len(stops); {
		saving := stops[v].reach - stops[u].reach - route.leg(stops[u].node, stops[v].node)
		s.count(costPlace)
		if saving < wanted && v <= route.size() && !s.Mandatory[stops[v].node] {
			value += s.Value[stops[v].node]
			v++
			continue
		}
		if useful := min(saving, excess); saving > wanted/2 && value < least*useful {
			from, until, least = u+1, v, value/useful
		}
		if u++; u < v {
			value -= s.Value[stops[u].node]
		} else {
			v, value = v+1, 0
		}
	}
	if from < until {
		s.splice(r, from, until, nil)
	}
}

// Mend leaves no unusable arc on any route, and no part of a crew. It may drop mandatory customers.
func (s *Solution) Mend() {
	for again := true; again; again = s.dropPartialCrews() {
		for k := 0; k < len(s.touched); k++ {
			if r := s.touched[k]; s.routes[r].gaps > 0 {
				s.closeGaps(r)
			}
		}
	}
}

// closeGaps closes each unusable arc of route r by a path through unvisited customers, or else by dropping one of its ends.
func (s *Solution) closeGaps(r int32) {
	route := &s.routes[r]
	// A path is found with the network's legs, and may be of no use to this vehicle, so the tries are limited.
	for tries := 2*route.gaps + 4; route.gaps > 0; tries-- {
		k := 0
		for !route.stops[k].gap {
			k++
		}
		s.count(costRoute + k)
		victim, closes := s.weakerEnd(route, k)
		wanted := !closes || s.Mandatory[victim] || s.Chance(0.5)
		if tries <= 0 || !wanted || !s.bridge(r, k) {
			s.drop(victim)
		}
	}
}

// weakerEnd returns the end of the unusable arc out of stop k that is better dropped, and whether that leaves a usable
// arc.
func (s *Solution) weakerEnd(route *route, k int) (victim int32, closes bool) {
	least := unusable
	for i := max(k, 1); i <= min(k+1, route.size()); i++ {
		c := route.stops[i].node
		whole := route.leg(route.stops[i-1].node, route.stops[i+1].node) != unusable
		loss := s.Unit()
		if !whole {
			loss += 2
		}
		if s.Mandatory[c] {
			loss += 100
		} else if s.Wanted[c] {
			loss += min(s.Value[c]/(s.Warp*s.meanTime), 10)
		}
		if loss < least {
			victim, closes, least = c, whole, loss
		}
	}
	return victim, closes
}

// bridge joins stop k of route r to the next by a short path through unvisited customers, if it finds one.
func (s *Solution) bridge(r int32, k int) bool {
	stops := s.routes[r].stops
	path, work := s.paths.Find(s.Table, stops[k].node, stops[k+1].node, s.Random, func(c int32) bool {
		return !s.Visits(c) && s.Crew(c) == nil && s.admits(r, c)
	})
	s.count(work)
	for _, c := range path {
		s.insert(c, r, k)
	}
	return len(path) > 0
}
