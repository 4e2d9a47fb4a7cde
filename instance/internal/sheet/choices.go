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
	for _, f := range stopsVocabulary.fields {
		known = append(known, f.key)
	}
	for _, f := range fleetVocabulary.fields {
		if slices.Contains(known, f.key) {
			known = append(known, fleetVocabulary.scope+f.key)
		} else {
			known = append(known, f.key)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(columns)) {
		own, scoped := strings.CutPrefix(key, fleetVocabulary.scope)
		if !slices.Contains(known, key) && (!scoped || !fleetVocabulary.has(own)) {
			return scan.Position{}.Errorf("--column", "found the unknown key %s: did you mean %q? The keys are %s",
				scan.Quote(key), draft.SuggestKey(key, known), strings.Join(known, ", "))
		}
	}
	return nil
}

// stopsChoices takes the choices that are meant for the stops out of the draft's. One for a key that the fleet has too
// is left for the fleet if the stops have no such heading.
func stopsChoices(d *draft.Draft, headings []string) map[string]string {
	choices := map[string]string{}
	for key, heading := range d.Options.Columns {
		forFleet := heading != "" && d.Options.HasFleet && fleetVocabulary.has(key) && len(findHeading(headings, heading)) == 0
		if stopsVocabulary.has(key) && !forFleet {
			choices[key] = heading
			delete(d.Options.Columns, key)
			d.Chosen = append(d.Chosen, [2]string{key, heading})
		}
	}
	return choices
}

// fleetChoices takes the choices that are meant for the fleet. One that the stops have used serves here too, if the
// fleet has that heading and none of the key's own name.
func fleetChoices(d *draft.Draft, headings []string) map[string]string {
	choices := map[string]string{}
	for _, f := range fleetVocabulary.fields {
		for _, used := range d.Chosen {
			if used[0] == f.key && used[1] != "" && len(findHeading(headings, used[1])) > 0 && !slices.ContainsFunc(headings, f.isNamed) {
				choices[f.key] = used[1]
			}
		}
		for _, key := range []string{f.key, fleetVocabulary.scope + f.key} {
			if heading, ok := d.Options.Columns[key]; ok {
				choices[f.key] = heading
				delete(d.Options.Columns, key)
			}
		}
	}
	return choices
}
