package sheet

import (
	"regexp"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

var spanPart = regexp.MustCompile(`^(\d[\d.,]*) ?(\pL+)\.? ?`)

// ParseSpan returns the minutes of a duration that names its units, from the largest down, as in 1.5 h or 1 hour 5 mins.
func ParseSpan(cell string, numbers *scan.Numbers) (minutes float64, ok bool) {
	var last draft.Unit
	for rest := scan.Look(cell); rest != ""; {
		part := spanPart.FindStringSubmatch(rest)
		if part == nil {
			return 0, false
		}
		unit := units[strings.ToLower(part[2])]
		if unit.Measures != "time" || ok && unit.Size >= last.Size {
			return 0, false
		}
		v, err := numbers.Parse(part[1])
		if err != nil {
			return 0, false
		}
		minutes, last, rest, ok = minutes+unit.Convert(v, draft.Minutes), unit, rest[len(part[0]):], true
	}
	return minutes, ok
}
