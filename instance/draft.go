package instance

import (
	"fmt"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/scan"
)

// warner passes warnings about one file to the user.
type warner struct {
	file string
	to   func(string)
}

func (w warner) warnf(at scan.Position, format string, args ...any) {
	if w.to != nil {
		w.to((&InputError{File: w.file, Message: fmt.Sprintf(format, args...)}).at(at).Error())
	}
}

// warnOfTitle reports the lines above a header, which are not read.
func (w warner) warnOfTitle(lines []string) {
	for i, line := range lines {
		if !isBlank(line) && !strings.HasPrefix(strings.Trim(line, `"`), "sep=") {
			w.warnf(scan.Line(i+1), "ignoring %s, above the header", quote(line))
		}
	}
}

// warnOfNumbers reports a number whose reading was a guess.
func (w warner) warnOfNumbers(numbers *scan.Numbers) {
	if text := numbers.Doubtful(); text != "" {
		w.warnf(scan.Position{}, "reading the point in %s as a decimal point, not as a mark between thousands", text)
	}
}

// draft is an instance as a reader leaves it: before the options apply, and with the places that errors point to.
type draft struct {
	Instance
	warner
	options ReadOptions

	// given holds the position of each setting that the file has, by its JSON key.
	given map[string]scan.Position
	// start and end are the ids that the file names, if it does.
	start, end string
	// roundTrip says that the end is by default the start, rather than the last node.
	roundTrip bool

	indices     map[string]int
	sites       []site
	conflictsAt []scan.Position
}

// site is where in its file a node is, and which coordinates it has.
type site struct {
	scan.Position
	// key prefixes the node's keys in errors.
	key            string
	x, y, lat, lon bool
}

func newDraft(options ReadOptions) *draft {
	return &draft{
		warner:  warner{file: options.File, to: options.Warn},
		options: options,
		given:   map[string]scan.Position{},
		indices: map[string]int{},
	}
}

// addNode checks a node and appends it. keys, which may be nil, places its values more exactly than the site does.
func (d *draft) addNode(node Node, s site, keys map[string]scan.Position) error {
	i := len(d.Nodes)
	if i == MaxNodes {
		return tooManyNodes("nodes").at(s.Position)
	}
	d.Nodes, d.sites = append(d.Nodes, node), append(d.sites, s)
	id := d.ID(i)
	fault := node.firstFault()
	if earlier, ok := d.indices[id.text]; ok {
		fault = faultf("id", "found %s again, expected a unique id: the node on line %d has it too", id.Quote(), d.sites[earlier].Line)
	}
	d.indices[id.text] = i
	if fault == nil {
		fault = s.firstFault()
	}
	if fault == nil {
		return nil
	}
	at, ok := keys[fault.Key]
	if !ok {
		at = s.Position
	}
	fault.Key = s.keyOf(fault.Key)
	return fault.at(at)
}

func (s site) keyOf(key string) string { return strings.Trim(s.key+"."+key, ".") }

func (s site) firstFault() *InputError {
	missing := func(key, other string) *InputError {
		return faultf(key, "missing: a node that has %s needs %s too", other, key)
	}
	switch {
	case s.x && !s.y:
		return missing("y", "x")
	case s.y && !s.x:
		return missing("x", "y")
	case s.lat && !s.lon:
		return missing("lon", "lat")
	case s.lon && !s.lat:
		return missing("lat", "lon")
	case s.x && s.lat:
		return faultf("lat", "found both x, y and lat, lon, expected one kind of position")
	}
	return nil
}

func (s site) coordinates() Coordinates {
	switch {
	case s.x:
		return Planar
	case s.lat:
		return Geographic
	}
	return NoCoordinates
}

// index returns the node that has an id.
func (d *draft) index(id, key string, at scan.Position) (int, error) {
	if i, ok := d.indices[id]; ok {
		return i, nil
	}
	ids := make([]string, len(d.Nodes))
	for i := range ids {
		ids[i] = d.ID(i).text
	}
	return 0, at.Errorf(key, "found the unknown id %s, expected the id of a node%s", quote(id), suggestID(id, ids))
}

// finish applies the options and returns the instance, if it is valid.
func (d *draft) finish() (*Instance, error) {
	for _, step := range []func() error{d.settleNumbers, d.settleTerminals, d.settleCoordinates, d.checkConflicts} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	in := d.Instance
	if fault := in.firstFault(); fault != nil {
		return nil, fault.at(d.given[fault.Key])
	}
	if in.Speed != 0 && (in.TravelTimes != nil || in.Coordinates != Geographic) {
		d.warnf(d.given["speed"], "the speed has no effect: it applies only to lat and lon, with no matrix of travel times")
	}
	return &in, nil
}

func (d *draft) settleNumbers() error {
	o := d.options
	_, hasVehicles := d.given["vehicles"]
	_, hasMaxDuration := d.given["max_duration"]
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
		d.Vehicles, d.given["vehicles"] = o.Vehicles, scan.Position{}
	}
	if o.MaxDuration != nil {
		d.MaxDuration, d.given["max_duration"] = *o.MaxDuration, scan.Position{}
	}
	if o.Speed != 0 {
		d.Speed, d.given["speed"] = o.Speed, scan.Position{}
	}
	return nil
}

// openEnd is how files and options spell OpenEnd.
const openEnd = "open"

func (d *draft) settleTerminals() (err error) {
	usual := d.Start
	if d.Start, err = d.terminal("start", d.start, d.options.Start, usual); err != nil {
		return err
	}
	end := len(d.Nodes) - 1
	if d.roundTrip {
		end = d.Start
		if d.Start != usual && d.options.End == "" {
			d.warnf(scan.Position{}, "routes return to the start, %s: use --end for another end", d.ID(d.Start).Quote())
		}
	}
	d.End, err = d.terminal("end", d.end, d.options.End, end)
	return err
}

// terminal returns the start or the end: the one that the options name, or else the file, or else the usual one.
func (d *draft) terminal(key, inFile, inOptions string, usual int) (int, error) {
	id, label, at := inFile, key, d.given[key]
	if inOptions != "" {
		id, label, at = inOptions, "--"+key, scan.Position{}
	}
	_, isNode := d.indices[id]
	switch {
	case id == "":
		return usual, nil
	case key == "end" && id == openEnd && !isNode:
		return OpenEnd, nil
	}
	return d.index(id, label, at)
}

func (d *draft) settleCoordinates() error {
	d.Coordinates = NoCoordinates
	placed, unplaced := -1, -1
	for i, s := range d.sites {
		switch kind := s.coordinates(); {
		case kind == NoCoordinates:
			if unplaced < 0 {
				unplaced = i
			}
		case placed < 0:
			placed, d.Coordinates = i, kind
		case kind != d.Coordinates:
			return s.Errorf(s.key, "found x, y and lat, lon on different nodes (%s and %s), expected one kind of position",
				d.ID(placed).Quote(), d.ID(i).Quote())
		}
	}
	if unplaced < 0 {
		return nil
	}
	s, name := d.sites[unplaced], d.ID(unplaced).Quote()
	if d.TravelTimes == nil {
		return s.Errorf(s.key, "found no position for %s, expected x and y, lat and lon, or travel times (travel_times or --matrix)", name)
	}
	if placed >= 0 {
		d.warnf(s.Position, "ignoring all positions, since %s has none", name)
		d.Coordinates = NoCoordinates
		for i := range d.Nodes {
			node := &d.Nodes[i]
			node.X, node.Y, node.Lat, node.Lon = 0, 0, 0, 0
		}
	}
	return nil
}

func (d *draft) checkConflicts() error {
	for k, pair := range d.Conflicts {
		if fault := d.checkConflict(pair); fault != nil {
			fault.Key = "conflicts"
			return fault.at(d.conflictsAt[k])
		}
	}
	return nil
}
