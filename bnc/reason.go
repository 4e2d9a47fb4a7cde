package bnc

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance"
)

// outOfReach says why mandatory customers fit no vehicle. It names the rules alone: the figures are in their obstacles.
func outOfReach(in *instance.Instance, customers []int) string {
	var causes []string
	for k, obstacle := range in.Obstacles(customers) {
		node := &in.Nodes[customers[k]]
		cause := "no route over the allowed roads can serve it within the maximum duration"
		switch {
		case obstacle.Rule == instance.MissingSkill:
			cause = "no vehicle that may visit it has the skills that it needs"
		case obstacle.Rule == instance.OverCapacity:
			cause = "no vehicle that may visit it has the capacity for its demand"
		case obstacle.Rule == instance.TooManyStops:
			cause = "no vehicle that may visit it may make any stop"
		case obstacle.Rule == instance.BreakMissed:
			cause = "a break fits nowhere on a route that serves it"
		case obstacle.Rule == instance.CrewIncomplete:
			cause = "fewer vehicles can serve it than its crew needs"
		case obstacle.Rule == instance.CrewApart:
			cause = "its crew cannot meet there"
		case obstacle.Rule == instance.TooLate || node.Earliest > 0 || node.Latest != nil || len(node.Windows) > 0:
			cause = "no route can serve it within the time windows and the shift"
		}
		if !slices.Contains(causes, cause) {
			causes = append(causes, cause)
		}
	}
	subject := "This mandatory customer is"
	if len(customers) > 1 {
		subject = "Each of these mandatory customers is"
	}
	return subject + " out of reach: " + strings.Join(causes, ", or ") + "."
}

// A rule is one kind of restriction, which a trial can lift.
type rule struct {
	name string
	// lift removes it from an instance with its own Nodes and Fleet, and reports whether it was there.
	lift func(in *instance.Instance) bool
}

var (
	shiftRule = rule{"the length of the shifts", func(in *instance.Instance) bool {
		in.ShiftEnd, in.MaxDuration = nil, 1e300
		for v := range in.Fleet {
			in.Fleet[v].ShiftEnd, in.Fleet[v].MaxDuration = nil, nil
		}
		return true
	}}
	// The order is that in which rules are lifted. Where either of two is enough to blame, the later one is named.
	rules = []rule{
		{"the forbidden arcs", func(in *instance.Instance) bool { return remove(&in.ForbiddenArcs, len(in.ForbiddenArcs) > 0) }},
		{"the conflicts", func(in *instance.Instance) bool {
			had := remove(&in.Conflicts, len(in.Conflicts) > 0)
			return fromNodes(in, func(n *instance.Node) bool { return remove(&n.Group, n.Group != "") }) || had
		}},
		shiftRule,
		{"the skills", func(in *instance.Instance) bool {
			return len(in.Fleet) > 0 && fromNodes(in, func(n *instance.Node) bool { return remove(&n.Skills, len(n.Skills) > 0) })
		}},
		{"the named vehicles", func(in *instance.Instance) bool {
			return len(in.Fleet) > 0 && fromNodes(in, func(n *instance.Node) bool {
				listed := remove(&n.Vehicles, len(n.Vehicles) > 0)
				return remove(&n.Vehicle, n.Vehicle != instance.ID{}) || listed
			})
		}},
		{"the speeds of the slower vehicles", func(in *instance.Instance) bool {
			fastest := 0.0
			for _, v := range in.Fleet {
				fastest = max(fastest, cmp.Or(v.SpeedFactor, 1))
			}
			return fromFleet(in, func(v *instance.Vehicle) bool {
				slower := cmp.Or(v.SpeedFactor, 1) < fastest
				v.SpeedFactor = fastest
				return slower
			})
		}},
		{"the capacity", func(in *instance.Instance) bool {
			limited := in.Capacity != nil || len(in.Capacities) > 0 ||
				slices.ContainsFunc(in.Fleet, func(v instance.Vehicle) bool { return v.Capacity != nil || len(v.Capacities) > 0 })
			return limited && fromNodes(in, func(n *instance.Node) bool {
				kinds := remove(&n.Demands, len(n.Demands) > 0)
				return remove(&n.Demand, n.Demand > 0) || kinds
			})
		}},
		{"the limit on stops", func(in *instance.Instance) bool {
			had := remove(&in.MaxStops, in.MaxStops != nil)
			return fromFleet(in, func(v *instance.Vehicle) bool { return remove(&v.MaxStops, v.MaxStops != nil) }) || had
		}},
		{"the time windows", func(in *instance.Instance) bool {
			// The opening of a start may be when a shift begins, and to move that would move its end too.
			for v := range in.Fleet {
				in.Fleet[v].ShiftStart = new(in.Shift(v).From)
			}
			if len(in.Fleet) == 0 {
				in.ShiftStart = new(in.Shift(0).From)
			}
			return fromNodes(in, func(n *instance.Node) bool {
				closes := remove(&n.Latest, n.Latest != nil)
				several := remove(&n.Windows, len(n.Windows) > 0)
				return remove(&n.Earliest, n.Earliest > 0) || closes || several
			})
		}},
		{"a break that fits nowhere", func(in *instance.Instance) bool {
			had := remove(&in.Breaks, len(in.Breaks) > 0)
			return fromFleet(in, func(v *instance.Vehicle) bool { return remove(&v.Breaks, len(v.Breaks) > 0) }) || had
		}},
		{"a crew that cannot meet", func(in *instance.Instance) bool {
			return fromNodes(in, func(n *instance.Node) bool { return remove(&n.Crew, n.Crew > 1) })
		}},
		{"visits that must share a vehicle", func(in *instance.Instance) bool {
			return fromNodes(in, func(n *instance.Node) bool {
				if n.After == nil {
					return false
				}
				n.After = new(*n.After)
				return remove(&n.After.SameVehicle, n.After.SameVehicle)
			})
		}},
		{"a gap between visits that cannot be kept", func(in *instance.Instance) bool {
			// Visits that must share a vehicle keep their order, which cannot be lifted apart from that.
			return fromNodes(in, func(n *instance.Node) bool {
				if n.After == nil || !n.After.SameVehicle {
					return remove(&n.After, n.After != nil)
				}
				had := n.After.MinGap > 0 || n.After.MaxGap != nil
				n.After = &instance.After{Node: n.After.Node, SameVehicle: true}
				return had
			})
		}},
	}
)

// remove sets a value to zero, and passes on whether it was there.
func remove[T any](value *T, there bool) bool {
	*value = *new(T)
	return there
}

func fromNodes(in *instance.Instance, remove func(*instance.Node) bool) (some bool) {
	for i := range in.Nodes {
		some = remove(&in.Nodes[i]) || some
	}
	return some
}

func fromFleet(in *instance.Instance, remove func(*instance.Vehicle) bool) (some bool) {
	for v := range in.Fleet {
		some = remove(&in.Fleet[v]) || some
	}
	return some
}

// without returns a copy of an instance without the rule, and whether that differs.
func (r rule) without(in *instance.Instance) (*instance.Instance, bool) {
	variant := *in
	variant.Nodes, variant.Fleet = slices.Clone(in.Nodes), slices.Clone(in.Fleet)
	return &variant, r.lift(&variant)
}

// hasOnlyShifts reports whether the vehicles are held back by no more than time, roads and conflicts.
func hasOnlyShifts(in *instance.Instance) bool {
	afterShifts := 1 + slices.IndexFunc(rules, func(r rule) bool { return r.name == shiftRule.name })
	return !slices.ContainsFunc(rules[afterShifts:], func(r rule) bool {
		_, there := r.without(in)
		return there
	})
}

// reason says why the customers cannot all be served. It lifts one rule after another, and names those without
// which it could not prove that there is no plan. They alone leave none.
func (t *trial) reason(ctx context.Context, customers []int) string {
	subject := fmt.Sprintf("all of these %d mandatory customers", len(customers))
	switch len(customers) {
	case 1:
		subject = "this mandatory customer"
	case 2:
		subject = "both of these mandatory customers"
	}
	infeasible := func(in *instance.Instance) bool {
		t.left = max(t.left, minTrialWork)
		return t.infeasible(ctx, in, customers)
	}
	if hasOnlyShifts(t.in) {
		if endless, _ := shiftRule.without(t.in); infeasible(endless) {
			return fmt.Sprintf("The forbidden arcs and conflicts leave no way for %s to serve %s, however long the routes may be.",
				fleet(t.in), subject)
		}
		return fmt.Sprintf("There is not enough time for %s to serve %s within the maximum duration.", fleet(t.in), subject)
	}
	t.coreFirst = true
	in := t.in
	var blamed []string
	for _, r := range rules {
		if variant, there := r.without(in); there && infeasible(variant) {
			in = variant
		} else if there {
			blamed = append(blamed, r.name)
		}
	}
	causes := "the roads that have no travel time"
	if last := len(blamed) - 1; last == 0 {
		causes = blamed[0]
	} else if last > 0 {
		causes = strings.Join(blamed[:last], ", ") + " and " + blamed[last]
	}
	return fmt.Sprintf("There is no way to serve %s with %s, because of %s.", subject, fleet(t.in), causes)
}

func fleet(in *instance.Instance) string {
	if in.FleetSize() == 1 {
		return "1 vehicle"
	}
	return fmt.Sprintf("%d vehicles", in.FleetSize())
}
