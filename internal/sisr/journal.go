package sisr

// A journal holds what is needed to take a step back.
type journal struct {
	touched []int32 // the routes that this step has changed
	saved   []route // and each as it was
	before  Totals
	commits int // since the totals were last added up afresh

	unsettled []int32
	anyStale  bool
}

// save keeps route r as it was before the step, unless that has been done.
func (s *Solution) save(r int32) *route {
	route, saved := &s.routes[r], &s.saved[r]
	if !route.touched {
		stops, times, heads, tails := saved.stops, saved.times, saved.heads, saved.tails
		*saved = *route
		saved.stops, saved.times = copyInto(stops, route.stops), copyInto(times, route.times)
		saved.heads, saved.tails = copyInto(heads, route.heads), copyInto(tails, route.tails)
		route.touched, s.touched = true, append(s.touched, r)
		s.count(2*costEdit + (len(route.stops)+len(route.times)+len(route.heads))/2)
	}
	return route
}

func copyInto[T any](memory, list []T) []T { return append(memory[:0], list...) }

// open begins a change to route r.
func (s *Solution) open(r int32) *route {
	route := s.save(r)
	if !route.unsettled {
		s.unsettled = append(s.unsettled, r)
	}
	route.unsettled, route.stale, route.verified, s.anyStale = true, true, false, true
	return route
}

// Change returns by how much this step has raised the cost. It takes no account of mandatory customers.
func (s *Solution) Change() float64 {
	s.refresh()
	change := 0.0
	for _, r := range s.touched {
		change += s.cost(&s.routes[r]) - s.cost(&s.saved[r])
	}
	s.count(costRoute * len(s.touched))
	return change
}

// Commit ends a step, and keeps its changes.
func (s *Solution) Commit() {
	s.refresh()
	// Totals that are kept by differences drift, and one huge profit wipes out all the others.
	if s.commits++; 8*s.commits >= len(s.routes) {
		s.commits, s.sum.Sums = 0, Sums{}
		for r := range s.routes {
			s.sum.add(&s.routes[r].sums, 1)
		}
		s.count(costPlace * len(s.routes))
	}
	s.endStep()
}

// Undo ends a step, and takes its changes back.
func (s *Solution) Undo() {
	at := s.at
	for _, r := range s.touched {
		route := &s.routes[r]
		for k := range route.stops {
			at[route.stops[k].node].route = None
		}
		if was := s.saved[r].size() > 0; was != (route.size() > 0) {
			s.countDriven(route, was)
		}
	}
	for _, r := range s.touched {
		s.routes[r], s.saved[r] = s.saved[r], s.routes[r]
		stops, members := s.routes[r].stops, s.membersOf(r)
		for k := 1; k < len(stops)-1; k++ {
			at[stops[k].node] = position{r, int32(k)}
		}
		clear(members)
		for k := 1; k < len(stops)-1 && s.Words > 0; k++ {
			members.Add(stops[k].node)
		}
		s.count(2*costEdit + costStop*len(stops))
	}
	s.undoLinks()
	s.sum, s.unsettled, s.anyStale = s.before, s.unsettled[:0], false
	s.endStep()
}

func (s *Solution) endStep() {
	for _, r := range s.touched {
		s.routes[r].touched = false
	}
	s.before, s.touched, s.overwritten, s.crews = s.sum, s.touched[:0], s.overwritten[:0], s.crews[:0]
	s.clearQueue()
	s.count(costStep)
}
