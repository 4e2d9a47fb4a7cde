package route

import "slices"

// The names that instance.Network.Rules gives to the rules that only this model states.
const (
	SeveralWindows = "several windows"
	SeveralKinds   = "several kinds of load"
	MaxStops       = "max_stops"
	Breaks         = "breaks"
	Speeds         = "vehicles of different speeds"
	Crews          = "crews"
	Gaps           = "visits after others"
)

// BeyondTypes returns those of a network's rules that an instance.VehicleType does not state. It knows the ones that a
// type does state, so that a new rule is refused until it is taken.
func BeyondTypes(rules []string) []string {
	stated := []string{"time windows", "capacity", "skills", "named vehicles", "a fleet of unlike vehicles"}
	return slices.DeleteFunc(slices.Clone(rules), func(rule string) bool { return slices.Contains(stated, rule) })
}
