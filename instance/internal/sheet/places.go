// The starts and ends that have no row among the stops: the depot of the options, and the homes of the vehicles. Each
// is a position or a label of the road table, and becomes a node.

package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/clock"
	"github.com/topstmin/topstmin/internal/scan"
)

// spot is a place that is to become a node.
type spot struct {
	label    string
	placed   bool
	position [2]float64
}

// located returns the site of the first stop that has a position, which tells their kind.
func (day *Day) located() (s draft.Site, found bool) {
	if i := slices.IndexFunc(day.d.Sites, func(s draft.Site) bool { return s.X || s.Lat }); i >= 0 {
		return day.d.Sites[i], true
	}
	return s, false
}

// spotOf reads a position, if the stops have those, or else a label.
func (day *Day) spotOf(text string) spot {
	position, isPosition := parsePosition(text)
	if _, located := day.located(); isPosition && located {
		return spot{placed: true, position: position}
	}
	return spot{label: text}
}

// add returns the id of the node for a spot. That is a row which is there already and is no visit, or else a new one.
func (day *Day) add(s spot, name string, at draft.Place, isDepot bool) (draft.ID, error) {
	d, node, site := day.d, draft.Node{}, draft.Site{Place: at, Label: s.label}
	if kind, _ := day.located(); s.placed && kind.Lat {
		*node.Number("lat", &site), *node.Number("lon", &site) = s.position[0], s.position[1]
	} else if s.placed {
		*node.Number("x", &site), *node.Number("y", &site) = s.position[0], s.position[1]
	}
	for i := range d.Nodes {
		other, own := &d.Nodes[i], d.Sites[i]
		same := s.label == "" && (own.X || own.Lat) && [4]float64{other.X, other.Y, other.Lat, other.Lon} == [4]float64{node.X, node.Y, node.Lat, node.Lon} ||
			s.label != "" && strings.EqualFold(cmp.Or(own.Label, d.ID(i).Text), s.label)
		// Where nothing tells a customer's worth, only its name can show that a row is none.
		if same && (own.Added || !other.IsVisit() && (!d.Unvalued || d.ID(i).Text == s.label || IsDepotName(d.ID(i).Text))) {
			if isDepot {
				d.Notef(own.Position, "taking %s as the depot", d.ID(i).Quote())
			}
			return d.ID(i), nil
		}
	}
	return d.AddPlace(name, node, site, isDepot)
}

var depotWords = list("depot, dépôt, deposito, base, home, office, start, end, warehouse, hub, dc, hq, yard, garage, clinic, hospital, " +
	"surgery, lab, station, kitchen, factory, plant, origin, lager, zentrale, büro")

// IsDepotName reports whether an id has a word that starts and ends go by.
func IsDepotName(id string) bool {
	return id == "0" || id == "D" || id == "d" || slices.ContainsFunc(wordsOf(id), func(word string) bool { return slices.Contains(depotWords, word) })
}

func (day *Day) addDepot() error {
	d, text := day.d, day.d.Options.Depot
	if text == "" {
		return nil
	}
	s := day.spotOf(text)
	if d.Find(text) >= 0 {
		s = spot{label: text}
	}
	if i := d.Find(text); !s.placed && !d.Options.HasMatrix {
		if i < 0 || d.Nodes[i].IsVisit() {
			return scan.Position{}.Errorf("--depot", "found %s, expected a position such as 52.4,-1.1, or a label of the road table (--matrix): "+
				"for one of the stops, use --start", scan.Quote(text))
		}
		s.label = d.ID(i).Text
	}
	name := s.label
	if name == "" || d.Find(name) >= 0 {
		name = "depot"
	}
	id, err := day.add(s, name, draft.Place{Key: "--depot"}, true)
	d.Depot, d.RoundTrip, d.Start, d.End = d.Indices[id.Text], true, "", ""
	return err
}

// setAsideHomes passes over the columns of homes that cannot be used.
func (t *table) setAsideHomes() {
	d, o := t.day.d, &t.day.d.Options
	if t.holds("start") {
		t.release("place")
	}
	kind, _ := t.day.located()
	if t.holds("x") && t.holds("lat") && kind.Lat {
		t.release("x", "y")
	} else if t.holds("x") && t.holds("lat") {
		t.release("lat", "lon")
	}
	c := cmp.Or(t.columns["x"], t.columns["lat"])
	// A service's reply gives coordinates under one of these keys.
	reaches := o.Roads.Partial || slices.ContainsFunc([]string{"location", "lon", t.ids[0], t.text(t.rows[0], "start"), t.text(t.rows[0], "place")}, o.Roads.Mention)
	switch {
	case c == nil || !t.placed() || c.chosen:
		return
	case c.key == "x" && !kind.X, c.key == "lat" && !kind.Lat:
		t.Warnf(t.at, "planning without the positions of the homes: the stops have no %s and %s", c.key, partner[c.key])
	case o.HasMatrix && !reaches, !o.HasMatrix && d.TravelTimes != nil:
		t.Warnf(t.at, "planning without the positions of the homes: the travel times do not name them; label each with its vehicle's id")
	default:
		return
	}
	t.release("x", "y", "lat", "lon")
}

// isNew reports whether a vehicle's start or end is none of the nodes, and no mark for none.
func (t *table) isNew(text string) bool {
	return text != "" && t.day.d.Find(text) < 0 && !scan.IsNone(text) && scan.Fold(text) != "open"
}

// checkPlace refuses a start or an end that is no id, no position and no label.
func (t *table) checkPlace(r row, c *column, text string) error {
	roads := &t.day.d.Options.Roads
	_, notTime := clock.Parse(text)
	switch {
	case !t.isNew(text):
		return nil
	case notTime == nil && c.key != "place":
		return fmt.Errorf("found the time %s, expected the id of a stop: for the shift's %s, add %s",
			scan.Quote(text), c.key, ColumnFlag("shift_"+c.key, c.heading))
	case t.day.spotOf(text).placed, c.key != "end" && t.placed() && (t.says(r, "x") || t.says(r, "lat")), roads.Mention(text), roads.Partial && !t.onTrial:
		return nil
	}
	return fmt.Errorf("found the unknown id %s, expected the id of a stop, a position or a label of the road table%s",
		scan.Quote(text), draft.SuggestID(text, t.day.d.IDs()))
}

// readEnd gives a vehicle the end that two columns have the position of, unless it names one. key is either coordinate.
func (t *table) readEnd(r row, key string, e *entry) error {
	keys := []string{key, partner[key]}
	slices.Sort(keys) // x and lat come first
	position := t.text(r, "end_"+keys[0]) + ";" + t.text(r, "end_"+keys[1])
	if kind, _ := t.day.located(); !t.day.spotOf(position).placed || kind.X != (keys[0] == "x") {
		return fmt.Errorf("found %s, expected an end_%s and an end_%s, and stops that have such a position", scan.Quote(position), keys[0], keys[1])
	}
	if t.text(r, "end") == "" {
		e.vehicle.End = position
	}
	return nil
}

// addHomes makes nodes of the places where vehicles start and end, and gives the vehicles their ids.
func (t *table) addHomes(entries []entry) error {
	type use struct {
		spot
		row int
		id  *string
		// what it is to the vehicle
		what string
	}
	var uses []use
	users := map[spot]int{}
	for i := range entries {
		e := &entries[i]
		start, placed := t.day.spotOf(e.vehicle.Start), e.site.X || e.site.Lat
		switch isNew := t.isNew(e.vehicle.Start); {
		case placed && !isNew && e.vehicle.Start != "" && !scan.IsNone(e.vehicle.Start):
			t.noteOnce(e.site.Position, "home", "ignoring the position of a vehicle whose start is one of the stops")
		case placed:
			if kind, _ := t.day.located(); kind.Lat != e.site.Lat || kind.X != e.site.X {
				return e.site.Errorf("", "found another kind of position than the stops have, expected the same")
			}
			start.placed, start.position = true, [2]float64{e.node.X + e.node.Lat, e.node.Y + e.node.Lon}
			if !isNew {
				start.label = ""
			}
			fallthrough
		case isNew:
			uses = append(uses, use{start, i, &e.vehicle.Start, "home"})
			users[start]++
		}
		if t.isNew(e.vehicle.End) {
			uses = append(uses, use{t.day.spotOf(e.vehicle.End), i, &e.vehicle.End, "end"})
		}
	}
	for _, u := range uses {
		name := t.ids[u.row] + "'s " + u.what
		if users[u.spot] > 1 {
			name = "base"
		}
		nodes := len(t.day.d.Nodes)
		id, err := t.day.add(u.spot, cmp.Or(u.label, name), draft.Place{Position: t.rows[u.row].Position}, false)
		if err != nil {
			return err
		}
		if d, owner := t.day.d, t.ids[u.row]; len(d.Nodes) > nodes && u.label == "" && u.what == "home" && !d.Options.Roads.Mention(name) && d.Options.Roads.Mention(owner) {
			d.Sites[nodes].Label = owner
		}
		*u.id = id.Text
	}
	return nil
}
