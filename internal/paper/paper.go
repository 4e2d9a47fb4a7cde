// Package paper tells the problem of Guastalla, Aringhieri and Hosteins from its extensions.
package paper

import "github.com/topstmin/topstmin/instance"

// Beyond names a rule that the instance states and the paper's problem lacks, whether it binds or not. It returns "" if
// there is none.
func Beyond(in *instance.Instance) string {
	if len(in.Fleet) > 0 {
		return "a fleet"
	}
	for i := range in.Nodes {
		switch node := &in.Nodes[i]; {
		case node.Earliest != 0 || node.Latest != nil || len(node.Windows) > 0:
			return "time windows"
		case node.Crew > 1:
			return "crews"
		case node.After != nil:
			return "visits after others"
		}
	}
	switch {
	case in.Capacity != nil || len(in.Capacities) > 0:
		return "a capacity"
	case in.ShiftStart != nil || in.ShiftEnd != nil:
		return "a shift's start or end"
	case in.MaxStops != nil:
		return "max_stops"
	case len(in.Breaks) > 0:
		return "breaks"
	}
	return ""
}
