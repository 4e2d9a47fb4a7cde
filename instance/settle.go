package instance

import (
	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/scan"
)

// settler makes an instance of a draft: it applies the options, and places what is wrong in the file.
type settler struct {
	Instance
	draft.Warner
	draft   *draft.Draft
	options ReadOptions
}

func nodeOf(n *draft.Node) Node {
	return Node{
		ID: idOf(n.ID), X: n.X, Y: n.Y, Lat: n.Lat, Lon: n.Lon, Profit: n.Profit, Service: n.Service,
		Mandatory: n.Mandatory, Group: n.Group, Metadata: n.Metadata,
	}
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
		Name: from.Name, Vehicles: from.Vehicles, MaxDuration: from.MaxDuration, Speed: from.Speed, Metadata: from.Metadata,
		TravelTimes: from.TravelTimes, ForbiddenArcs: from.ForbiddenArcs, Conflicts: from.Conflicts,
	}}
	for i := range from.Nodes {
		d.Nodes = append(d.Nodes, nodeOf(&from.Nodes[i]))
	}
	if fault := d.checkTravelTimes(); fault != nil {
		return nil, fault.at(from.Given["travel_times"])
	}
	for _, step := range []func() error{d.settleNumbers, d.settleTerminals, d.settleCoordinates, d.checkConflicts} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	in := d.Instance
	if fault := in.firstFault(); fault != nil {
		return nil, fault.at(d.draft.Given[fault.Key])
	}
	if in.Speed != 0 && (in.TravelTimes != nil || in.Coordinates != Geographic) {
		d.Warnf(d.draft.Given["speed"], "the speed has no effect: it applies only to lat and lon, with no matrix of travel times")
	}
	return &in, nil
}

func (d *settler) settleNumbers() error {
	o := d.options
	_, hasVehicles := d.draft.Given["vehicles"]
	_, hasMaxDuration := d.draft.Given["max_duration"]
	switch {
	case o.Vehicles == 0 && !hasVehicles && o.MaxDuration == nil && !hasMaxDuration:
		return faultf("", "vehicles and max_duration are missing: give the number of vehicles with --vehicles, "+
			"and the longest time of a route with --max-duration")
	case o.Vehicles == 0 && !hasVehicles:
		return faultf("vehicles", "missing: give the number of vehicles with --vehicles")
	case o.MaxDuration == nil && !hasMaxDuration:
		return faultf("max_duration", "missing: give the longest time of a route with --max-duration")
	}
	if o.Vehicles != 0 {
		d.Vehicles, d.draft.Given["vehicles"] = o.Vehicles, scan.Position{}
	}
	if o.MaxDuration != nil {
		d.MaxDuration, d.draft.Given["max_duration"] = *o.MaxDuration, scan.Position{}
	}
	if o.Speed != 0 {
		d.Speed, d.draft.Given["speed"] = o.Speed, scan.Position{}
	}
	return nil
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
	_, isNode := d.draft.Indices[id]
	switch {
	case id == "":
		return usual, nil
	case key == "end" && id == openEnd && !isNode:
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

func (d *settler) checkConflicts() error {
	for k, pair := range d.Conflicts {
		if fault := d.checkConflict(pair); fault != nil {
			fault.Key = "conflicts"
			return fault.at(d.draft.ConflictsAt[k])
		}
	}
	return nil
}
