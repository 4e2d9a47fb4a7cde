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
	{[2]string{"x", "y"}, list("x y, xy"), splitPosition},
}

// partner maps a coordinate to the one that goes with it.
var partner = map[string]string{"x": "y", "y": "x", "lat": "lon", "lon": "lat"}

func splitRange(cell string) [2]string {
	from, to := clock.SplitRange(scan.Look(cell))
	return [2]string{from, to}
}

var spacedPosition = regexp.MustCompile(`^([-+]?[\d.,]*\d ?[°º]? ?[NS]?) ([-+]?\d.*)$`)

func splitPosition(cell string) [2]string {
	bare := strings.Trim(cell, "()[]")
	for _, separator := range []string{";", ", ", ","} {
		if parts := strings.Split(bare, separator); len(parts) == 2 {
			return [2]string{scan.Trim(parts[0]), scan.Trim(parts[1])}
		}
	}
	if match := spacedPosition.FindStringSubmatch(scan.Look(bare)); match != nil {
		return [2]string{match[1], match[2]}
	}
	return [2]string{cell, ""}
}

// parsePosition reads two coordinates that stand alone, and so have no marks between thousands.
func parsePosition(text string) (position [2]float64, ok bool) {
	if text == "" || !strings.ContainsAny(text[:1], "([-+0123456789") {
		return position, false
	}
	for k, part := range splitPosition(text) {
		if position[k], ok = scan.Plain(strings.Replace(signedDegrees(part, []string{"NS", "EW"}[k]), ",", ".", 1)); !ok {
			break
		}
	}
	return position, ok
}

// signedDegrees turns 1.1° W into -1.1. hemispheres are the letters of the positive and the negative one.
func signedDegrees(cell, hemispheres string) string {
	number := strings.TrimRight(cell, "°º "+hemispheres)
	switch letter := strings.Trim(cell[len(number):], "°º "); {
	case number == "", letter != "" && (len(letter) > 1 || !scan.IsDigits(number[:1])):
		return cell
	case letter == hemispheres[1:]:
		return "-" + number
	}
	return number
}

// shareColumns gives each key of a pair that has one column its half of the cells.
func (l *layout) shareColumns() {
	for _, h := range allHalves {
		if a, b := l.columns[h.keys[0]], l.columns[h.keys[1]]; a != nil && b != nil && a.index == b.index {
			a.split = func(cell string) string { return h.split(cell)[0] }
			b.split = func(cell string) string { return h.split(cell)[1] }
		}
	}
}

// halvesIn returns the two missing fields that a heading hints at, or nil.
func (t *table) halvesIn(heading string) []*field {
	for _, h := range allHalves {
		both := []*field{t.field(h.keys[0]), t.field(h.keys[1])}
		if slices.Contains(h.likely, strings.Join(wordsOf(heading), " ")) && t.lacks(both[0]) && t.lacks(both[1]) {
			return both
		}
	}
	return nil
}
