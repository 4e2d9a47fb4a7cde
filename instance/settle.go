package instance

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

// settler makes an instance of a draft: it applies the options, and places what is wrong in the file.
type settler struct {
	Instance
	draft.Warner
	draft   *draft.Draft
	options ReadOptions
}

func nodeOf(n *draft.Node) Node {
	node := Node{
		ID: idOf(n.ID), X: n.X, Y: n.Y, Lat: n.Lat, Lon: n.Lon, Profit: n.Profit, Service: n.Service,
		Mandatory: n.Mandatory, Group: n.Group, Earliest: n.Earliest, Latest: n.Latest, Demand: n.Demand,
		Skills: n.Skills, Vehicle: idOf(n.Vehicle), Metadata: n.Metadata,
		Demands: n.Demands, UsualVehicle: idOf(n.UsualVehicle), Crew: n.Crew,
	}
	for _, window := range n.Windows {
		node.Windows = append(node.Windows, Window(window))
	}
	for _, id := range n.Vehicles {
		node.Vehicles = append(node.Vehicles, idOf(id))
	}
	for _, note := range n.Notes {
		node.Notes = append(node.Notes, Note(note))
	}
	return node
}

// checkDraftNode lets a reader refuse a node as soon as it has read it.
func checkDraftNode(n *draft.Node) *scan.Error {
	node := nodeOf(n)
	if fault := node.firstFault(); fault != nil {
		return &scan.Error{Key: fault.Key, Message: fault.Message}
	}
	return nil
}

// settle returns the instance that a draft and the options describe, if it is valid.
func settle(from *draft.Draft, options ReadOptions) (*Instance, error) {
	d := settler{Warner: from.Warner, draft: from, options: options, Instance: Instance{
		Name: from.Name, Vehicles: from.Vehicles, Speed: from.Speed, ClockTimes: from.ClockTimes || from.ShowsClock || options.ClockTimes,
		TravelTimes: from.TravelTimes, ForbiddenArcs: from.ForbiddenArcs, Conflicts: from.Conflicts, Metadata: from.Metadata,
	}}
	for i := range from.Nodes {
		d.Nodes = append(d.Nodes, nodeOf(&from.Nodes[i]))
	}
	if fault := d.checkTravelTimes(); fault != nil {
		return nil, fault.at(from.Given["travel_times"])
	}
	for _, step := range []func() error{
		d.applyOptions, d.checkRequired, d.settleTerminals, d.settleFleet, d.settleNamedVehicles, d.settleCoordinates,
		d.settleSpeeds, d.settleAfter, d.checkConflicts,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	d.settleRulesAtTerminals()
	d.settleNights()
	if fault := d.firstFault(); fault != nil {
		return nil, d.place(fault)
	}
	d.settleSkills()
	d.settleProfits()
	d.warnOfMistakes()
	in := d.Instance
	return &in, nil
}

// place points an error of validation, whose key is such as fleet[2].shift_end, to its file and line.
func (d *settler) place(fault *InputError) *InputError {
	var (
		k     int
		place draft.Place
	)
	_, key, _ := strings.Cut(fault.Key, ".")
	if _, err := fmt.Sscanf(fault.Key, "nodes[%d]", &k); err == nil {
		place = d.draft.Sites[k].Place
	} else if _, err := fmt.Sscanf(fault.Key, "fleet[%d]", &k); err == nil {
		place, fault.File = d.draft.Fleet.Members[k].Place, d.draft.Fleet.File
	} else {
		place, key = draft.Place{Values: d.draft.Given}, fault.Key
	}
	key, at := place.Locate(key)
	fault.Key = key
	return fault.at(at)
}

// applyOptions lets each option replace the file's setting.
func (d *settler) applyOptions() error {
	o, file, given := d.options, &d.draft.Shift, d.draft.Given
	_, hasVehicles := given["vehicles"]
	_, hasFleet := given["fleet"]
	switch {
	case hasVehicles && hasFleet:
		return given["vehicles"].Errorf("vehicles", "found both vehicles and fleet, expected one of them")
	case o.Vehicles != 0 && len(d.draft.Fleet.Members) > 0:
		return faultf("--vehicles", "found it beside a fleet, which lists the vehicles: leave it out")
	case o.MaxDuration != nil && o.ShiftEnd != nil:
		return faultf("", "found both --max-duration and --shift-end, expected one of them")
	case o.MaxDuration != nil || o.ShiftEnd != nil:
		file.MaxDuration, file.ShiftEnd = nil, nil
	case file.MaxDuration != nil && file.ShiftEnd != nil:
		return given["shift_end"].Errorf("shift_end", "found both shift_end and max_duration, expected one of them")
	}
	for key, option := range map[string]*float64{
		"max_duration": o.MaxDuration, "shift_start": o.ShiftStart, "shift_end": o.ShiftEnd, "capacity": o.Capacity,
	} {
		if option != nil {
			*file.Number(key), given[key] = *option, scan.Position{}
		}
	}
	d.MaxDuration, d.ShiftStart, d.ShiftEnd, d.Capacity = valueOr(file.MaxDuration, 0), file.ShiftStart, file.ShiftEnd, file.Capacity
	d.Capacities, d.MaxStops, d.Breaks = file.Capacities, cmp.Or(o.MaxStops, file.MaxStops), breaksOf(file.Breaks)
	if o.Capacity != nil || o.Capacities != nil {
		d.Capacity, d.Capacities = o.Capacity, maps.Clone(o.Capacities)
	}
	if o.Breaks != nil {
		d.Breaks = slices.Clone(o.Breaks)
		maps.DeleteFunc(given, func(key string, _ scan.Position) bool { return strings.HasPrefix(key, "breaks") })
	}
	if o.Vehicles != 0 {
		d.Vehicles, given["vehicles"] = o.Vehicles, scan.Position{}
	}
	if o.Speed != 0 {
		d.Speed, given["speed"] = o.Speed, scan.Position{}
	}
	return nil
}

func hasLimit(s draft.Shift) bool { return s.MaxDuration != nil || s.ShiftEnd != nil }

// checkRequired asks for the vehicles, and for the length of their shift. A fleet is asked for its own later.
func (d *settler) checkRequired() error {
	const otherwise = ", or the time by which it ends with --shift-end"
	_, hasVehicles := d.draft.Given["vehicles"]
	switch limited := hasLimit(d.draft.Shift); {
	case len(d.draft.Fleet.Members) > 0:
	case !hasVehicles && !limited:
		return faultf("", "vehicles and max_duration are missing: give the number of vehicles with --vehicles, "+
			"and the longest time of a route with --max-duration"+otherwise)
	case !hasVehicles:
		return faultf("vehicles", "missing: give the number of vehicles with --vehicles, or list them with --fleet")
	case !limited:
		return faultf("max_duration", "missing: give the longest time of a route with --max-duration"+otherwise)
	}
	return nil
}

// settleProfits makes each customer worth 1 where the file says nothing of their worth.
func (d *settler) settleProfits() {
	if !d.draft.Unvalued {
		return
	}
	for i, isCustomer := range d.customers() {
		if isCustomer && !d.draft.Sites[i].Added {
			d.Nodes[i].Profit = 1
		}
	}
}

// openEnd is how files and options spell OpenEnd.
const openEnd = "open"

func (d *settler) settleTerminals() (err error) {
	usual := d.draft.Depot
	if d.Start, err = d.terminal("start", d.draft.Start, d.options.Start, usual); err != nil {
		return err
	}
	end := len(d.Nodes) - 1
	if d.draft.RoundTrip {
		end = d.Start
		if d.Start != usual && d.options.End == "" {
			d.Warnf(scan.Position{}, "routes return to the start, %s: use --end for another end", d.ID(d.Start).Quote())
		}
	}
	d.End, err = d.terminal("end", d.draft.End, d.options.End, end)
	return err
}

// terminal returns the start or the end: the one that the options name, or else the file, or else the usual one.
func (d *settler) terminal(key, inFile, inOptions string, usual int) (int, error) {
	id, label, at := inFile, key, d.draft.Given[key]
	if inOptions != "" {
		id, label, at = inOptions, "--"+key, scan.Position{}
	}
	if id == "" {
		return usual, nil
	}
	return d.terminalIndex(key, id, label, at)
}

// terminalIndex returns the start or the end that an id names.
func (d *settler) terminalIndex(key, id, label string, at scan.Position) (int, error) {
	if _, isNode := d.draft.Indices[id]; key == "end" && id == openEnd && !isNode {
		return OpenEnd, nil
	}
	return d.draft.Index(id, label, at)
}

func coordinatesOf(s draft.Site) Coordinates {
	switch {
	case s.X:
		return Planar
	case s.Lat:
		return Geographic
	}
	return NoCoordinates
}

func (d *settler) settleCoordinates() error {
	d.Coordinates = NoCoordinates
	placed, unplaced := -1, -1
	for i, s := range d.draft.Sites {
		switch kind := coordinatesOf(s); {
		case kind == NoCoordinates:
			if unplaced < 0 {
				unplaced = i
			}
		case placed < 0:
			placed, d.Coordinates = i, kind
		case kind != d.Coordinates:
			return s.Errorf(s.Key, "found x, y and lat, lon on different nodes (%s and %s), expected one kind of position",
				d.ID(placed).Quote(), d.ID(i).Quote())
		}
	}
	if unplaced < 0 {
		return nil
	}
	s, name := d.draft.Sites[unplaced], d.ID(unplaced).Quote()
	if d.TravelTimes == nil {
		return s.Errorf(s.Key, "found no position for %s, expected x and y, lat and lon, or travel times (travel_times or --matrix)", name)
	}
	if placed >= 0 {
		d.Warnf(s.Position, "ignoring all positions, since %s has none", name)
		d.Coordinates = NoCoordinates
		for i := range d.Nodes {
			node := &d.Nodes[i]
			node.X, node.Y, node.Lat, node.Lon = 0, 0, 0, 0
		}
	}
	return nil
}

// settleAfter finds the visit that each one follows.
func (d *settler) settleAfter() error {
	for i := range d.Nodes {
		if after := d.draft.Nodes[i].After; after != nil {
			key, at := d.draft.Sites[i].Locate("after.id")
			earlier, err := d.draft.Index(after.ID, key, at)
			if err != nil {
				return err
			}
			d.Nodes[i].After = &After{Node: earlier, MinGap: after.MinGap, MaxGap: after.MaxGap, SameVehicle: after.SameVehicle}
		}
	}
	return nil
}

// settleRulesAtTerminals lets a sheet fill the columns of customers at a start or an end too, as it may with the older ones.
func (d *settler) settleRulesAtTerminals() {
	customers := d.customers()
	for i := 0; i < len(d.Nodes) && d.draft.Typed; i++ {
		node, at := &d.Nodes[i], d.draft.Sites[i].Position
		if len(node.Windows) == 1 && !customers[i] {
			node.Earliest, node.Latest, node.Windows = node.Windows[0].Earliest, new(node.Windows[0].Latest), nil
		}
		if len(node.Windows) > 1 && !customers[i] {
			d.Warnf(at, "ignoring the windows of %s: a start or an end can have only one", d.ID(i).Quote())
			node.Windows = nil
		}
		if node.After != nil && (!customers[i] || !customers[node.After.Node]) {
			d.Warnf(at, "ignoring that %s is after %s: only customers can be, and no start or end", d.ID(i).Quote(), d.ID(node.After.Node).Quote())
			node.After = nil
		}
		if !customers[i] {
			node.Crew = 0
		}
	}
}

func (d *settler) checkConflicts() error {
	customers := d.customers()
	for k, pair := range d.Conflicts {
		if pair[0] != pair[1] && customers[pair[0]] && customers[pair[1]] {
			continue
		}
		if fault := d.checkConflict(pair); fault != nil {
			fault.Key = "conflicts"
			return fault.at(d.draft.ConflictsAt[k])
		}
	}
	return nil
}
