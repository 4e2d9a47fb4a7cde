// Package jsonfile reads an instance in the project's own JSON format.
package jsonfile

import (
	"regexp"
	"slices"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/matrix"
	"github.com/topstmin/topstmin/internal/scan"
)

var (
	opening = regexp.MustCompile(`^\{\s*"`)

	instanceKeys = []string{
		"name", "vehicles", "max_duration", "nodes", "start", "end", "speed",
		"travel_times", "forbidden_arcs", "conflicts", "metadata", "$schema",
		"fleet", "shift_start", "shift_end", "capacity", "clock_times", "max_stops", "breaks",
	}
	nodeKeys = []string{
		"id", "x", "y", "lat", "lon", "profit", "service", "mandatory", "group", "metadata",
		"earliest", "latest", "demand", "skills", "vehicle", "windows", "crew", "after", "usual_vehicle",
	}
	vehicleKeys = []string{
		"id", "start", "end", "shift_start", "shift_end", "max_duration", "capacity", "skills", "metadata",
		"max_stops", "breaks", "speed_factor", "speed",
	}

	// nullableKeys are those whose default is that there is none, for which programs write null.
	nullableKeys = []string{
		"earliest", "latest", "skills", "vehicle", "shift_start", "capacity",
		"windows", "after", "max_gap", "usual_vehicle", "max_stops", "breaks",
	}

	// otherFiles names the kinds of JSON that get mistaken for an instance, by their first key.
	otherFiles = map[string]string{
		"instance": "a result", "routes": "a result",
		"code": "an OSRM reply (which goes after --matrix)", "durations": "an OSRM reply (which goes after --matrix)",
		"sources_to_targets": "a Valhalla reply (which goes after --matrix)", "destination_addresses": "a Google reply (which goes after --matrix)",
	}
)

// Opens reports whether a text begins like a JSON object.
func Opens(text string) bool { return opening.MatchString(text) }

// reader reads an instance in one pass. Pairs may come before the nodes that they name, so they first hold
// indices into mentions, which are resolved at the end.
type reader struct {
	*scan.JSON
	d         *draft.Draft
	mentions  []mention
	mentioned map[string]int
}

// mention is the first use of an id in a pair.
type mention struct {
	id, key string
	at      scan.Position
}

// Read fills a draft.
func Read(text *scan.Text, d *draft.Draft) error {
	r := reader{JSON: scan.NewJSON(text), d: d, mentioned: map[string]int{}}
	if err := r.members("an object with vehicles, max_duration and nodes", instanceKeys, d.Given, r.setting); err != nil {
		return err
	}
	if err := r.Finish(); err != nil {
		return err
	}
	if len(d.Nodes) == 0 {
		return d.Given["nodes"].Errorf("nodes", "found no nodes, expected at least the start")
	}
	return r.resolve()
}

// members reads an object whose keys are known and not repeated, and notes in places where each value is.
func (r *reader) members(expected string, known []string, places map[string]scan.Position, value func(key string) error) error {
	return r.Object(expected, func(key string, at scan.Position) error {
		if other := otherFiles[r.Path()]; other != "" && len(places) == 0 {
			return at.Errorf(key, "found the key %q of %s, expected an instance with name, vehicles, max_duration and nodes", key, other)
		}
		if !slices.Contains(known, key) {
			return at.Errorf(r.Path(), "found the unknown key %s: did you mean %q? Free-form data goes under \"metadata\"",
				scan.Quote(key), draft.SuggestKey(key, known))
		}
		if earlier, ok := places[key]; ok {
			return at.Errorf(r.Path(), "found the key %q twice, expected it once: it is also on line %d", key, earlier.Line)
		}
		places[key] = r.Position()
		if slices.Contains(nullableKeys, key) && r.Opens('n') {
			_, err := r.Expect(scan.Null, "a value, or null for none")
			return err
		}
		return value(key)
	})
}

func (r *reader) setting(key string) (err error) {
	d := r.d
	switch key {
	case "name":
		d.Name, err = r.label()
	case "$schema":
		_, err = r.Expect(scan.String, "a string")
	case "vehicles":
		d.Vehicles, err = r.vehicles()
	case "fleet":
		err = r.Array("an array of vehicles", func(int) error { return r.vehicle() })
		if err == nil && len(d.Fleet.Members) == 0 {
			err = d.Given[key].Errorf(key, "found no vehicles, expected at least one")
		}
	case "clock_times":
		d.ShowsClock, err = r.boolean()
	case "speed":
		d.Speed, err = r.positive("a number of km/h")
	case "nodes":
		err = r.Array("an array of nodes", func(int) error { return r.node() })
	case "travel_times":
		d.TravelTimes, err = matrix.ReadRows(r.JSON)
	case "forbidden_arcs":
		err = r.pairs(func(arc [2]int, _ scan.Position) { d.ForbiddenArcs = append(d.ForbiddenArcs, arc) })
	case "conflicts":
		err = r.pairs(func(pair [2]int, at scan.Position) {
			d.Conflicts, d.ConflictsAt = append(d.Conflicts, pair), append(d.ConflictsAt, at)
		})
	case "metadata":
		d.Metadata, err = r.Raw()
	default:
		err = r.shift(&d.Shift, key, d.Given)
	}
	return err
}

// shift reads a setting that the instance and a vehicle may both have.
func (r *reader) shift(s *draft.Shift, key string, places map[string]scan.Position) (err error) {
	var id draft.ID
	switch key {
	case "start":
		id, err = r.id()
		s.Start = id.Text
	case "end":
		id, err = r.id()
		s.End = id.Text
	case "capacity":
		if r.Opens('{') {
			s.Capacities, err = r.loads(key, places)
		} else {
			*s.Number(key), err = r.number()
		}
	case "max_stops":
		s.MaxStops = new(int)
		*s.MaxStops, err = r.count(0, draft.MaxVehicles)
	case "breaks":
		s.Breaks, err = r.breaks(places)
	default:
		*s.Number(key), err = r.time()
	}
	return err
}

// place returns the place of the object that comes next.
func (r *reader) place() draft.Place {
	return draft.Place{Position: r.Position(), Key: r.Path(), Values: map[string]scan.Position{}}
}

func (r *reader) vehicle() error {
	v := draft.Vehicle{Place: r.place()}
	err := r.members("a vehicle, which is an object", vehicleKeys, v.Values, func(key string) (err error) {
		switch key {
		case "id":
			v.ID, err = r.id()
		case "skills":
			v.Skills, err = r.skills()
		case "speed_factor":
			v.SpeedFactor, err = r.positive("a number")
		case "speed":
			v.Speed, err = r.positive("a number of km/h")
		case "metadata":
			v.Metadata, err = r.Raw()
		default:
			err = r.shift(&v.Shift, key, v.Values)
		}
		return err
	})
	if err != nil {
		return err
	}
	return r.d.Fleet.Add(v)
}

func (r *reader) node() error {
	var node draft.Node
	s := draft.Site{Place: r.place()}
	err := r.members("a node, which is an object", nodeKeys, s.Values, func(key string) (err error) {
		switch key {
		case "id":
			node.ID, err = r.id()
		case "mandatory":
			node.Mandatory, err = r.boolean()
		case "skills":
			node.Skills, err = r.skills()
		case "vehicle":
			if r.Opens('[') {
				node.Vehicles, err = r.vehicleList(s.Values)
			} else {
				node.Vehicle, err = r.id()
			}
		case "usual_vehicle":
			node.UsualVehicle, err = r.id()
		case "windows":
			node.Windows, err = r.windows(s.Values)
		case "demand":
			if r.Opens('{') {
				node.Demands, err = r.loads(key, s.Values)
			} else {
				node.Demand, err = r.number()
			}
		case "crew":
			node.Crew, err = r.count(1, draft.MaxCrew)
		case "after":
			node.After, err = r.after(s.Values)
		case "service", "earliest", "latest":
			*node.Number(key, &s), err = r.time()
		case "group":
			node.Group, err = r.label()
		case "metadata":
			node.Metadata, err = r.Raw()
		default:
			*node.Number(key, &s), err = r.number()
		}
		return err
	})
	if err != nil {
		return err
	}
	return r.d.AddNode(node, s)
}

func (r *reader) pairs(add func([2]int, scan.Position)) error {
	const expected = "a pair of ids, such as [\"A\", \"B\"]"
	return r.Array("an array of pairs of ids", func(int) error {
		var pair [2]int
		at, count := r.Position(), 0
		err := r.Array(expected, func(k int) (err error) {
			if count++; k == len(pair) {
				return at.Errorf(r.Path(), "found more than two ids, expected %s", expected)
			}
			pair[k], err = r.mention()
			return err
		})
		if err != nil {
			return err
		}
		if count < len(pair) {
			return at.Errorf(r.Path(), "found fewer than two ids, expected %s", expected)
		}
		add(pair, at)
		return nil
	})
}

// mention reads an id and returns its index among the mentions.
func (r *reader) mention() (int, error) {
	t, err := r.Token()
	if err != nil {
		return 0, err
	}
	id, err := r.idOf(t)
	if err != nil {
		return 0, err
	}
	if k, ok := r.mentioned[id.Text]; ok {
		return k, nil
	}
	if len(r.d.Nodes) > 0 {
		if _, err := r.d.Index(id.Text, r.Path(), t.Position); err != nil {
			return 0, err
		}
	}
	if len(r.mentions) == draft.MaxNodes {
		return 0, draft.TooManyNodes(r.Path(), t.Position)
	}
	r.mentioned[id.Text] = len(r.mentions)
	r.mentions = append(r.mentions, mention{id: id.Text, key: r.Path(), at: t.Position})
	return len(r.mentions) - 1, nil
}

func (r *reader) resolve() (err error) {
	indices := make([]int, len(r.mentions))
	for k, m := range r.mentions {
		if indices[k], err = r.d.Index(m.id, m.key, m.at); err != nil {
			return err
		}
	}
	for _, pairs := range [][][2]int{r.d.ForbiddenArcs, r.d.Conflicts} {
		for k, pair := range pairs {
			pairs[k] = [2]int{indices[pair[0]], indices[pair[1]]}
		}
	}
	return nil
}
