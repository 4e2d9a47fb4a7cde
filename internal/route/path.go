package route

// Loads holds an amount for each kind of [Model.Demand].
type Loads [MaxKinds]float64

// A Head is the beginning of a route, from the start up to and including Node. Its times are the least there.
type Head struct {
	Node  int
	Times Times
	Loads Loads
}

// A Tail is the end of a route, from Node on. Its times are the greatest there.
type Tail struct {
	Node  int
	Times Times
	Loads Loads
}

// Head returns the head that is only the start.
func (t *Type) Head() Head { return Head{Times: Setout()} }

// Tail returns the tail that is only the end.
func (t *Type) Tail() Tail { return Tail{Node: t.End, Times: t.EndBy} }

// Extend adds node j, which may be the end, to a head. If that breaks a rule it returns false, and the head is
// of no further use.
func (t *Type) Extend(h *Head, j int) bool {
	i := h.Node
	h.Node = j
	return t.Forward(&h.Times, i, j, t.Leg(i, j)) && t.Carry(&h.Loads, j)
}

// Prepend puts customer i before a tail. If that breaks a rule it returns false, and the tail is of no
// further use.
func (t *Type) Prepend(i int, tail *Tail) bool {
	j := tail.Node
	tail.Node = i
	return t.Backward(&tail.Times, i, j, t.Leg(i, j)) && t.Carry(&tail.Loads, i)
}

// Join reports whether a head and a tail, with a customer in at least one of them, make a route within the limits.
func (t *Type) Join(h *Head, tail *Tail) bool {
	for kind, capacity := range t.Capacity {
		if h.Loads[kind]+tail.Loads[kind] > capacity {
			return false
		}
	}
	return t.Meets(&h.Times, &tail.Times, h.Node, tail.Node, t.Leg(h.Node, tail.Node))
}

// Carry adds the demands of node i to some loads, and reports whether they are still within the capacity.
func (t *Type) Carry(loads *Loads, i int) bool {
	room := true
	for kind, capacity := range t.Capacity {
		loads[kind] += t.Demand[kind][i]
		room = room && loads[kind] <= capacity
	}
	return room
}

// Fits reports whether a route of distinct customers is feasible for a vehicle of this type, as the check of a plan
// would find if there were no other route. It takes no notice of links, except that it may refuse a route which they
// keep out of every feasible plan. An empty route fits.
func (t *Type) Fits(customers []int) bool {
	if len(customers) == 0 {
		return true
	}
	within, sure := t.withinTimes(customers)
	if !within {
		return false
	}
	for kind, capacity := range t.Capacity {
		load := 0.0
		for _, i := range customers {
			load += t.Demand[kind][i]
		}
		if load > capacity {
			return false
		}
		sure = sure && load+float64(clearance*t.Rounding*load) <= capacity
	}
	return !t.Judge.HoldsConflict(customers) && (sure || t.Judge.KeepsLimits(t.Vehicles[0], customers))
}

// clearance is how many allowances for rounding a simple route must stay below each limit to be feasible for certain.
const clearance = 3

// withinTimes reports whether a route keeps the limits on its times, and whether it is sure to keep the user's too.
func (t *Type) withinTimes(customers []int) (within, sure bool) {
	times, time, last, simple := Setout(), 0.0, 0, t.Simple()
	sure = simple
	for k := 0; k <= len(customers); k++ {
		j := t.End
		if k < len(customers) {
			j = customers[k]
		}
		if simple {
			time = t.Wait(j, time+t.Leg(last, j))
			within, sure = time <= t.Latest[j], sure && time+float64(clearance*t.Rounding*(t.OffClock+time)) <= t.Latest[j]
		} else {
			within = t.Forward(&times, last, j, t.Leg(last, j))
		}
		if last = j; !within {
			break
		}
	}
	return within, sure
}
