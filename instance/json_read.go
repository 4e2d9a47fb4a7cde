package instance

import (
	"math"
	"regexp"
	"slices"

	"github.com/topstmin/topstmin/instance/internal/scan"
)

var (
	opensJSON = regexp.MustCompile(`^\{\s*"`)

	instanceKeys = []string{
		"name", "vehicles", "max_duration", "nodes", "start", "end", "speed",
		"travel_times", "forbidden_arcs", "conflicts", "metadata", "$schema",
	}
	nodeKeys = []string{"id", "x", "y", "lat", "lon", "profit", "service", "mandatory", "group", "metadata"}

	// otherFiles names the kinds of JSON that get mistaken for an instance, by their first key.
	otherFiles = map[string]string{
		"instance": "a result", "routes": "a result",
		"code": "an OSRM reply (which goes after --matrix)", "durations": "an OSRM reply (which goes after --matrix)",
	}
)

// jsonReader reads an instance in one pass. Pairs may come before the nodes that they name, so they first hold
// indices into mentions, which are resolved at the end.
type jsonReader struct {
	*scan.JSON
	d         *draft
	mentions  []mention
	mentioned map[string]int
}

// mention is the first use of an id in a pair.
type mention struct {
	id, key string
	at      scan.Position
}

func (d *draft) readJSON(text *scan.Text) error {
	r := jsonReader{JSON: scan.NewJSON(text), d: d, mentioned: map[string]int{}}
	if err := r.members("an object with vehicles, max_duration and nodes", instanceKeys, d.given, r.setting); err != nil {
		return err
	}
	if err := r.Finish(); err != nil {
		return err
	}
	if len(d.Nodes) == 0 {
		return d.given["nodes"].Errorf("nodes", "found no nodes, expected at least the start")
	}
	if d.options.Matrix == nil {
		if fault := d.checkTravelTimes(); fault != nil {
			return fault.at(d.given["travel_times"])
		}
	}
	return r.resolve()
}

// members reads an object whose keys are known and not repeated, and notes in places where each value is.
func (r *jsonReader) members(expected string, known []string, places map[string]scan.Position, value func(key string) error) error {
	return r.Object(expected, func(key string, at scan.Position) error {
		if other := otherFiles[r.Path()]; other != "" && len(places) == 0 {
			return at.Errorf(key, "found the key %q of %s, expected an instance with name, vehicles, max_duration and nodes", key, other)
		}
		if !slices.Contains(known, key) {
			return at.Errorf(r.Path(), "found the unknown key %s: did you mean %q? Free-form data goes under \"metadata\"",
				quote(key), suggestKey(key, known))
		}
		if earlier, ok := places[key]; ok {
			return at.Errorf(r.Path(), "found the key %q twice, expected it once: it is also on line %d", key, earlier.Line)
		}
		places[key] = r.Position()
		return value(key)
	})
}

func (r *jsonReader) setting(key string) (err error) {
	d := r.d
	var id ID
	switch key {
	case "name":
		d.Name, err = r.label()
	case "$schema":
		_, err = r.Expect(scan.String, "a string")
	case "vehicles":
		d.Vehicles, err = r.vehicles()
	case "max_duration":
		d.MaxDuration, err = r.number()
	case "speed":
		if d.Speed, err = r.number(); err == nil && d.Speed <= 0 {
			err = d.given[key].Errorf(key, "found %v, expected a number of km/h above 0", d.Speed)
		}
	case "start":
		id, err = r.id()
		d.start = id.text
	case "end":
		id, err = r.id()
		d.end = id.text
	case "nodes":
		err = r.Array("an array of nodes", func(int) error { return r.node() })
	case "travel_times":
		d.TravelTimes, err = readJSONMatrix(r.JSON)
	case "forbidden_arcs":
		err = r.pairs(func(arc [2]int, _ scan.Position) { d.ForbiddenArcs = append(d.ForbiddenArcs, arc) })
	case "conflicts":
		err = r.pairs(func(pair [2]int, at scan.Position) {
			d.Conflicts, d.conflictsAt = append(d.Conflicts, pair), append(d.conflictsAt, at)
		})
	case "metadata":
		d.Metadata, err = r.Raw()
	}
	return err
}

func (r *jsonReader) node() error {
	var node Node
	s := site{Position: r.Position(), key: r.Path()}
	places := map[string]scan.Position{}
	err := r.members("a node, which is an object", nodeKeys, places, func(key string) (err error) {
		switch key {
		case "id":
			node.ID, err = r.id()
		case "mandatory":
			var t scan.Token
			t, err = r.Expect(scan.Bool, "true or false")
			node.Mandatory = string(t.Text) == "true"
		case "group":
			node.Group, err = r.label()
		case "metadata":
			node.Metadata, err = r.Raw()
		default:
			*numberField(&node, &s, key), err = r.number()
		}
		return err
	})
	if err != nil {
		return err
	}
	return r.d.addNode(node, s, places)
}

// numberField returns the field of a node that a numeric key sets, and notes a coordinate in the node's site.
func numberField(node *Node, s *site, key string) *float64 {
	switch key {
	case "x":
		s.x = true
		return &node.X
	case "y":
		s.y = true
		return &node.Y
	case "lat":
		s.lat = true
		return &node.Lat
	case "lon":
		s.lon = true
		return &node.Lon
	case "profit":
		return &node.Profit
	}
	return &node.Service
}

func (r *jsonReader) number() (float64, error) {
	t, err := r.Token()
	if err != nil {
		return 0, err
	}
	return r.Float(t, "a number")
}

func (r *jsonReader) vehicles() (int, error) {
	at := r.Position()
	v, err := r.number()
	if err != nil {
		return 0, err
	}
	return vehicleCount(v, "vehicles", at)
}

// vehicleCount checks that a number fits an int. Validation rejects 0, unless an option overrides it.
func vehicleCount(v float64, key string, at scan.Position) (int, error) {
	if v < 0 || v > maxVehicles || v != math.Trunc(v) {
		return 0, at.Errorf(key, "found %v, expected a whole number from 1 to %d", v, maxVehicles)
	}
	return int(v), nil
}

// label reads a name or a group.
func (r *jsonReader) label() (string, error) {
	t, err := r.Token()
	if err != nil || t.Kind == scan.Null {
		return "", err
	}
	if t.Kind == scan.String {
		return string(t.Text), nil
	}
	if id, ok := wholeNumberID(string(t.Text)); ok && t.Kind == scan.Number {
		return id.text, nil
	}
	return "", r.Unexpected(t, "a string")
}

func (r *jsonReader) id() (ID, error) {
	t, err := r.Token()
	if err != nil {
		return ID{}, err
	}
	return r.idOf(t)
}

func (r *jsonReader) idOf(t scan.Token) (ID, error) {
	if t.Kind == scan.String && len(t.Text) > 0 {
		return TextID(string(t.Text)), nil
	}
	if id, ok := wholeNumberID(string(t.Text)); ok && t.Kind == scan.Number {
		return id, nil
	}
	return ID{}, r.Unexpected(t, "an id: a whole number, or a string that is not empty")
}

func (r *jsonReader) pairs(add func([2]int, scan.Position)) error {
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
func (r *jsonReader) mention() (int, error) {
	t, err := r.Token()
	if err != nil {
		return 0, err
	}
	id, err := r.idOf(t)
	if err != nil {
		return 0, err
	}
	if k, ok := r.mentioned[id.text]; ok {
		return k, nil
	}
	if len(r.d.Nodes) > 0 {
		if _, err := r.d.index(id.text, r.Path(), t.Position); err != nil {
			return 0, err
		}
	}
	if len(r.mentions) == MaxNodes {
		return 0, tooManyNodes(r.Path()).at(t.Position)
	}
	r.mentioned[id.text] = len(r.mentions)
	r.mentions = append(r.mentions, mention{id: id.text, key: r.Path(), at: t.Position})
	return len(r.mentions) - 1, nil
}

func (r *jsonReader) resolve() (err error) {
	indices := make([]int, len(r.mentions))
	for k, m := range r.mentions {
		if indices[k], err = r.d.index(m.id, m.key, m.at); err != nil {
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

// readJSONMatrix reads rows of times, of equal length, in which null forbids an arc.
func readJSONMatrix(s *scan.JSON) ([][]float64, error) {
	const expected = "a time that is not negative, or null for a forbidden arc"
	rows := [][]float64{}
	var row []float64
	err := s.Array("an array of rows of times", func(i int) error {
		at := s.Position()
		if i == MaxNodes {
			return tooManyNodes(s.Path()).at(at)
		}
		row = row[:0]
		err := s.Array("a row of times", func(j int) error {
			t, err := s.Token()
			time := unusable
			switch {
			case err != nil:
				return err
			case j == MaxNodes:
				return tooManyNodes(s.Path()).at(t.Position)
			case t.Kind != scan.Null:
				if time, err = s.Float(t, expected); time < 0 {
					err = s.Unexpected(t, expected)
				}
			}
			row = append(row, time)
			return err
		})
		if err == nil && i > 0 && len(row) != len(rows[0]) {
			err = at.Errorf(s.Path(), "found %d times, expected %d, as in the first row", len(row), len(rows[0]))
		}
		rows = append(rows, slices.Clone(row))
		return err
	})
	return rows, err
}
