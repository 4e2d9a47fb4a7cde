// The times of a round, the slow way. A course fixes all that is not a time: the order, the leg of each break and the
// window of each visit. What is left are bounds on differences of times, whose least solution Bellman–Ford finds.

package brute

import (
	"maps"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance"
)

// A carer is a problem with the rules of a round.
type carer struct {
	*problem
	windows  [][]instance.Window // by customer, and for the end; their closings have the tolerance
	breaks   []instance.Break
	open     bool                 // whether routes end at their last customer
	demands  []map[string]float64 // by customer
	limits   map[string]float64
	maxStops int
}

func newCarer(in *instance.Instance, vehicle int) *carer {
	v := member(in, vehicle)
	start, end := terminals(in, v)
	c := &carer{problem: newProblem(in, vehicle), open: end == instance.OpenEnd, limits: in.Capacities}
	c.maxStops = first(v.MaxStops, in.MaxStops, &c.n)
	if v.Capacities != nil {
		c.limits = v.Capacities
	}
	if c.breaks = in.Breaks; v.Breaks != nil {
		c.breaks = v.Breaks
	}
	from := first(v.ShiftStart, in.ShiftStart, &in.Nodes[start].Earliest)
	c.breaks = slices.DeleteFunc(slices.Clone(c.breaks), func(b instance.Break) bool { return from >= b.Latest })
	for k := range c.n + 1 {
		windows := []instance.Window{{Earliest: c.opens[k], Latest: c.closes[k]}}
		if k < c.n {
			node := in.Nodes[c.customers[k]]
			if c.demands = append(c.demands, node.Demands); len(node.Windows) > 0 {
				windows = nil
			}
			for _, w := range node.Windows {
				windows = append(windows, instance.Window{Earliest: w.Earliest, Latest: w.Latest + tolerance})
			}
		}
		c.windows = append(c.windows, windows)
	}
	return c
}

// A course is a route with the choices that its times depend on. Its last step goes to the end.
type course struct {
	carer *carer
	steps []step
}

type step struct {
	to     int
	breaks []instance.Break // taken on the way there
	window instance.Window
}

func (c course) route() []int {
	var route []int
	for _, s := range c.steps[:len(c.steps)-1] {
		route = append(route, c.carer.customers[s.to])
	}
	return route
}

// begin returns when the service of a step begins at the soonest, or +Inf.
func (c *carer) begin(from int, departure float64, s step, notBefore float64) float64 {
	free, ready := departure, departure+c.travel[from][s.to]
	for _, b := range s.breaks {
		if free > b.Latest+tolerance {
			return math.Inf(1)
		}
		free, ready = max(free, b.Earliest)+b.Duration, max(ready, b.Earliest)+b.Duration
	}
	if begin := max(ready, s.window.Earliest, notBefore); begin <= s.window.Latest {
		return begin
	}
	return math.Inf(1)
}

// done reports whether a route may be over at the given time, with so many breaks taken.
func (c *carer) done(over float64, taken int) bool {
	return over <= c.limit && !slices.ContainsFunc(c.breaks[taken:], func(b instance.Break) bool { return over > b.Latest+tolerance })
}

// carries reports whether the steps keep all loads.
func (c *carer) carries(steps []step) bool {
	plain, loads := 0.0, map[string]float64{}
	for _, s := range steps {
		plain += c.demand[s.to]
		for name, demand := range c.demands[s.to] {
			loads[name] += demand
		}
	}
	return plain <= c.capacity && len(steps) <= c.maxStops &&
		!slices.ContainsFunc(slices.Collect(maps.Keys(c.limits)), func(name string) bool { return loads[name] > c.limits[name]+tolerance })
}

// An order is a route with all its courses that are feasible if it waits for no other.
type order struct {
	set     int
	courses []course
}

// A beginning is a course up to some stop.
type beginning struct {
	steps     []step
	taken     int
	departure float64
}

// onTo returns the ways in which some beginnings go on to the next stop.
func (c *carer) onTo(beginnings []beginning, from, to int) (longer []beginning) {
	for _, b := range beginnings {
		for taken := b.taken; taken <= len(c.breaks) && (taken == b.taken || to < c.n || !c.open); taken++ {
			for _, w := range c.windows[to] {
				s := step{to, c.breaks[b.taken:taken], w}
				if departure := c.begin(from, b.departure, s, 0) + c.service[to]; c.done(departure, taken) {
					longer = append(longer, beginning{append(slices.Clip(b.steps), s), taken, departure})
				}
			}
		}
	}
	return longer
}

// finish takes the beginnings through a set on to the end.
func (c *carer) finish(set, last int, beginnings []beginning) order {
	found := order{set: set}
	for _, b := range c.onTo(beginnings, last, c.n) {
		found.courses = append(found.courses, course{c, b.steps})
	}
	return found
}

// orders returns the routes that have a course, in the order of their customers' numbers.
func (c *carer) orders() []order {
	var orders []order
	var extend func(set, last int, beginnings []beginning)
	extend = func(set, last int, beginnings []beginning) {
		if found := c.finish(set, last, beginnings); set != 0 && found.courses != nil {
			orders = append(orders, found)
		}
		for next := range c.n {
			if !c.admits(set, next) {
				continue
			}
			if longer := c.onTo(beginnings, last, next); longer != nil && c.carries(longer[0].steps) {
				extend(set|1<<next, next, longer)
			}
		}
	}
	extend(0, c.n, []beginning{{departure: c.setOut}})
	return orders
}

// A round is an instance with the rules that tie its routes together. Customers are numbered as in a problem.
type round struct {
	customers []int
	nodes     []instance.Node
	before    []int // the customer that each comes after, or -1
	linked    int   // the set of those with a crew or a gap
	mandatory int
}

func newRound(in *instance.Instance) *round {
	p := newProblem(in, 0)
	r := &round{customers: p.customers, mandatory: p.mandatory}
	for k, i := range p.customers {
		node := in.Nodes[i]
		node.Crew = max(node.Crew, 1)
		r.nodes, r.before = append(r.nodes, node), append(r.before, -1)
		if node.Crew > 1 {
			r.linked |= 1 << k
		}
		if node.After != nil {
			r.before[k] = slices.Index(p.customers, node.After.Node)
			r.linked |= 1<<k | 1<<r.before[k]
		}
	}
	return r
}

// InTime reports whether the routes of a plan have times that keep all windows, shifts, breaks, crews and gaps. It can
// take 30 customers, if the routes are short.
func InTime(in *instance.Instance, plan instance.Plan) bool {
	var orders []order
	for v, route := range plan {
		c := newCarer(in, v)
		set, last, beginnings := 0, c.n, []beginning{{departure: c.setOut}}
		for _, i := range route {
			next := slices.Index(c.customers, i)
			set, last, beginnings = set|1<<next, next, c.onTo(beginnings, last, next)
		}
		if found := c.finish(set, last, beginnings); found.courses != nil {
			orders = append(orders, found)
		} else if set != 0 {
			return false
		}
	}
	return newRound(in).timeable(orders, nil)
}

// together reports whether some courses have times that keep the crews and gaps among them.
func (r *round) together(courses []course) bool {
	begins, on := make([]float64, len(r.nodes)+1), make([]int, len(r.nodes)+1)
	for v, c := range courses {
		for _, s := range c.steps {
			on[s.to] = v + 1
		}
	}
	// A longest path visits each customer once, and every sweep takes it a step further.
	for range len(r.nodes) + 2 {
		moved := false
		raise := func(k int, least float64) { begins[k], moved = max(begins[k], least), moved || least > begins[k] }
		for _, c := range courses {
			from, departure, taken := c.carer.n, c.carer.setOut, 0
			for _, s := range c.steps {
				begin := c.carer.begin(from, departure, s, begins[s.to])
				if from, departure, taken = s.to, begin+c.carer.service[s.to], taken+len(s.breaks); s.to < len(r.nodes) {
					raise(s.to, begin)
				}
			}
			if !c.carer.done(departure, taken) {
				return false
			}
		}
		for k, j := range r.before {
			if j < 0 || on[k] == 0 || on[j] == 0 {
				continue
			}
			after, service := r.nodes[k].After, r.nodes[j].Service
			if after.SameVehicle && on[k] != on[j] {
				return false
			}
			raise(k, begins[j]+service+after.MinGap-tolerance)
			raise(j, begins[k]-tolerance-first(after.MaxGap, new(math.Inf(1)))-service)
		}
		if !moved {
			return true
		}
	}
	return false
}

// timeable reports whether each of some routes has a course such that all go together with the chosen ones.
func (r *round) timeable(orders []order, chosen []course) bool {
	if len(orders) == 0 {
		return true
	}
	if orders[0].set&r.linked == 0 {
		return r.timeable(orders[1:], chosen)
	}
	return slices.ContainsFunc(orders[0].courses, func(c course) bool {
		more := append(slices.Clip(chosen), c)
		return r.together(more) && r.timeable(orders[1:], more)
	})
}
