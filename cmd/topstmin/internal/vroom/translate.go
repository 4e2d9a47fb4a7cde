package vroom

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/topstmin/topstmin/instance"
)

// anywhere is the row of an open end, which is no time from any other.
const anywhere = -1

func (at place) row() int {
	if at.index == nil {
		return anywhere
	}
	return int(*at.index)
}

// homes returns the different places where vehicles start or end. A route with no start has one, anywhere.
func (p *Problem) homes() []place {
	var homes []place
	seen := map[int]bool{}
	for _, v := range p.vehicles {
		for k, at := range []place{v.start, v.end} {
			if openEnd := k == 1 && at.open(); !openEnd && !seen[at.row()] {
				seen[at.row()], homes = true, append(homes, at)
			}
		}
	}
	return homes
}

// translate states a checked problem as an instance.
func (p *Problem) translate() *instance.Instance {
	in := new(instance.Instance)
	var places []place
	for k := range p.jobs {
		in.Nodes, places = append(in.Nodes, p.jobs[k].node(len(p.jobs))), append(places, p.jobs[k].place)
	}
	homeAt := map[int]int{}
	for _, home := range p.homes() {
		name := "anywhere"
		if !home.open() {
			name = fmt.Sprintf("index %d", home.row())
		}
		homeAt[home.row()] = len(in.Nodes)
		in.Nodes, places = append(in.Nodes, instance.Node{ID: instance.TextID(name)}), append(places, home)
	}
	for _, from := range places {
		row := make([]float64, len(places))
		for j, to := range places {
			row[j] = float64(p.durations.between(from, to))
		}
		row[len(in.TravelTimes)] = 0
		in.TravelTimes = append(in.TravelTimes, row)
	}
	locate(in, places)

	count := map[uint64]int{}
	for k := range p.vehicles {
		v := &p.vehicles[k]
		member := v.member(homeAt)
		if count[v.id]++; count[v.id] > 1 {
			member.ID = instance.TextID(fmt.Sprintf("%d (%d)", v.id, count[v.id]))
		}
		in.Fleet = append(in.Fleet, member)
	}
	in.Start, in.End = *in.Fleet[0].Start, *in.Fleet[0].End
	if slices.ContainsFunc(in.Fleet, func(v instance.Vehicle) bool { return v.ShiftEnd == nil }) {
		in.ShiftEnd = new(p.horizon(in))
	}
	return in
}

func (m matrix) between(from, to place) int64 {
	if m == nil || from.index == nil || to.index == nil {
		return 0
	}
	return int64(m[*from.index][*to.index])
}

// locate gives the nodes their coordinates, for maps, if all have some that lie on the globe.
func locate(in *instance.Instance, places []place) {
	in.Coordinates = instance.NoCoordinates
	for _, at := range places {
		if at.coordinates == nil || math.Abs(at.coordinates[0]) > 180 || math.Abs(at.coordinates[1]) > 90 {
			return
		}
	}
	in.Coordinates = instance.Geographic
	for i, at := range places {
		in.Nodes[i].Lon, in.Nodes[i].Lat = at.coordinates[0], at.coordinates[1]
	}
}

// horizon returns a time by which any route is over. It stands for the end of a shift that has none, because the
// search takes its scale of time from the shifts.
func (p *Problem) horizon(in *instance.Instance) float64 {
	var lastOpening, work, rest, pace int64
	for _, j := range p.jobs {
		lastOpening, work = max(lastOpening, j.windows[len(j.windows)-1].from), work+j.service
	}
	for _, v := range p.vehicles {
		breaks := int64(0)
		for _, b := range v.breaks {
			lastOpening, breaks = max(lastOpening, b.from), breaks+b.service
		}
		lastOpening, rest, pace = max(lastOpening, v.shift.from), max(rest, breaks), max(pace, v.pace)
	}
	// A route leaves each job at most once, and one start.
	travel, first := 0.0, 0.0
	for i, row := range in.TravelTimes {
		if i < len(p.jobs) {
			travel += slices.Max(row)
		} else {
			first = max(first, slices.Max(row))
		}
	}
	return min(float64(lastOpening+work+rest)+math.Ceil((first+travel)*float64(pace)/hundredths), never)
}

func (j *job) node(jobs int) instance.Node {
	node := instance.Node{
		ID: idOf(j.id), Profit: float64(j.priority*int64(jobs+1) + 1), Service: float64(j.service),
		Skills: words(j.skills), Metadata: j.metadata(),
	}
	if only := j.windows[0]; len(j.windows) == 1 {
		node.Earliest, node.Latest = float64(only.from), unlessNever(only.until)
	} else {
		for _, w := range j.windows {
			node.Windows = append(node.Windows, instance.Window{Earliest: float64(w.from), Latest: float64(w.until)})
		}
	}
	// With deliveries alone the load is greatest at the start, and with pickups alone at the end. Either way it is their sum.
	switch demand := sum(j.delivery, j.pickup); len(demand) {
	case 0:
	case 1:
		node.Demand = float64(demand[0])
	default:
		node.Demands = byKind(demand)
	}
	return node
}

// member returns the vehicle as one of a fleet, given the node of each home's row.
func (v *vehicle) member(homeAt map[int]int) instance.Vehicle {
	member := instance.Vehicle{
		ID: idOf(v.id), Start: new(homeAt[v.start.row()]), End: new(instance.OpenEnd), ShiftEnd: unlessNever(v.shift.until),
		Skills: words(v.skills), Metadata: v.metadata(),
	}
	if !v.end.open() {
		member.End = new(homeAt[v.end.row()])
	}
	switch len(v.capacity) {
	case 0:
	case 1:
		member.Capacity = new(float64(v.capacity[0]))
	default:
		member.Capacities = byKind(v.capacity)
	}
	if v.maxTasks != nil {
		member.MaxStops = new(int(min(*v.maxTasks, instance.MaxNodes)))
	}
	if v.pace != hundredths {
		member.SpeedFactor = hundredths / float64(v.pace)
	}
	from := float64(v.shift.from)
	if from > 0 {
		member.ShiftStart = &from
	}
	// VROOM's vehicles take every break, and ours only those that close while the route lasts. In their fitted windows
	// the others can follow the route, so the two rules agree. One that closes just as the shift starts is owed only if it
	// stays open a little longer, which is too short for any other time of VROOM's to fall in.
	const moment = 0.5 / hundredths
	for b, fitted := range v.fittedBreaks() {
		member.Breaks = append(member.Breaks, instance.Break{
			Duration: float64(v.breaks[b].service), Earliest: float64(fitted.from), Latest: max(float64(fitted.until), from+moment),
		})
	}
	return member
}

func (e *entry) metadata() json.RawMessage {
	if e.description == "" {
		return nil
	}
	data, _ := json.Marshal(map[string]string{"description": e.description}) // Any string has a JSON form.
	return data
}

// idOf keeps an id a number, also beyond the range of an int64.
func idOf(n uint64) (id instance.ID) {
	_ = id.UnmarshalJSON(strconv.AppendUint(nil, n, 10)) // Digits are always an id.
	return id
}

func unlessNever(t int64) *float64 {
	if t == never {
		return nil
	}
	return new(float64(t))
}

func words(skills []int64) []string {
	var all []string
	for _, skill := range slices.Compact(slices.Sorted(slices.Values(skills))) {
		all = append(all, strconv.FormatInt(skill, 10))
	}
	return all
}

// byKind names each kind of load by its position, from 0.
func byKind(amounts []int64) map[string]float64 {
	kinds := make(map[string]float64, len(amounts))
	for k, amount := range amounts {
		kinds[strconv.Itoa(k)] = float64(amount)
	}
	return kinds
}

// sum adds two loads of the same kinds.
func sum(a, b []int64) []int64 {
	total := slices.Clone(a)
	for k := range total {
		total[k] += b[k]
	}
	return total
}
