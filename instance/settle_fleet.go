package instance

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

func (d *settler) settleFleet() error {
	fleet := &d.draft.Fleet
	for k := range fleet.Members {
		d.Vehicles = 0
		if err := d.settleVehicle(&fleet.Members[k]); err != nil {
			return inFile(fleet.File, err)
		}
	}
	return nil
}

func (d *settler) settleVehicle(from *draft.Vehicle) (err error) {
	d.Fleet = append(d.Fleet, Vehicle{
		ID: idOf(from.ID), ShiftStart: from.ShiftStart, ShiftEnd: from.ShiftEnd, MaxDuration: from.MaxDuration,
		Capacity: from.Capacity, Skills: from.Skills, Metadata: from.Metadata,
		Capacities: from.Capacities, MaxStops: from.MaxStops, Breaks: breaksOf(from.Breaks), SpeedFactor: from.SpeedFactor,
	})
	v := &d.Fleet[len(d.Fleet)-1]
	if d.draft.Fleet.Typed && v.Capacities != nil && d.Capacities != nil {
		v.Capacities = maps.Clone(d.Capacities) // An empty cell takes the instance's value.
		maps.Copy(v.Capacities, from.Capacities)
	}
	if !hasLimit(from.Shift) && !hasLimit(d.draft.Shift) {
		return from.Errorf(from.Key, "found no end to the shift of vehicle %s, expected its max_duration or shift_end, "+
			"or one for all vehicles (--max-duration or --shift-end)", d.VehicleID(len(d.Fleet)-1).Quote())
	}
	if v.Start, err = d.ownTerminal(from, "start", from.Start); err != nil {
		return err
	}
	if v.End, err = d.ownTerminal(from, "end", from.End); err != nil {
		return err
	}
	switch {
	case v.Start == nil || v.End != nil:
	case d.draft.End == "" && d.options.End == "":
		v.End = new(*v.Start)
	default:
		v.End = new(d.End)
	}
	return nil
}

func breaksOf(from []draft.Break) []Break {
	if from == nil {
		return nil
	}
	breaks := make([]Break, len(from))
	for k, b := range from {
		breaks[k] = Break(b)
	}
	return breaks
}

// settleSpeeds turns each vehicle's km/h into a factor. Where all have their own, the instance needs none.
func (d *settler) settleSpeeds() error {
	fleet := &d.draft.Fleet
	inUse := d.Coordinates == Geographic && d.TravelTimes == nil
	if inUse && d.Speed == 0 && d.hasFleet() && !slices.ContainsFunc(fleet.Members, func(v draft.Vehicle) bool { return v.Speed == 0 }) {
		d.Speed = fleet.Members[0].Speed
	}
	for k, v := range fleet.Members {
		switch key, at := v.Locate("speed"); {
		case v.Speed == 0:
		case !inUse:
			fleet.Warnf(at, "a vehicle's speed has no effect: it applies only to lat and lon, with no matrix of travel times; "+
				"give it a speed_factor, such as 0.5 for half as fast")
			return nil
		case v.SpeedFactor != 0:
			return inFile(fleet.File, at.Errorf(key, "found both speed and speed_factor, expected one of them"))
		case d.Speed != 0 && v.Speed != d.Speed:
			d.Fleet[k].SpeedFactor = v.Speed / d.Speed
		}
	}
	return nil
}

// ownTerminal returns a vehicle's start or end, or nil if it has none of its own.
func (d *settler) ownTerminal(v *draft.Vehicle, key, id string) (*int, error) {
	if id == "" {
		return nil, nil
	}
	label, at := v.Locate(key)
	i, err := d.terminalIndex(key, id, label, at)
	if err == nil || !d.draft.Fleet.Typed {
		return &i, err
	}
	switch {
	case scan.IsNone(id):
		return nil, nil
	case key == "end" && scan.Fold(id) == openEnd:
		return new(OpenEnd), nil
	}
	return nil, err
}

var anyVehicle = []string{"any", "anyone", "all", "either"}

// settleNamedVehicles finds the vehicle that each node names. Where people typed either name, letter case is no matter.
func (d *settler) settleNamedVehicles() error {
	ids := make([]string, len(d.Fleet))
	for v := range ids {
		ids[v] = d.VehicleID(v).text
	}
	fold := scan.Look
	if d.draft.Typed || d.draft.Fleet.Typed {
		fold = scan.Fold
	}
	names := draft.NewNames(ids, fold)
	// find reports whether an id is in order, once it is spelt as in the fleet.
	find := func(named *ID) bool {
		switch v := names.Find(named.text); {
		case *named == ID{} || v >= 0 && ids[v] == named.text:
		case v >= 0:
			*named = d.VehicleID(v)
		case d.draft.Typed && (scan.IsNone(named.text) || slices.Contains(anyVehicle, scan.Fold(named.text))):
			*named = ID{}
		default:
			return !d.hasFleet()
		}
		return true
	}
	unknown := func(i int, key string, named ID) error {
		if d.draft.Typed {
			key = "vehicle"
		}
		key, at := d.draft.Sites[i].Locate(key)
		return at.Errorf(key, "found the unknown vehicle %s, expected the id of one in the fleet%s", named.Quote(),
			cmp.Or(draft.SuggestID(named.text, ids), ", such as "+d.VehicleID(0).Quote()))
	}
	absent, namesakes := map[ID]bool{}, map[string][]ID{}
	for v, member := range d.draft.Fleet.Members {
		if member.Namesake != "" && member.Namesake != ids[v] {
			namesakes[member.Namesake] = append(namesakes[member.Namesake], d.VehicleID(v))
		}
	}
	for i := range d.Nodes {
		node := &d.Nodes[i]
		if d.draft.Typed && names.Find(node.Vehicle.text) < 0 && strings.ContainsAny(node.Vehicle.text, "|,;\n") && d.hasFleet() {
			for name := range strings.FieldsFuncSeq(node.Vehicle.text, func(r rune) bool { return strings.ContainsRune("|,;\n", r) }) {
				if name = scan.Trim(name); name != "" {
					node.Vehicles = append(node.Vehicles, TextID(name))
				}
			}
			node.Vehicle = ID{}
		}
		if !find(&node.Vehicle) {
			return unknown(i, "vehicle", node.Vehicle)
		}
		for k := range node.Vehicles {
			if !find(&node.Vehicles[k]) {
				return unknown(i, indexKey("vehicle", k), node.Vehicles[k])
			}
		}
		if slices.Contains(node.Vehicles, ID{}) {
			node.Vehicles = nil
		}
		addNamesakes(node, namesakes)
		// The usual carer may well have a day off.
		if usual := node.UsualVehicle; !find(&node.UsualVehicle) {
			if _, at := d.draft.Sites[i].Locate("usual_vehicle"); !absent[usual] {
				d.Warnf(at, "the usual vehicle %s is not in the fleet, so its visits go to any%s", usual.Quote(), draft.SuggestID(usual.text, ids))
			}
			node.UsualVehicle, absent[usual] = ID{}, true
		}
	}
	return nil
}

// addNamesakes lets a name that several rows of the fleet have, as with a split shift, stand for them all.
func addNamesakes(node *Node, namesakes map[string][]ID) {
	named := node.namedVehicles()
	for _, id := range named {
		if more := namesakes[id.text]; more != nil && len(named) < maxFleet {
			named = slices.Concat(named, more)
			node.Vehicle, node.Vehicles = ID{}, named
		}
	}
}

// settleSkills gives each skill one spelling, where people typed them.
func (d *settler) settleSkills() {
	if !d.hasFleet() || !d.draft.Typed && !d.draft.Fleet.Typed {
		return
	}
	usual, told := map[string]string{}, map[string]bool{}
	unify := func(skills []string, w draft.Warner, at scan.Position) {
		for k, skill := range skills {
			switch first, known := usual[scan.Fold(skill)]; {
			case !known:
				usual[scan.Fold(skill)] = skill
			case first != skill && !told[skill]:
				w.Notef(at, "taking the skills %s and %s as one", quote(first), quote(skill))
				told[skill] = true
			}
			skills[k] = usual[scan.Fold(skill)]
		}
	}
	for v := range d.Fleet {
		unify(d.Fleet[v].Skills, d.draft.Fleet.Warner, d.draft.Fleet.Members[v].Position)
	}
	for i := range d.Nodes {
		unify(d.Nodes[i].Skills, d.Warner, d.draft.Sites[i].Position)
	}
}
