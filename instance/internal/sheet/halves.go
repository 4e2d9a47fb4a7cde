// Two keys in one column, as in 9:00-11:00 or 52.4, -1.1. Such a column is only read where the user names it for both.

package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/internal/clock"
	"github.com/topstmin/topstmin/internal/scan"
)

// halves are two keys that can share a column.
type halves struct {
	keys [2]string
	// likely are the headings of such a column.
	likely []string
	split  func(cell string) [2]string
}

var allHalves = []halves{
	{[2]string{"earliest", "latest"}, list("window, time window, slot, time slot, appointment, opening hours"), splitRange},
	{[2]string{"shift_start", "shift_end"}, list("shift, working hours"), splitRange},
	{[2]string{"lat", "lon"}, list("coordinates, coords, gps, position, lat lon, lat lng, lat long"), splitPosition},
}

var timeRange = regexp.MustCompile(`^(\d.*?)(?: ?- ?| to )(\d.*)$`)

// splitRange gives both keys the whole cell if it is one time, or if its first time leans on the second, as in 1-3 pm.
func splitRange(cell string) [2]string {
	if match := timeRange.FindStringSubmatch(scan.Look(cell)); match != nil {
		manner := func(text string) [2]bool {
			_, err := clock.Parse(text)
			return [2]bool{err == nil, strings.ContainsAny(text, "mM")}
		}
		if manner(match[1]) == manner(match[2]) {
			return [2]string{match[1], match[2]}
		}
	}
	return [2]string{cell, cell}
}

func splitPosition(cell string) [2]string {
	for _, separator := range []string{";", ", ", ","} {
		if parts := strings.Split(strings.Trim(cell, "()"), separator); len(parts) == 2 {
			return [2]string{scan.Trim(parts[0]), scan.Trim(parts[1])}
		}
	}
	return [2]string{cell, ""}
}

// half returns a key's part of a cell.
func (l *layout) half(c *column, cell string) string {
	for _, h := range allHalves {
		if k := slices.Index(h.keys[:], c.key); k >= 0 && l.has(h.keys[1-k]) && l.columns[h.keys[1-k]].index == c.index {
			return h.split(cell)[k]
		}
	}
	return cell
}

// suggestHalves maps pairs of missing keys to the free column that probably holds both.
func (l *layout) suggestHalves() map[string]int {
	columns := map[string]int{}
	for _, h := range allHalves {
		found := l.free(func(heading string) bool { return slices.Contains(h.likely, strings.Join(wordsOf(heading), " ")) })
		if len(found) > 0 && !l.has(h.keys[0]) && !l.has(h.keys[1]) {
			columns[h.keys[0]], columns[h.keys[1]] = found[0], found[0]
		}
	}
	return columns
}
