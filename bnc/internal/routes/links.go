package routes

// Rules between routes. The program leaves out crews and gaps, and branching brings them in (after Rasmussen, Justesen,
// Dohn and Larsen, 2012). A crew's nodes share its profit, and a branch on one visit holds for all of them. A branch on
// the time of a visit splits its window, and with it those of the visits that are linked to it. Routes stay independent,
// so pricing only sees narrower windows.

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

// A dial numbers the times of the common clock, for the variables of kind visitedAfter.
type dial struct{ origin, step float64 }

const dialSteps = 1 << 30

func newDial(m *route.Model) dial {
	first, last := math.Inf(1), math.Inf(-1)
	for _, t := range m.Types {
		first, last = min(first, t.Leave), max(last, t.Leave+t.Limit())
	}
	return dial{first, (last - first) / dialSteps}
}

func (d dial) time(v tree.Variable) float64 { return d.origin + float64(float64(v.B)*d.step) }

// after returns the variable for a visit to i after about that time.
func (d dial) after(i int, time float64) tree.Variable {
	return variable(visitedAfter, i, int((time-d.origin)/d.step))
}

// linkRules are the part of some rules that only a network with links has.
type linkRules struct {
	model *route.Model
	spans []route.Window // by node: when it may be visited, on the common clock
	needs [][2]int       // a visit that is certain, and one that must follow it on its vehicle or not be made
}

func newLinkRules(m *route.Model) linkRules {
	if len(m.Links) == 0 {
		return linkRules{model: m}
	}
	spans := slices.Repeat([]route.Window{{Earliest: math.Inf(1), Latest: math.Inf(-1)}}, m.Size)
	for _, t := range m.Types {
		for i := range spans {
			spans[i] = route.Window{Earliest: min(spans[i].Earliest, t.Earliest[i]+t.Leave), Latest: max(spans[i].Latest, t.Latest[i]+t.Leave)}
		}
	}
	for i := range spans {
		spans[i] = widened(m, spans[i])
	}
	return linkRules{model: m, spans: spans}
}

// widened allows for the rounding of a change of clocks.
func widened(m *route.Model, w route.Window) route.Window {
	if w.Earliest > w.Latest {
		return w
	}
	return route.Window{Earliest: w.Earliest - m.Rounding*math.Abs(w.Earliest), Latest: w.Latest + m.Rounding*math.Abs(w.Latest)}
}

// narrow holds a visit, if it is made, to a span. It reports whether that is news.
func (u *linkRules) narrow(i int, earliest, latest float64) bool {
	old, to := u.spans[i], widened(u.model, route.Window{Earliest: earliest, Latest: latest})
	u.spans[i] = route.Window{Earliest: max(old.Earliest, to.Earliest), Latest: min(old.Latest, to.Latest)}
	return u.spans[i] != old
}

// propagate draws the consequences of the links, from each visit that is certain to the other end. taken marks those
// that a dive has already made.
func (u *rules) propagate(taken []bool) {
	m := u.model
	u.joinCrews(taken)
	// The links form a forest, and a bound that returns over a link is no news, so this ends.
	for changed := len(m.Links) > 0; changed; {
		changed = false
		for _, link := range m.Links {
			crew := m.CrewOf[link.To] != nil && m.CrewOf[link.To][0] == link.From
			follow := func(i, j int, least, most float64) {
				if span := u.spans[i]; span.Earliest <= span.Latest && (crew || u.required[i] || taken[i]) {
					changed = u.narrow(j, span.Earliest+least, span.Latest+most) || changed
				}
			}
			follow(link.From, link.To, link.Min, link.Max)
			follow(link.To, link.From, -link.Max, -link.Min)
		}
	}
	for i := 1; i < len(u.spans)-1; i++ {
		if u.spans[i].Earliest > u.spans[i].Latest {
			u.excluded[i], u.impossible = true, u.impossible || taken[i]
		}
	}
	u.joinCrews(taken)
	for _, link := range m.Links {
		// Two visits that take no time can be made in either order.
		ordered := link.Min+m.Half[link.From]+m.Half[link.To] > 0
		if link.SameVehicle && ordered && (u.required[link.From] || taken[link.From]) {
			u.needs = append(u.needs, [2]int{link.From, link.To})
		}
		if link.SameVehicle && taken[link.To] && !taken[link.From] {
			u.excluded[link.From] = true
		}
	}
}

// joinCrews requires all nodes of a crew if one is visited, and excludes all if one cannot be.
func (u *rules) joinCrews(taken []bool) {
	for _, crew := range u.model.Crews {
		made := slices.ContainsFunc(crew, func(i int) bool { return u.required[i] || taken[i] })
		dropped := slices.ContainsFunc(crew, func(i int) bool { return u.excluded[i] && !taken[i] })
		for _, i := range crew {
			u.required[i], u.excluded[i] = made && !taken[i], dropped || taken[i]
		}
	}
}

// keepTimes holds the visits of a dive's routes to the times at which those can make them.
func (u *rules) keepTimes(taken []tour) {
	if u.spans == nil {
		return
	}
	for _, t := range taken {
		spans, _ := u.model.Types[t.vehicle].Spans(nil, t.customers)
		for k, span := range spans {
			u.narrow(t.customers[k], span.Earliest, span.Latest)
		}
	}
}

// markLinked marks the customers whose windows or needs may have changed with some branches: all that links tie to those
// that the branches name.
func (u *rules) markLinked(marked []bool, branches []tree.Branch) {
	seen := make([]bool, u.size)
	var mark func(i int)
	mark = func(i int) {
		if seen[i] {
			return
		}
		seen[i], marked[i] = true, true
		for _, k := range u.model.LinksAt[i] {
			mark(u.model.Links[k].From)
			mark(u.model.Links[k].To)
		}
	}
	for _, branch := range branches {
		a, b := customersOf(branch.Variable, u.size-1)
		mark(a)
		mark(b)
	}
}

// narrowed returns a vehicle type within the spans.
func (u *rules) narrowed(vehicle int) *route.Type {
	if u.types == nil {
		u.types = make([]*route.Type, len(u.model.Types))
	}
	if u.types[vehicle] == nil {
		u.types[vehicle] = u.model.Types[vehicle].Within(u.spans)
	}
	return u.types[vehicle]
}

// admits reports whether a tour makes only visits that the rules allow it, and in time.
func (u *rules) admits(t tour) bool {
	for _, pair := range u.needs {
		if at := slices.Index(t.customers, pair[1]); at >= 0 && !slices.Contains(t.customers[:at], pair[0]) {
			return false
		}
	}
	vehicle := u.narrowed(t.vehicle)
	times, last := route.Setout(), 0
	for _, i := range t.customers {
		if u.excluded[i] || !vehicle.Forward(&times, last, i, vehicle.Leg(last, i)) {
			return false
		}
		last = i
	}
	return vehicle.Forward(&times, last, vehicle.End, vehicle.Leg(last, vehicle.End))
}

// timetable times some routes together, and counts the work.
func (e *env) timetable(tours []tour) (route.Timetable, route.Verdict, int64) {
	const mostWork = 1e9
	table := e.model.NewTimetable()
	for r, t := range tours {
		table.Set(r, e.model.Types[t.vehicle], t.customers)
	}
	verdict, work := table.Solve(mostWork)
	return table, verdict, work
}

// countAfter returns the value of a variable of kind visitedAfter in a feasible plan, under its earliest times.
func (e *env) countAfter(plan instance.Plan, v tree.Variable) int32 {
	tours := toursOf(e.net, plan)
	table, _, _ := e.timetable(tours)
	for r, t := range tours {
		if k := slices.Index(t.customers, int(v.A)); k >= 0 && table.Time(r, k) > e.dial.time(v) {
			return 1
		}
	}
	return 0
}
