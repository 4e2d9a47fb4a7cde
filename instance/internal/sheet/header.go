// Package sheet reads a planner's sheets, saved as CSV.
package sheet

import (
	"slices"
	"strings"
	"unicode"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/scan"
)

var (
	columnKeys = []string{"id", "x", "y", "lat", "lon", "profit", "service", "mandatory", "group", "conflicts", "metadata"}

	columnAliases = map[string]string{"latitude": "lat", "longitude": "lon", "lng": "lon", "long": "lon"}
)

// Header is the line of a CSV file that names its columns.
type Header struct {
	// Line counts from 0.
	Line      int
	title     []string // the lines above it
	delimiter rune
	score     int
}

// FindHeader returns the first of the lines that name the most known columns, under any delimiter.
func FindHeader(lines []string) (best Header, found bool) {
	for i, line := range lines {
		width := 0
		for _, delimiter := range ",;\t" {
			if scan.IsBlank(line) {
				break
			}
			cells := scan.SplitLine(line, delimiter)
			score := headingScore(cells)
			if score > best.score || score > 0 && score == best.score && i == best.Line && len(cells) > width {
				best, width = Header{Line: i, title: lines[:i], delimiter: delimiter, score: score}, len(cells)
			}
		}
	}
	return best, best.score > 0
}

// Sure reports whether the line names several columns, and so can hardly be anything but a header.
func (h Header) Sure() bool { return h.score > 1 }

// AreHeadings reports whether some cells name several known columns.
func AreHeadings(cells []string) bool { return headingScore(cells) > 1 }

// headingScore counts the known columns that some cells name.
func headingScore(cells []string) int {
	var keys []string
	for _, cell := range cells {
		if key := columnKey(cell); key != "" && !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	return len(keys)
}

// columnKey returns the known column that a heading names, or "".
func columnKey(heading string) string {
	key := strings.ToLower(heading)
	if slices.Contains(columnKeys, key) {
		return key
	}
	return columnAliases[key]
}

// readColumns returns the key of each column, which is "" for one that is ignored.
func readColumns(header scan.Record, w draft.Warner) ([]string, error) {
	headings := header.Filled()
	keys := make([]string, len(headings))
	for k, heading := range headings {
		key := columnKey(heading)
		if earlier := slices.Index(keys, key); key != "" && earlier >= 0 {
			return nil, header.Errorf(key, "found it as both column %d and column %d, expected it once", earlier+1, k+1)
		}
		keys[k] = key
	}
	var ignored []string
	for k, heading := range headings {
		if keys[k] != "" || heading == "" {
			continue
		}
		if meant := nearMiss(heading, keys); meant != "" {
			return nil, header.Errorf("", "found the unknown column %s: did you mean %q? Correct it, or give it a name unlike that to have it ignored",
				scan.Quote(heading), meant)
		}
		ignored = append(ignored, scan.Quote(heading))
	}
	if len(ignored) > 0 {
		const shown = 20
		if len(ignored) > shown {
			ignored = append(ignored[:shown], "...")
		}
		w.Warnf(header.Position, "ignoring the unknown columns: %s", strings.Join(ignored, ", "))
	}
	if !slices.Contains(keys, "profit") {
		w.Warnf(header.Position, "there is no profit column, so only mandatory stops are worth a visit")
	}
	return keys, nil
}

// nearMiss returns the known column that an unknown heading was probably meant to be, or "". One slip of the finger is
// always a near miss. More slips, or a known name among other words ("service (min)"), are one only where the file
// lacks that column, so that "patient id" may stand next to "id".
func nearMiss(heading string, present []string) string {
	has := func(key string) bool { return slices.Contains(present, key) }
	placed := has("x") && has("y") || has("lat") && has("lon")
	words := headingWords(heading)
	for _, key := range columnKeys {
		edits := draft.EditDistance(heading, key)
		among := slices.ContainsFunc(words, func(word string) bool {
			return columnKey(word) == key || len(key) > 4 && draft.EditDistance(word, key) <= 1
		})
		var near bool
		switch key {
		case "x", "y":
			near = !placed && among
		case "lat", "lon":
			near = !placed && !has(key) && (among || edits == 1)
		case "id":
			near = !has(key) && (among || strings.EqualFold(heading, "ids"))
		default:
			near = edits == 1 || !has(key) && (among || edits <= len(key)/3)
		}
		if near {
			return key
		}
	}
	return ""
}

// headingWords splits a heading at whatever is not a letter, and where a capital follows a small letter.
func headingWords(heading string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range heading {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		previous = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) })
}
