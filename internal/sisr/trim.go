package sisr

// Trim drops optional customers from route r for as long as the penalties saved are worth more than they are.
func (s *Solution) Trim(r int32) {
	for !s.Keeps(r) {
		k := s.leastUseful(&s.routes[r])
		if k == None {
			return
		}
		s.remove(r, k, k+1)
	}
}

// leastUseful returns the index of the optional customer that is worth least for the cost that its removal saves, or
// None if each is worth more than that. A removal that would leave an unusable arc saves nothing.
func (s *Solution) leastUseful(route *route) int {
	stops := route.stops
	worst, least := None, 1.0
	for k := 1; k < len(stops)-1; k++ {
		u, at, v := &stops[k-1], &stops[k], &stops[k+1]
		if s.Mandatory[at.node] {
			continue
		}
		leg, warp := 0.0, 0.0
		if len(stops) > 3 {
			if leg = s.leg(route, u.node, v.node); leg == unusable {
				continue
			}
			warp = s.chargedWarp(u.warpBefore + v.warpAfter + max(0, u.time+leg-v.deadline))
		}
		overload := s.chargedOverload(route, route.load-s.demand[at.node])
		relief := s.Warp*(route.warp-warp) + s.Overload*(route.overload-overload)
		if relief <= rounding*s.Warp*route.warp {
			continue
		}
		if saving := relief + s.Leg*(u.out+at.out-leg); s.Value[at.node] < least*saving {
			worst, least = k, s.Value[at.node]/saving
		}
	}
	s.count(2 * costPlace * len(stops))
	return worst
}

// CloseGaps leaves no unusable arc on any route. Each is closed by a path through unvisited customers, or else by
// dropping one of its ends, which may be mandatory.
func (s *Solution) CloseGaps() {
	for _, r := range s.touched {
		route := &s.routes[r]
		// A path is found with the network's legs, and may be of no use to this vehicle, so the tries are limited.
		for tries := 2 * route.gaps; route.gaps > 0; tries-- {
			k := 0
			for !route.stops[k].gap {
				k++
			}
			victim, closes := s.weakerEnd(route, k)
			wanted := !closes || s.Mandatory[route.stops[victim].node] || s.Chance(0.5)
			if tries <= 0 || !wanted || !s.bridge(r, k) {
				s.remove(r, victim, victim+1)
			}
		}
	}
}

// weakerEnd returns the end of the unusable arc out of stop k that is better dropped, and whether that leaves a usable
// arc.
func (s *Solution) weakerEnd(route *route, k int) (victim int, closes bool) {
	least := unusable
	for i := max(k, 1); i <= min(k+1, route.size()); i++ {
		whole := s.leg(route, route.stops[i-1].node, route.stops[i+1].node) != unusable
		loss := s.Unit()
		if !whole {
			loss += 0.7
		}
		if s.Mandatory[route.stops[i].node] {
			loss += 2
		}
		if loss < least {
			victim, closes, least = i, whole, loss
		}
	}
	return victim, closes
}

// bridge joins stop k of route r to the next by a short path through unvisited customers, if it finds one.
func (s *Solution) bridge(r int32, k int) bool {
	stops := s.routes[r].stops
	path, work := s.paths.Find(s.Table, stops[k].node, stops[k+1].node, s.Random, func(c int32) bool {
		return !s.Visits(c) && s.admits(r, c)
	})
	s.count(work)
	for _, c := range path {
		s.insert(c, r, k)
	}
	return len(path) > 0
}
