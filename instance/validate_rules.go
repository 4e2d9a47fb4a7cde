package instance

import (
	"cmp"
	"maps"
	"slices"
)

func isMoment(t float64) bool { return t >= 0 && t <= maxMagnitude }

func notAMoment(key string, t float64) *InputError {
	return faultf(key, "found %v, expected a time from 0 to %v", t, maxMagnitude)
}

func (in *Instance) checkWindows(node *Node) *InputError {
	switch {
	case len(node.Windows) > maxWindows:
		return faultf("windows", "found %d windows, expected at most %d", len(node.Windows), maxWindows)
	case len(node.Windows) > 0 && (node.Earliest != 0 || node.Latest != nil):
		return faultf("windows", "found windows beside earliest or latest, expected only one of the two ways to say it")
	}
	for k, w := range node.Windows {
		switch key := indexKey("windows", k); {
		case !isMoment(w.Earliest):
			return notAMoment(key, w.Earliest)
		case !(w.Latest >= 0):
			return notATime(key, w.Latest)
		case w.Latest < w.Earliest:
			return in.endsBeforeItBegins(key, "window", w.Earliest, w.Latest)
		}
	}
	return nil
}

func (in *Instance) checkBreaks(breaks []Break) *InputError {
	if len(breaks) > maxBreaks {
		return faultf("breaks", "found %d breaks, expected at most %d", len(breaks), maxBreaks)
	}
	for k, b := range breaks {
		switch key := indexKey("breaks", k); {
		case !isMoment(b.Duration):
			return notAMoment(key+".duration", b.Duration)
		case !isMoment(b.Earliest):
			return notAMoment(key+".earliest", b.Earliest)
		case !isMoment(b.Latest):
			return notAMoment(key+".latest", b.Latest)
		case b.Latest < b.Earliest:
			return in.endsBeforeItBegins(key+".latest", "window of the break", b.Earliest, b.Latest)
		case k > 0 && (b.Earliest < breaks[k-1].Earliest || b.Latest < breaks[k-1].Latest):
			return faultf(key, "the breaks are out of order: found %s after %s, expected them in the order of time",
				in.breakText(b), in.breakText(breaks[k-1]))
		}
	}
	return nil
}

// breakText describes a break for a message.
func (in *Instance) breakText(b Break) string {
	return "the break that begins between " + in.timeText(b.Earliest) + " and " + in.timeText(b.Latest)
}

// checkAmounts checks a demand or a capacity by kind.
func checkAmounts(key string, amounts map[string]float64) *InputError {
	if len(amounts) == 0 {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(amounts)) {
		if amount := amounts[name]; name == "" {
			return faultf(key, "found a kind of load with no name, expected a word such as kg")
		} else if !isTime(amount) || key == "demand" && amount > maxMagnitude {
			return faultf(key+"."+name, "found %v, expected a number from 0 to %v", amount, maxMagnitude)
		}
	}
	return nil
}

// checkKinds checks that loads are all plain or all by kind, and that the kinds are few.
func (in *Instance) checkKinds() *InputError {
	var plainAt, namedAt string
	var names []string
	var fault *InputError
	see := func(key func() string, plain bool, amounts map[string]float64) {
		if fault != nil || (!plain || plainAt != "") && len(amounts) == 0 {
			return
		}
		if plain {
			plainAt = cmp.Or(plainAt, key())
		}
		for _, name := range slices.Sorted(maps.Keys(amounts)) {
			if !slices.Contains(names, name) && len(names) <= maxKinds {
				names, namedAt = append(names, name), cmp.Or(namedAt, key())
			}
		}
		if plainAt != "" && namedAt != "" {
			fault = faultf(key(), "found a plain number in %s and kinds of load in %s, expected kinds everywhere or nowhere", plainAt, namedAt)
		} else if len(names) > maxKinds {
			fault = faultf(key(), "found the kind of load %s after %d others, expected at most %d kinds", quote(names[maxKinds]), maxKinds, maxKinds)
		}
	}
	see(func() string { return "capacity" }, in.Capacity != nil, in.Capacities)
	for v := range in.Fleet {
		see(func() string { return indexKey("fleet", v) + ".capacity" }, in.Fleet[v].Capacity != nil, in.Fleet[v].Capacities)
	}
	for i := range in.Nodes {
		see(func() string { return nodeKey(i) + ".demand" }, in.Nodes[i].Demand != 0, in.Nodes[i].Demands)
	}
	return fault
}

// checkLinks checks what only a customer may have, and what ties customers together.
func (in *Instance) checkLinks() *InputError {
	customers, visits := in.customers(), len(in.Nodes)
	for i := range in.Nodes {
		node := &in.Nodes[i]
		var fault *InputError
		switch visits += node.crew() - 1; {
		case !customers[i] && len(node.Windows) > 0:
			fault = faultf("windows", "found windows at %s, which is the start or the end of a route, expected earliest and latest", in.ID(i).Quote())
		case !customers[i] && node.Crew > 1:
			fault = in.notACustomer("crew", i)
		case !customers[i] && node.After != nil:
			fault = in.notACustomer("after", i)
		case visits > MaxNodes:
			fault = faultf("crew", "found more than the limit of %d nodes, where a customer counts once for each vehicle of its crew", MaxNodes)
		case node.After != nil:
			fault = in.checkAfter(i, customers)
		}
		if fault != nil {
			fault.Key = nodeKey(i) + "." + fault.Key
			return fault
		}
	}
	return in.checkCycles()
}

func (in *Instance) notACustomer(key string, i int) *InputError {
	return faultf(key, "found %s, which is the start or the end of a route, expected a customer", in.ID(i).Quote())
}

func (in *Instance) checkAfter(i int, customers []bool) *InputError {
	after := in.Nodes[i].After
	switch most := valueOr(after.MaxGap, maxMagnitude); {
	case after.Node < 0 || after.Node >= len(in.Nodes):
		return faultf("after", "found the index %d, expected one from 0 to %d", after.Node, len(in.Nodes)-1)
	case !customers[after.Node]:
		return in.notACustomer("after", after.Node)
	case !isMoment(after.MinGap):
		return notAMoment("after.min_gap", after.MinGap)
	case !isTime(most):
		return notATime("after.max_gap", most)
	case most < after.MinGap:
		return faultf("after.max_gap", "found %v, which is below the min_gap, expected %v or more", most, after.MinGap)
	}
	for _, j := range []int{i, after.Node} {
		if after.SameVehicle && in.Nodes[j].Crew > 1 {
			return faultf("after.same_vehicle", "found same_vehicle with %s, which has a crew of %d, expected it only between visits by one vehicle",
				in.ID(j).Quote(), in.Nodes[j].Crew)
		}
	}
	return nil
}

// checkCycles finds a customer that comes after itself.
func (in *Instance) checkCycles() *InputError {
	const mostNamed = 6
	walk := make([]int, len(in.Nodes)) // one more than the node from which each was first reached
	for first := range in.Nodes {
		i := first
		for walk[i] == 0 && in.Nodes[i].After != nil {
			walk[i], i = first+1, in.Nodes[i].After.Node
		}
		if walk[i] != first+1 {
			continue
		}
		cycle := in.ID(i).Quote()
		for j, named := in.Nodes[i].After.Node, 1; j != i && named <= mostNamed; j, named = in.Nodes[j].After.Node, named+1 {
			if named == mostNamed {
				cycle += " after others"
			} else {
				cycle += " after " + in.ID(j).Quote()
			}
		}
		return faultf(nodeKey(i)+".after", "found a cycle, %s after %s, expected visits that can be put in order", cycle, in.ID(i).Quote())
	}
	return nil
}
