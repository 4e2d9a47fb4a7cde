// Which sheet each --column is meant for, and whether loads come in kinds.

package sheet

import (
	"maps"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

// CheckChoices refuses a choice of column for a key that no sheet has.
func CheckChoices(columns map[string]string) error {
	var known []string
	for _, v := range []vocabulary{stopsVocabulary, fleetVocabulary} {
		for _, f := range v.fields {
			known = append(known, v.flagKey(f.key))
		}
	}
	for _, key := range slices.Sorted(maps.Keys(columns)) {
		if !stopsVocabulary.has(key) && !fleetVocabulary.has(strings.TrimPrefix(key, fleetVocabulary.scope)) {
			return scan.Position{}.Errorf("--column", "found the unknown key %s: did you mean %q? The keys are %s",
				scan.Quote(key), draft.SuggestKey(key, known), strings.Join(known, ", "))
		}
	}
	return nil
}

// shareChoices takes the choices out of the options, and gives them to the sheets. One for a key that both have is the
// stops', unless only the fleet has that heading. It serves the fleet too if that has the heading, and none of the key's
// own name.
func (day *Day) shareChoices() {
	stops, fleet, columns := day.stops, day.fleet, day.d.Options.Columns
	for key, heading := range columns {
		forStops := stops != nil && stops.has(key)
		if fleet != nil && fleet.has(key) {
			lacks := func(t *table) bool { return heading == "" || len(findHeading(t.headings, heading)) == 0 }
			forStops = forStops && (lacks(fleet) || !lacks(stops))
			if !forStops || !lacks(fleet) && !slices.ContainsFunc(fleet.headings, fleet.field(key).isNamed) {
				fleet.choices[key] = heading
				delete(columns, key)
			}
		}
		if forStops {
			stops.choices[key] = heading
			delete(columns, key)
		}
	}
	for key, heading := range columns {
		if own, scoped := strings.CutPrefix(key, fleetVocabulary.scope); scoped && fleet != nil {
			fleet.choices[own] = heading
			delete(columns, key)
		}
	}
}

// findKinds gives the sheets a key for each kind of load, in place of the plain one, if that is what their headings
// mean. A lone demand.kg is as well a plain demand with its unit, and so is one beside a plain number.
func (day *Day) findKinds(tables []*table) {
	d := day.d
	asked, implied := len(d.Options.Kinds) > 0 || d.Capacities != nil, false
	plain := d.Options.HasCapacity || d.Capacity != nil
	for i := range d.Nodes {
		asked, plain = asked || len(d.Nodes[i].Demands) > 0, plain || d.Nodes[i].Demand > 0
	}
	keys := make([][]string, len(tables))
	for k, t := range tables {
		load := t.field(t.loadKey)
		for _, key := range slices.Sorted(maps.Keys(t.choices)) {
			if t.kindOf(key) != "" {
				keys[k], asked = append(keys[k], key), asked || t.choices[key] != ""
			}
		}
		plain = plain || t.choices[load.key] != ""
		for _, heading := range t.headings {
			switch kind := t.kindOf(heading); {
			case kind == "":
				plain = plain || !t.isChosen(load) && t.resembles(heading, load)
			case !slices.Contains(keys[k], load.key+"."+kind):
				keys[k] = append(keys[k], load.key+"."+kind)
				implied = implied || len(keys[k]) > 1 || !t.resembles(heading, load)
			}
		}
	}
	for k, t := range tables {
		if len(keys[k]) > 0 && (asked || implied && !plain) {
			t.vocabulary = t.withKinds(keys[k][:min(len(keys[k]), maxHeadings)], t.choices[t.loadKey] != "")
		}
	}
}
