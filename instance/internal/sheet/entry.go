// What each key makes of its cell.

package sheet

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/clock"
	"github.com/topstmin/topstmin/internal/scan"
)

// entry is what a row says. In a sheet of vehicles, the node and its site are the vehicle's home.
type entry struct {
	node      draft.Node
	site      draft.Site
	after     draft.After
	conflicts []int // rows
	vehicle   draft.Vehicle
}

// gapKeys say more of the key after.
var gapKeys = list("min_gap, max_gap, same_vehicle")

// entries reads all rows.
func (t *table) entries() ([]entry, error) {
	entries, columns := make([]entry, len(t.rows)), t.inOrder()
	for i, r := range t.rows {
		e := &entries[i]
		e.site.Position, e.vehicle.Position = r.Position, r.Position
		for _, c := range columns {
			err := t.read(r, c, e)
			switch {
			case err == nil:
				continue
			case !c.chosen && (c.optional || !c.isNamed(c.heading)):
				// The column may not be meant for the key.
				return nil, r.Errorf(c.key, "%v; to ignore the column %s, add %s", err, scan.Quote(c.heading), t.flag(c.field, ""))
			}
			return nil, r.Errorf(c.key, "%v", err)
		}
		if t.text(r, "id") != "" {
			e.node.ID = draft.TextID(t.ids[i])
		}
	}
	t.warnOfNumbers()
	return entries, nil
}

// read puts a cell into an entry. An error says what was found and what was expected.
func (t *table) read(r row, c *column, e *entry) (err error) {
	cell := t.cell(r, c)
	if c.key != "metadata" && cell.Fault() != nil {
		return cell.Fault()
	}
	switch text := cell.Text; {
	case text == "" || c.key == "id":
	case c.key == "metadata":
		e.node.Metadata = json.RawMessage(scan.JSONString(text))
	case c.key == "vehicle":
		e.node.Vehicle, err = t.vehicle(cell)
	case c.key == "conflicts":
		e.conflicts, err = t.conflicts(cell)
	case c.key == "start", c.key == "place" && t.isFleet():
		e.vehicle.Start, err = text, t.checkPlace(r, c, text)
	case c.key == "end":
		e.vehicle.End, err = text, t.checkPlace(r, c, text)
	case c.key == "mandatory":
		e.node.Mandatory, err = t.yesOrNo(r, c, text)
	case c.key == "same_vehicle":
		e.after.SameVehicle, err = t.yesOrNo(r, c, text)
	case c.key == "breaks" && slices.Contains(list("none, no, 0"), scan.Fold(text)):
		e.vehicle.Breaks = []draft.Break{}
	case c.key == "after" && t.names.Find(text) >= 0:
		e.after.ID = text
	case t.isBlank(r, c, text):
	case c.key == "after":
		err = unknownID(text, t.ids)
	case strings.HasPrefix(c.key, "end_"):
		err = t.readEnd(r, strings.TrimPrefix(c.key, "end_"), e)
	case c.key == "group":
		e.node.Group = text
	case c.key == "place":
		e.site.Label = text
	case c.key == "usual_vehicle":
		e.node.UsualVehicle = draft.TextID(text)
	case c.key == "skills":
		e.node.Skills, err = t.skills(r, cell)
	case c.key == "windows":
		e.node.Windows, err = t.windows(r, c, cell)
	case c.key == "breaks":
		e.vehicle.Breaks, err = t.breaks(r, c, cell)
	default:
		var v float64
		if v, err = t.number(r.Position, c, cell); err == nil {
			err = t.setNumber(r, c, v, e)
		}
	}
	return err
}

func (t *table) setNumber(r row, c *column, v float64, e *entry) (err error) {
	switch key, kind, _ := strings.Cut(c.key, "."); {
	case c.kind == coordinate && t.isFleet() && !t.says(r, partner[key]):
		return fmt.Errorf("found %v alone, expected %s too", v, partner[key])
	case key == "lat" && (v < -90 || v > 90) && c.lenient, key == "lon" && (v < -180 || v > 180) && c.lenient:
		return fmt.Errorf("found %v, expected degrees", v)
	case c.kind != coordinate && (v < 0 || v > draft.MaxMagnitude) && c.optional:
		return fmt.Errorf("found %v, expected a number from 0 to %v", v, draft.MaxMagnitude)
	case kind != "" && t.isFleet():
		e.vehicle.Capacities = with(e.vehicle.Capacities, kind, v)
	case kind != "":
		e.node.Demands = with(e.node.Demands, kind, v)
	case key == "crew":
		e.node.Crew, err = draft.Count(v, 1, draft.MaxCrew, key, r.Position)
	case key == "max_stops":
		e.vehicle.MaxStops = new(int)
		*e.vehicle.MaxStops, err = draft.Count(v, 0, draft.MaxVehicles, key, r.Position)
	case key == "min_gap":
		e.after.MinGap = v
	case key == "max_gap":
		e.after.MaxGap = &v
	case (key == "speed" || key == "speed_factor") && v == 0 && !t.onTrial:
		return errors.New("found 0, expected a number above 0")
	case key == "speed":
		e.vehicle.Speed = v
	case key == "speed_factor":
		e.vehicle.SpeedFactor = v
	case key == "capacity":
		e.vehicle.Capacity = new(c.unit.Convert(v, t.day.demandUnit()))
	case t.isFleet() && c.kind != coordinate:
		*e.vehicle.Number(key) = v
	default:
		*e.node.Number(key, &e.site) = v
	}
	return err
}

func with(loads map[string]float64, kind string, v float64) map[string]float64 {
	if loads == nil {
		loads = map[string]float64{}
	}
	loads[kind] = v
	return loads
}

// isBlank reports whether a cell holds a mark for nothing, which it warns of.
func (t *table) isBlank(r row, c *column, cell string) bool {
	none := scan.IsNone(cell)
	switch {
	case c.key == "profit" && t.day.wordFor(cell) != "":
		return false
	case c.kind != text && (strings.EqualFold(cell, "nan") || cell[0] == '#'):
		return false // A calculation failed.
	case none && c.kind != text && strings.Trim(scan.Look(cell), "-") == "":
		return true // as accounting formats show 0
	case none:
		t.warnOnce(r.Position, "none "+c.key, "%s: taking %s, here and below, as an empty cell", c.key, scan.Quote(cell))
	}
	return none
}

// Spreadsheets translate TRUE and FALSE into the language that they run in.
var (
	yesWords = list("yes, y, x, true, t, 1, ✓, ✔, ☑, ja, wahr, waar, oui, vrai, si, sí, sì, sim, vero, verdadero, verdadeiro")
	noWords  = list("no, n, -, false, f, 0, ☐, nein, falsch, nee, onwaar, non, faux, não, falso")
)

func (t *table) yesOrNo(r row, c *column, cell string) (bool, error) {
	word := scan.Fold(cell)
	v, isNumber := scan.Plain(strings.Replace(word, ",", ".", 1))
	switch {
	case isNumber && v == 1, slices.Contains(yesWords, word):
		return true, nil
	case isNumber && v == 0, slices.Contains(noWords, word), t.isBlank(r, c, cell):
		return false, nil
	}
	return false, fmt.Errorf("found %s, expected yes, x, true or 1, or else no, false, 0 or nothing", scan.Quote(cell))
}

// items splits a cell at its line breaks and at some separators.
func items(cell scan.Cell, separators string) (all []string) {
	for item := range strings.FieldsFuncSeq(cmp.Or(cell.Lines, cell.Text), func(r rune) bool { return strings.ContainsRune(separators+"\r\n", r) }) {
		if item = scan.Trim(item); item != "" {
			all = append(all, item)
		}
	}
	return all
}

// skills reads a list of words, also as programs print one: ['gas', 'oil'].
func (t *table) skills(r row, cell scan.Cell) (skills []string, err error) {
	quotes := ""
	if ends := cell.Text[:1] + cell.Text[len(cell.Text)-1:]; (ends == "[]" || ends == "{}") && !strings.ContainsAny(cell.Text[1:], "[{") {
		cell, quotes = scan.Cell{Text: cell.Text[1 : len(cell.Text)-1]}, `'"`
	} else if strings.ContainsAny(cell.Text, ",;") && t.day.fleet != nil {
		t.warnOnce(r.Position, "skills", "taking %s as several skills: separate them by |", scan.Quote(cell.Text))
	}
	for _, skill := range items(cell, "|,;") {
		if len(skills) == draft.MaxSkills {
			return nil, draft.TooMany("skills", draft.MaxSkills, "", r.Position)
		}
		if skill = scan.Trim(strings.Trim(skill, quotes)); skill != "" && !slices.Contains(skills, skill) {
			skills = append(skills, skill)
		}
	}
	return skills, nil
}

// vehicle returns a cell that names one vehicle or several. They are found once the fleet is known, which may be JSON's.
func (t *table) vehicle(cell scan.Cell) (draft.ID, error) {
	if fleet := t.day.fleet; t.onTrial && fleet != nil && !scan.IsNone(cell.Text) {
		for _, name := range items(cell, "|") {
			if !slices.ContainsFunc(fleet.ids, func(id string) bool { return strings.EqualFold(id, name) }) {
				return draft.ID{}, unknownID(name, fleet.ids)
			}
		}
	}
	if fleet := t.day.fleet; cell.Lines != "" && fleet != nil && fleet.names.Find(cell.Text) < 0 {
		return draft.TextID(strings.Join(items(cell, "|"), "|")), nil
	}
	return draft.TextID(cell.Text), nil
}

func unknownID(id string, ids []string) error {
	return fmt.Errorf("found the unknown id %s, expected the id of a node%s", scan.Quote(id), draft.SuggestID(id, ids))
}

// conflicts returns the rows that a cell names.
func (t *table) conflicts(cell scan.Cell) (rows []int, err error) {
	ids := strings.Split(cell.Text, "|")
	if slices.ContainsFunc(ids, func(id string) bool { return t.names.Find(scan.Trim(id)) < 0 }) {
		ids = items(cell, "|")
	}
	for _, id := range ids {
		switch i := t.names.Find(scan.Trim(id)); {
		case i >= 0:
			rows = append(rows, i)
		case scan.IsNone(id):
		case strings.ContainsAny(id, ",;"):
			return nil, fmt.Errorf("found the unknown id %s, expected ids separated by |", scan.Quote(id))
		default:
			return nil, unknownID(id, t.ids)
		}
	}
	return rows, nil
}

// momentsIn returns the times of day in a list of windows or breaks.
func momentsIn(cell scan.Cell) (moments []scan.Cell) {
	for _, item := range items(cell, "|;") {
		for _, end := range splitRange(item[strings.IndexByte(item, '@')+1:]) {
			moments = append(moments, scan.Cell{Text: end})
		}
	}
	return moments
}

// times reads some parts of a column's cell: the times of day, and before those any duration.
func (t *table) times(r row, c *column, parts ...string) ([]float64, error) {
	times := make([]float64, len(parts))
	for k, part := range parts {
		as := column{field: &field{key: c.key, kind: time, lasts: k < len(parts)-2}, numbers: c.numbers}
		var err error
		if times[k], err = t.number(r.Position, &as, scan.Cell{Text: part}); err != nil {
			return nil, err
		}
	}
	return times, nil
}

func (t *table) windows(r row, c *column, cell scan.Cell) (windows []draft.Window, err error) {
	if t.says(r, "earliest") || t.says(r, "latest") {
		return nil, fmt.Errorf("found %s beside an earliest or a latest, expected only one way to give the window", scan.Quote(cell.Text))
	}
	separators := "|;"
	if strings.Contains(cell.Text, ":") && !strings.Contains(cell.Text, "/") {
		separators += ","
	}
	for _, item := range items(cell, separators) {
		ends := splitRange(item)
		if ends[0] == scan.Look(item) {
			return nil, fmt.Errorf("found %s, expected windows such as 9:00-11:00|14:00-16:00", scan.Quote(item))
		}
		times, err := t.times(r, c, ends[:]...)
		if err != nil {
			return nil, err
		}
		if len(windows) == draft.MaxWindows {
			return nil, draft.TooMany("windows", draft.MaxWindows, "", r.Position)
		}
		windows = append(windows, draft.Window{Earliest: times[0], Latest: times[1]})
	}
	return windows, nil
}

func (t *table) breaks(r row, c *column, cell scan.Cell) (breaks []draft.Break, err error) {
	for _, item := range items(cell, "|;") {
		parts, ok := clock.SplitBreak(scan.Look(item))
		if !ok {
			return nil, fmt.Errorf("found the break %s, %w", scan.Quote(item), clock.ErrNotBreak)
		}
		times, err := t.times(r, c, parts[:]...)
		if err != nil {
			return nil, err
		}
		if len(breaks) == draft.MaxBreaks {
			return nil, draft.TooMany("breaks", draft.MaxBreaks, "", r.Position)
		}
		breaks = append(breaks, draft.Break{Duration: times[0], Earliest: times[1], Latest: times[2]})
	}
	return breaks, nil
}
