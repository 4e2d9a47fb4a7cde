// Crews and gaps tie the times of visits on different routes. To keep the evaluation of a change within one route, they
// become windows: each linked visit publishes the span of times that its own route allows, and the links, which form a
// forest, pass each visit the span that all the others allow it. A route whose windows change in a way that matters is
// timed again, until nothing moves.
//
// What is sent along a link leaves out what came in over it. Otherwise two visits would keep each other late after the
// cause has gone.

package sisr

import model "github.com/topstmin/topstmin/internal/route"

// always is the window that holds every time.
var always = model.Window{Earliest: -unusable, Latest: unusable}

// timetableWork limits one exact timing of all routes, for each customer.
const timetableWork = 2000

type links struct {
	// spans are on the common clock. They are, in turn: what each node has published, what the others allow each node, and
	// what each link sends to its From and to its To. They are nil if there are no links.
	spans       []model.Window
	allowed     []model.Window // the second part of the spans
	overwritten []overwrite    // in this step
	crews       []int32        // members of the crews that may not be whole
}

type overwrite struct {
	index int
	span  model.Window
}

func newLinks(m *model.Model) (l links) {
	if len(m.Links) > 0 {
		l.spans = make([]model.Window, 2*m.Size+2*len(m.Links))
		for k := range l.spans {
			l.spans[k] = always
		}
		l.allowed = l.spans[m.Size : 2*m.Size]
	}
	return l
}

func (l *links) linked() bool { return l.spans != nil }

func (l *links) write(index int, span model.Window) {
	l.overwritten = append(l.overwritten, overwrite{index, l.spans[index]})
	l.spans[index] = span
}

func (l *links) undoLinks() {
	for k := len(l.overwritten) - 1; k >= 0; k-- {
		l.spans[l.overwritten[k].index] = l.overwritten[k].span
	}
}

func intersect(a, b model.Window) model.Window {
	if b.Earliest > a.Earliest {
		a.Earliest = b.Earliest
	}
	if b.Latest < a.Latest {
		a.Latest = b.Latest
	}
	return a
}

func shift(w model.Window, early, late float64) model.Window {
	return model.Window{Earliest: w.Earliest + early, Latest: w.Latest + late}
}

// publishTimes publishes the span of each linked visit of route r, which was timed last. If it may not, it reports
// whether one has narrowed, so that the other routes rely on times that this one cannot keep.
func (s *Solution) publishTimes(r int32, may bool) (narrowed bool) {
	route := &s.routes[r]
	for k := 1; k <= route.size(); k++ {
		c := route.stops[k].node
		if len(s.Model.LinksAt[c]) == 0 {
			continue
		}
		span := s.ownSpan(route, k)
		// A visit that is late anyway is no later for any time between the two.
		if span.Earliest > span.Latest {
			span.Earliest, span.Latest = span.Latest, span.Earliest
		}
		switch span = shift(span, route.vehicle.Leave, route.vehicle.Leave); {
		case span == s.spans[c]:
		case may:
			s.publish(c, span)
		case intersect(span, s.spans[c]) != s.spans[c]:
			narrowed = true
		}
	}
	return narrowed
}

// ownSpan returns the least and the greatest time of stop k of the route that was timed last, its own links aside.
func (s *Solution) ownSpan(route *route, k int) model.Window {
	vehicle, c := route.vehicle, route.stops[k].node
	own := model.Window{Earliest: vehicle.Earliest[c], Latest: vehicle.Latest[c]}
	s.count(2 * costTime)
	ready, due := route.times[k-1].head.Time+route.stops[k-1].out, route.times[k+1].tail.Time-route.stops[k].out
	if !vehicle.Simple() {
		// Only those numbers of breaks count that also suit the links.
		layers, least := len(vehicle.Breaks)+1, unusable
		for at := k * layers; at < (k+1)*layers; at++ {
			switch warp := route.heads[at].Join(0, route.tails[at]); {
			case warp < least:
				ready, due, least = s.ready[at].Time, s.due[at].Time, warp
			case warp == least:
				ready, due = min(ready, s.ready[at].Time), max(due, s.due[at].Time)
			}
		}
	}
	span := [2]model.Warped{{Time: ready}, {Time: due}}
	vehicle.WarpOpen(span[:1], span[:1], int(c), own)
	vehicle.WarpClose(span[1:], span[1:], int(c), own)
	return model.Window{Earliest: span[0].Time, Latest: span[1].Time}
}

// publish sets the span that c's own route allows it, and passes that on.
func (s *Solution) publish(c int32, span model.Window) {
	if len(s.Model.LinksAt[c]) == 0 {
		return
	}
	s.write(int(c), span)
	s.send(c)
	// The first member of a crew holds its gaps for as long as any member is visited.
	if crew := s.Crew(c); crew != nil && !s.Visits(int32(crew[0])) {
		s.send(int32(crew[0]))
	}
}

// received returns what the links of c send it, but for one.
func (s *Solution) received(c, except int32) model.Window {
	span := always
	for _, l := range s.Model.LinksAt[c] {
		if l != except {
			span = intersect(span, s.spans[s.inbox(l, c)])
		}
		s.count(costPlace)
	}
	return span
}

// inbox returns the index of the span that link l sends to c.
func (s *Solution) inbox(l, c int32) int {
	if s.Model.Links[l].To == int(c) {
		return 2*s.Model.Size + 2*int(l) + 1
	}
	return 2*s.Model.Size + 2*int(l)
}

// send renews what c sends along its links, and all that follows from it.
func (s *Solution) send(c int32) {
	present := s.Visits(c)
	for _, member := range s.Crew(c) {
		present = present || s.Visits(int32(member))
	}
	for _, l := range s.Model.LinksAt[c] {
		link, span := &s.Model.Links[l], always
		other, early, late := int32(link.To), link.Min, link.Max
		if other == c {
			other, early, late = int32(link.From), -link.Max, -link.Min
		}
		// A crew that is not visited still learns when it could be.
		if crew := s.Crew(c); present || crew != nil && crew[0] == int(c) && int(other) > crew[0] && int(other) <= crew[len(crew)-1] {
			span = shift(intersect(s.spans[c], s.received(c, l)), early, late)
		}
		s.count(costRoute)
		if inbox := s.inbox(l, other); span != s.spans[inbox] {
			s.write(inbox, span)
			s.allow(other, s.received(other, None))
			s.send(other)
		}
	}
}

// allow sets the span that the others allow c, and has its route timed again if that matters.
func (s *Solution) allow(c int32, span model.Window) {
	index, own := s.Model.Size+int(c), s.spans[c]
	was, now := intersect(own, s.spans[index]), intersect(own, span)
	s.write(index, span)
	if s.Visits(c) && was != now {
		route := &s.routes[s.at[c].route]
		verified := route.verified
		s.open(s.at[c].route).verified = verified
	}
}

// noteCrew notes that c comes or goes, so that its crew may not be whole.
func (s *Solution) noteCrew(c int32) {
	if s.Crew(c) != nil {
		s.crews = append(s.crews, c)
	}
}

// dropPartialCrews takes out the members of crews that are not whole, and reports whether there was one.
func (s *Solution) dropPartialCrews() (dropped bool) {
	for k := 0; k < len(s.crews); k++ {
		crew, visited := s.Crew(s.crews[k]), 0
		for _, member := range crew {
			if s.Visits(int32(member)) {
				visited++
			}
		}
		if visited > 0 && visited < len(crew) {
			s.dropCrew(s.crews[k])
			dropped = true
		}
	}
	s.count(costPlace * len(s.crews))
	s.crews = s.crews[:0]
	return dropped
}

// dropCrew takes c and the other members of its crew off their routes.
func (s *Solution) dropCrew(c int32) {
	if s.Visits(c) {
		s.drop(c)
	}
	for _, member := range s.Crew(c) {
		if s.Visits(int32(member)) {
			s.drop(int32(member))
		}
	}
}

// partner returns the node at the other end of link l.
func (s *Solution) partner(l, c int32) int32 {
	link := &s.Model.Links[l]
	return int32(link.From+link.To) - c
}

// companionOff returns a customer that must share c's vehicle and is on another route than r, or None.
func (s *Solution) companionOff(c, r int32) int32 {
	for _, l := range s.Model.LinksAt[c] {
		if other := s.partner(l, c); s.Model.Links[l].SameVehicle && s.Visits(other) && s.at[other].route != r {
			return other
		}
	}
	return None
}

// placesInOrder narrows the places first…last of route r to those that keep c's order with its partners there.
func (s *Solution) placesInOrder(c, r int32, first, last int) (int, int) {
	for _, l := range s.Model.LinksAt[c] {
		switch at := s.at[s.partner(l, c)]; {
		case at.route != r:
		case s.Model.Links[l].To == int(c):
			first = max(first, int(at.index))
		default:
			last = min(last, int(at.index)-1)
		}
	}
	return first, last
}

// keepsLinks reports whether the routes can be timed together, in the problem's own arithmetic.
func (s *Solution) keepsLinks() bool {
	if s.timetable == nil {
		s.timetable = s.Model.NewTimetable()
	}
	for r := range s.Vehicles() {
		s.timetable.Set(int(r), s.routes[r].vehicle, s.Route(r))
	}
	verdict, work := s.timetable.Solve(timetableWork * int64(100+s.sum.Visited))
	s.work += work
	return verdict == model.Yes
}
