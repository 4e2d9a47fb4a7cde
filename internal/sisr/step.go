package sisr

// open begins a change to route r, which measure must end. The first change in a step saves the route.
func (s *Solution) open(r int32) *route {
	route := &s.routes[r]
	if !s.isSaved[r] {
		stops := s.saved[r].stops[:0]
		stops = append(stops, route.stops...)
		s.saved[r], s.isSaved[r] = *route, true
		s.saved[r].stops = stops
		s.touched = append(s.touched, r)
		s.count(costEdit + costSave*len(stops))
	}
	s.tally(route, -1)
	return route
}

// Touched returns the routes that this step has changed.
func (s *Solution) Touched() []int32 { return s.touched }

// cost returns what a route costs, less the value of its customers.
func (s *Solution) cost(route *route) float64 {
	if route.size() == 0 {
		return 0
	}
	return s.Leg*route.length + s.Vehicle + s.Warp*route.warp + s.Overload*route.overload +
		s.Moved*float64(route.moved) + s.Reordered*float64(route.reordered) - route.value
}

// Change returns by how much this step has raised the cost. It takes no account of mandatory customers.
func (s *Solution) Change() float64 {
	change := 0.0
	for _, r := range s.touched {
		change += s.cost(&s.routes[r]) - s.cost(&s.saved[r])
	}
	return change
}

// Gain returns by how much this step has raised the sum of an amount over the visited customers.
func (s *Solution) Gain(amount []float64) float64 {
	gain := 0.0
	for _, r := range s.touched {
		now, was := s.routes[r].stops, s.saved[r].stops
		for k := 1; k < len(now)-1; k++ {
			gain += amount[now[k].node]
		}
		for k := 1; k < len(was)-1; k++ {
			gain -= amount[was[k].node]
		}
		s.count(len(now) + len(was))
	}
	return gain
}

// Commit ends a step, and keeps its changes.
func (s *Solution) Commit() {
	for _, r := range s.touched {
		s.isSaved[r] = false
	}
	s.before, s.touched, s.queue = s.sum, s.touched[:0], s.queue[:0]
	s.listed.Reset()
	s.count(costStep)
}

// Undo ends a step, and takes its changes back.
func (s *Solution) Undo() {
	for _, r := range s.touched {
		stops := s.routes[r].stops
		for k := 1; k < len(stops)-1; k++ {
			s.at[stops[k].node].route = None
		}
		clear(s.membersOf(r))
	}
	for _, r := range s.touched {
		s.routes[r], s.saved[r] = s.saved[r], s.routes[r]
		stops := s.routes[r].stops
		for k := 1; k < len(stops)-1; k++ {
			s.at[stops[k].node] = position{r, int32(k)}
			if s.Words > 0 {
				s.membersOf(r).Add(stops[k].node)
			}
		}
		s.count(costEdit + costSave*len(stops))
	}
	s.sum = s.before
	s.Commit()
}
