// Input that is legal, but almost surely not what was meant. Each warning names the likely remedy, and each test is
// narrow enough that a sound day earns none.

package instance

import (
	"maps"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/geo"
	"github.com/topstmin/topstmin/internal/scan"
)

// reviewer looks at a valid instance.
type reviewer struct {
	*settler
	stops  []int // the customers
	shifts []Shift
	// longest is the length of the longest shift.
	longest float64
}

func (d *settler) warnOfMistakes() {
	r := reviewer{settler: d, shifts: d.shifts()}
	for i, isCustomer := range d.customers() {
		if isCustomer && !d.draft.Sites[i].Added {
			r.stops = append(r.stops, i)
		}
	}
	for _, shift := range r.shifts {
		r.longest = max(r.longest, shift.Until-shift.From)
	}
	for _, review := range []func(){
		r.terminals, r.closedStarts, r.homes, r.idleSettings, r.idleFlags, r.idleBreaks, r.loads, r.groups, r.skills, r.profits, r.windows,
		r.degrees, r.strays, r.units, r.roads, r.freeRoads,
	} {
		review()
	}
}

func (r *reviewer) warn(format string, args ...any) { r.Warnf(scan.Position{}, format, args...) }

func (r *reviewer) warnAt(i int, format string, args ...any) {
	r.Warnf(r.draft.Sites[i].Position, format, args...)
}

// having returns the customers that pass a test.
func (r *reviewer) having(test func(*Node) bool) []int {
	return slices.DeleteFunc(slices.Clone(r.stops), func(i int) bool { return !test(&r.Nodes[i]) })
}

// most reports whether four in five customers pass a test.
func (r *reviewer) most(test func(i int) bool) bool {
	count := 0
	for _, i := range r.stops {
		if test(i) {
			count++
		}
	}
	return count > 0 && 5*count >= 4*len(r.stops)
}

// groups finds two that differ only in letter case.
func (r *reviewer) groups() {
	spellings := map[string]string{}
	for _, i := range r.stops {
		group := r.Nodes[i].Group
		if other, seen := spellings[scan.Fold(group)]; seen && other != group {
			r.warnAt(i, "%s and %s are different groups, and never share a route: spell them alike if they are one", quote(other), quote(group))
			return
		}
		spellings[scan.Fold(group)] = group
	}
}

// skills finds one that no vehicle has, but that is spelt nearly like one that some vehicle has.
func (r *reviewer) skills() {
	const searched = 20 // skills that no vehicle has
	seen := map[string]bool{}
	for v := range r.Fleet {
		for _, skill := range r.Fleet[v].Skills {
			seen[skill] = true
		}
	}
	held := slices.Sorted(maps.Keys(seen))
	for _, i := range r.stops {
		for _, skill := range r.Nodes[i].Skills {
			if seen[skill] || len(seen) == len(held)+searched {
				continue
			}
			seen[skill] = true
			if hint := draft.SuggestID(skill, held); hint != "" {
				r.warnAt(i, "no vehicle has the skill %s%s", quote(skill), hint)
			}
		}
	}
}

func (r *reviewer) profits() {
	if len(r.having(func(n *Node) bool { return n.Profit > Tolerance })) > 0 {
		return
	}
	switch {
	case len(r.having(func(n *Node) bool { return n.Profit > 0 })) > 0:
		r.warn("no profit is above the tolerance of 1e-6, so a plan that leaves stops out may count as optimal: give profits in a smaller unit")
	case r.draft.Typed && len(r.stops) > 0 && len(r.having(func(n *Node) bool { return n.Mandatory })) == 0:
		r.warn("no stop has a profit or is mandatory, so no vehicle will leave: give each stop a profit, such as 1")
	}
}

// degrees finds latitudes and longitudes under the names x and y: points that lie close together, far from the origin,
// with a shift that would cross them many times.
func (r *reviewer) degrees() {
	if r.Coordinates != Planar || r.TravelTimes != nil {
		return
	}
	first := &r.Nodes[0]
	spread, fine := 0.0, false
	for i := range r.Nodes {
		n := &r.Nodes[i]
		spread = max(spread, math.Abs(n.X-first.X), math.Abs(n.Y-first.Y))
		fine = fine || math.Abs(math.Remainder(n.X, 0.1)) > 1e-9 || math.Abs(math.Remainder(n.Y, 0.1)) > 1e-9
	}
	const region = 2 // degrees, about 200 km
	near, far := min(math.Abs(first.X), math.Abs(first.Y)), max(math.Abs(first.X), math.Abs(first.Y))
	if fine && spread > 0 && spread < region && far > max(3, 5*spread) && near <= 90 && far <= 180 && r.longest > 20*spread {
		r.warn("x and y look like degrees, but are read as plain distances: call them lon and lat, and give --speed")
	}
}

// strays finds one place that lies a long way from all the others, as when an address was not found.
func (r *reviewer) strays() {
	if r.Coordinates != Geographic || r.TravelTimes != nil || len(r.Nodes) < 3 {
		return
	}
	const townKm, strayKm = 200, 1000
	lats, lons := make([]float64, len(r.Nodes)), make([]float64, len(r.Nodes))
	for i := range r.Nodes {
		lats[i], lons[i] = r.Nodes[i].Lat, r.Nodes[i].Lon
	}
	centre := geo.FromDegrees(median(lats), median(lons))
	km := make([]float64, len(r.Nodes))
	for i := range r.Nodes {
		km[i] = geo.EarthRadius * geo.Angle(centre, geo.FromDegrees(r.Nodes[i].Lat, r.Nodes[i].Lon))
	}
	if i := slices.IndexFunc(km, func(d float64) bool { return d > strayKm }); i >= 0 && median(km) < townKm && km[i]/r.Speed*60 > r.longest {
		r.warnAt(i, "%s lies %.0f km from the other stops: check its lat and lon, which may be swapped", r.ID(i).Quote(), km[i])
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// roundTrips returns the least travel from a start to each customer and on to an end, by direct roads.
func (r *reviewer) roundTrips() []float64 {
	const sampled = 50 // shifts
	trips := slices.Repeat([]float64{unusable}, len(r.Nodes))
	travel := r.travelFunc()
	for v := 0; v < len(r.shifts); v += 1 + len(r.shifts)/sampled {
		for _, i := range r.stops {
			trips[i] = min(trips[i], travel(r.shifts[v].Start, i)+travel(i, r.shifts[v].End))
		}
	}
	return trips
}

// units finds times in seconds or in hours among minutes. It leaves alone the files that programs write with plain
// distances, where the unit is free and stops may be out of reach on purpose.
func (r *reviewer) units() {
	ownTable := r.draft.TableInMinutes
	if !r.draft.Typed && !r.draft.Options.HasMatrix && (r.Coordinates != Geographic || r.TravelTimes != nil) {
		return
	}
	const hoursOfADay, twoDays = 24, 48 * 60
	const slowerThanWalking, fasterThanTrains = 1.5, 400 // km/h
	trips, speed := r.roundTrips(), r.tableSpeed()
	tooFar := r.most(func(i int) bool { return trips[i] > r.longest && trips[i] != unusable && trips[i]/60 <= r.longest })
	tooLong := r.most(func(i int) bool { return r.Nodes[i].Service > r.longest && r.Nodes[i].Service/60 <= r.longest })
	inMinutes := r.Coordinates == Geographic || r.draft.Options.HasMatrix || r.ClockTimes
	switch {
	case ownTable && speed < slowerThanWalking && r.longest < twoDays:
		r.warn("the travel times would mean %.1f km/h: if they are seconds, add --matrix-unit seconds", speed)
	case ownTable && speed > fasterThanTrains && r.longest > hoursOfADay:
		r.warn("the travel times would mean %.0f km/h: if they are hours, add --matrix-unit hours", speed)
	case r.longest > 0 && r.longest <= hoursOfADay && (tooLong || tooFar && inMinutes):
		r.warn("a shift of %.10g minutes is too short for most stops: if it is in hours, write it as a clock time, such as 8:00", r.longest)
	case ownTable && tooFar && math.IsNaN(speed):
		r.warn("most stops are too far for the shift: if the travel times are seconds, add --matrix-unit seconds")
	case tooLong:
		r.warn("the service at most stops is longer than the shift: if it is in seconds, write minutes, or head its column \"service (seconds)\"")
	}
}

// sampledLegs returns the straight distances, in km, and the table's times of some pairs of places.
func (r *reviewer) sampledLegs() (km, times []float64) {
	if r.Coordinates != Geographic || !r.draft.Options.HasMatrix {
		return nil, nil
	}
	const sampled, nextDoor = 40, 0.2 // places; km
	step := 1 + len(r.Nodes)/sampled
	for i := 0; i < len(r.Nodes); i += step {
		for j := 0; j < len(r.Nodes); j += step {
			if d, t := r.kmBetween(i, j), r.TravelTimes[i][j]; d > nextDoor && t > 0 && t != unusable {
				km, times = append(km, d), append(times, t)
			}
		}
	}
	return km, times
}

// tableSpeed returns the median km/h along straight lines that the table implies, or NaN if there is no telling.
func (r *reviewer) tableSpeed() float64 {
	speeds, times := r.sampledLegs()
	if len(speeds) == 0 {
		return math.NaN()
	}
	for k, t := range times {
		speeds[k] *= 60 / t
	}
	return median(speeds)
}

// freeRoads finds a table that has 0 where a time was not known.
func (r *reviewer) freeRoads() {
	if r.Coordinates != Geographic || !r.draft.Options.HasMatrix {
		return
	}
	const farKm = 3
	for i, times := range r.TravelTimes {
		for j, t := range times {
			if t != 0 {
				continue
			}
			if km := r.kmBetween(i, j); km > farKm {
				r.warn("the time from %s to %s is 0, but they lie %.0f km apart: write null where there is no road", r.ID(i).Quote(), r.ID(j).Quote(), km)
				return
			}
		}
	}
}

func (r *reviewer) kmBetween(i, j int) float64 {
	a, b := &r.Nodes[i], &r.Nodes[j]
	if a.Lat == b.Lat && a.Lon == b.Lon {
		return 0
	}
	return geo.EarthRadius * geo.Angle(geo.FromDegrees(a.Lat, a.Lon), geo.FromDegrees(b.Lat, b.Lon))
}

// roads finds a table that cuts a stop off, or that is in another order than the stops.
func (r *reviewer) roads() {
	if !r.draft.Options.HasMatrix {
		return
	}
	for _, i := range r.stops {
		enters, leaves := false, false
		for j := 0; j < len(r.Nodes) && !enters && !leaves; j++ {
			enters = enters || j != i && r.TravelTimes[j][i] != unusable
			leaves = leaves || j != i && r.TravelTimes[i][j] != unusable
		}
		if !enters && !leaves {
			r.warnAt(i, "the travel times have no road to or from %s: check its position or address, and ask for them again", r.ID(i).Quote())
			break
		}
	}
	// On roads, the longer of two straight lines nearly always takes longer. In a shuffled table it does half the time.
	const enough = 50 // pairs, which is eight stops
	km, times := r.sampledLegs()
	agree, compared := 0, 0
	for a := range km {
		for b := range km {
			if km[a] > 2*km[b] && times[a] != times[b] {
				if compared++; times[a] > times[b] {
					agree++
				}
			}
		}
	}
	if len(km) >= enough && compared >= enough && 3*agree < 2*compared {
		r.warn("the travel times do not follow the positions of the stops: check that their rows and columns are in the order of the stops, or label them")
	}
}
