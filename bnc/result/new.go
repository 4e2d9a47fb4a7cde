package result

import (
	"cmp"
	"math"
	"runtime"
	"slices"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/version"
)

// New returns the file for what bnc.Solve found, or reported as progress, on an instance with these settings.
func New(in *instance.Instance, r *bnc.Result, settings bnc.Settings) *File {
	f := &File{
		Instance:   in.Name,
		Status:     r.Status,
		StopReason: r.StopReason,
		Routes:     []Route{},
		Unvisited:  unvisited(in, r),
		Stats:      newStats(r.Stats),
		Solver:     newSolver(settings),
	}
	if r.Status != bnc.Infeasible {
		f.Bound = finite(r.Bound)
	}
	if r.Status.HasPlan() {
		f.Profit, f.Gap = finite(r.Profit), finite(r.Gap())
		f.setRoutes(in, in.Timetable(byVehicle(r)))
	}
	if why := r.Infeasibility; why != nil {
		f.Infeasibility = &Infeasibility{Reason: why.Reason, Customers: make([]instance.ID, len(why.Customers))}
		for k, i := range why.Customers {
			f.Infeasibility.Customers[k] = in.ID(i)
		}
	}
	return f
}

// byVehicle returns the plan with each route at the index of its vehicle.
func byVehicle(r *bnc.Result) instance.Plan {
	if len(r.Vehicles) == 0 {
		return r.Plan
	}
	plan := make(instance.Plan, slices.Max(r.Vehicles)+1)
	for k, vehicle := range r.Vehicles {
		plan[vehicle] = r.Plan[k]
	}
	return plan
}

// setRoutes fills in the driven routes of a timetable, and their travel.
func (f *File) setRoutes(in *instance.Instance, t instance.Timetable) {
	f.Routes = []Route{}
	travel := 0.0
	for vehicle, schedule := range t {
		if len(schedule.Stops) > 0 {
			f.Routes, travel = append(f.Routes, newRoute(in, vehicle, schedule)), travel+schedule.Travel
		}
	}
	f.Travel = finite(travel)
}

func newRoute(in *instance.Instance, vehicle int, schedule instance.Schedule) Route {
	route := Route{
		Vehicle: in.VehicleID(vehicle), Profit: schedule.Profit, Duration: schedule.Duration, Travel: schedule.Travel,
		LeaveBy: finite(schedule.LeaveBy),
	}
	if schedule.Loads != nil || !math.IsInf(in.Shift(vehicle).Capacity, 1) {
		route.Load = &Load{Amount: schedule.Load, Kinds: schedule.Loads}
	}
	for _, taken := range schedule.Breaks {
		route.Breaks = append(route.Breaks, Break{taken.Begin, taken.End})
	}
	if vehicle < len(in.Fleet) {
		route.Colour, route.Metadata = vehicle+1, in.Fleet[vehicle].Metadata
	}
	shift := in.Shift(vehicle)
	for _, stop := range schedule.Stops {
		node := &in.Nodes[stop.Node]
		call := Stop{ID: in.ID(stop.Node), Arrival: stop.Arrival, Wait: stop.Wait, Departure: stop.Departure, Metadata: node.Metadata}
		if stop.Wait > 0 {
			call.WaitsFor = waitCauses[stop.WaitsFor]
		}
		if stop.Node != shift.Start && stop.Node != shift.End {
			call.Profit = node.Profit
		}
		route.Stops = append(route.Stops, call)
	}
	return route
}

var waitCauses = map[instance.WaitCause]string{
	instance.ForWindow: "window", instance.ForCrew: "crew", instance.ForGap: "gap", instance.ForNextCall: "next_call",
}

func unvisited(in *instance.Instance, r *bnc.Result) []Unvisited {
	visited := make([]bool, len(in.Nodes))
	for _, route := range r.Plan {
		for _, i := range route {
			visited[i] = true
		}
	}
	details := map[int]string{}
	for k, obstacle := range in.Obstacles(r.Unreachable) {
		details[r.Unreachable[k]] = obstacle.Message
	}
	left := []Unvisited{}
	for i := range in.Nodes {
		switch detail, unreachable := details[i]; {
		case visited[i] || !in.IsCustomer(i):
		case unreachable:
			left = append(left, Unvisited{in.ID(i), Unreachable, detail})
		default:
			left = append(left, Unvisited{in.ID(i), NotSelected, ""})
		}
	}
	return left
}

func newStats(s bnc.Stats) Stats {
	counts := make(map[string]int64)
	for _, family := range cuts.All.Split() {
		counts[family.String()] = s.Cuts[family]
	}
	return Stats{s.Elapsed.Seconds(), s.Nodes, s.SimplexIterations, s.Work, s.Span, finite(s.RootBound), counts}
}

func newSolver(s bnc.Settings) *Solver {
	method, _ := bnc.ParseMethod(string(s.Method)) // Solve has refused any but the empty one.
	return &Solver{version.String(), s.Seed, cmp.Or(s.Threads, runtime.GOMAXPROCS(0)), cmp.Or(method, bnc.Auto)}
}

// finite returns nil for what JSON cannot hold.
func finite(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}
