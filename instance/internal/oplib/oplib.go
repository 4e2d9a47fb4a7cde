// Package oplib reads OPLib (Kobeaga, Merino and Lozano): a TSPLIB file with a COST_LIMIT and a NODE_SCORE_SECTION.
// One vehicle makes a round trip from the depot.
package oplib

import (
	"bufio"
	"math"
	"regexp"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

var keyword = regexp.MustCompile(`(?i)^\s*((DIMENSION|COST_LIMIT|EDGE_WEIGHT_TYPE)[\s:]+[\w.+-]+|NODE_\w+_SECTION)\s*$`)

// Shows reports whether a line shows that its file is OPLib.
func Shows(line string) bool { return keyword.MatchString(line) }

// reader reads word by word, since a matrix may be wrapped anywhere or not at all.
type reader struct {
	d    *draft.Draft
	text *bufio.Reader
	line int

	seen         map[string]scan.Position
	n            int
	weightType   string
	weightFormat string
	points       [][]float64 // from NODE_COORD_SECTION
	display      [][]float64 // from DISPLAY_DATA_SECTION
	scores       [][]float64
	scoresAt     []scan.Position
}

// Read fills a draft.
func Read(text *scan.Text, d *draft.Draft) error {
	r := reader{d: d, text: text.Reader, line: 1, seen: map[string]scan.Position{}}
	d.Vehicles, d.Given["vehicles"], d.RoundTrip = 1, scan.Position{}, true
	for {
		key, at := r.word()
		if key = strings.ToUpper(key); key == "" || key == "EOF" {
			return r.finish()
		}
		if earlier, ok := r.seen[key]; ok && key != "COMMENT" {
			return at.Errorf(key, "found it twice, expected it once: it is also on line %d", earlier.Line)
		}
		var err error
		if strings.HasSuffix(key, "_SECTION") {
			err = r.section(key, at)
		} else {
			err = r.setting(key, at)
		}
		if err != nil {
			return err
		}
	}
}

// maxWord is far longer than any number, keyword or name.
const maxWord = 1024

// word returns the next word, or "" at the end of the file. A word that is too long ends in "...".
func (r *reader) word() (string, scan.Position) {
	word := make([]byte, 0, 32)
	for {
		c, err := r.text.ReadByte()
		separates := c == ' ' || c == '\t' || c == '\n' || c == ':'
		switch {
		case err != nil:
			return string(word), scan.Line(r.line)
		case separates && len(word) > 0:
			_ = r.text.UnreadByte() // It follows a ReadByte.
			return string(word), scan.Line(r.line)
		case c == '\n':
			r.line++
		case len(word) == maxWord:
			return string(word) + "...", scan.Line(r.line)
		case !separates:
			word = append(word, c)
		}
	}
}

// restOfLine returns the beginning of what is left of the line, after any colon.
func (r *reader) restOfLine() string {
	var rest []byte
	for c, err := r.text.ReadByte(); err == nil && c != '\n'; c, err = r.text.ReadByte() {
		if len(rest) < maxWord {
			rest = append(rest, c)
		}
	}
	r.line++
	return scan.Trim(strings.TrimPrefix(scan.Trim(strings.ToValidUTF8(string(rest), "")), ":"))
}

func (r *reader) setting(key string, at scan.Position) (err error) {
	if scan.IsNumber(key) {
		return at.Errorf("DIMENSION", "found the number %s, expected a keyword: is there more data than %d nodes need?", scan.Quote(key), r.n)
	}
	value := r.restOfLine()
	switch key {
	case "NAME":
		r.d.Name = value
	case "DIMENSION":
		var v float64
		if v, err = scan.PlainAt(value, key, at); err == nil {
			r.n, err = draft.NodeCount(v, key, at)
		}
	case "COST_LIMIT":
		*r.d.Number("max_duration"), err = scan.PlainAt(value, key, at)
		r.d.Given["max_duration"] = at
	case "EDGE_WEIGHT_TYPE":
		r.weightType = strings.ToUpper(value)
		if _, ok := tsplibMetrics[r.weightType]; !ok && r.weightType != "EXPLICIT" {
			err = at.Errorf(key, "found %s, expected EXPLICIT or one of %s", scan.Quote(value), sortedKeys(tsplibMetrics))
		}
	case "EDGE_WEIGHT_FORMAT":
		r.weightFormat = strings.ToUpper(value)
	case "TYPE", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "TSPSOL":
	default:
		if len(r.seen) > scan.MaxPreamble {
			return at.Errorf("", "found %s, expected a keyword of TSPLIB", scan.Quote(key))
		}
		r.d.Warnf(at, "ignoring the unknown keyword %s", scan.Quote(key))
		key = scan.Quote(key)
	}
	r.seen[key] = at
	return err
}

func (r *reader) section(key string, at scan.Position) (err error) {
	r.seen[key] = at
	if r.n == 0 {
		return at.Errorf("DIMENSION", "missing: expected it before %s", scan.Quote(key))
	}
	switch key {
	case "NODE_COORD_SECTION":
		if r.weightType == "" {
			return at.Errorf("EDGE_WEIGHT_TYPE", "missing: expected it before %s", key)
		}
		dimensions := 2
		if strings.HasSuffix(r.weightType, "3D") {
			dimensions = 3
		}
		r.points, _, err = r.table(key, dimensions)
	case "DISPLAY_DATA_SECTION":
		r.display, _, err = r.table(key, 2)
	case "NODE_SCORE_SECTION":
		r.scores, r.scoresAt, err = r.table(key, 1)
	case "EDGE_WEIGHT_SECTION":
		err = r.weights(key, at)
	case "DEPOT_SECTION":
		err = r.depot(key)
	default:
		err = at.Errorf("", "found the section %s, which an orienteering problem does not have", scan.Quote(key))
	}
	return err
}

func (r *reader) number(key string) (float64, scan.Position, error) {
	word, at := r.word()
	if word == "" {
		return 0, at, at.Errorf(key, "found the end of the file, expected data for %d nodes", r.n)
	}
	v, err := scan.PlainAt(word, key, at)
	if err == nil && math.Abs(v) > draft.MaxMagnitude {
		err = at.Errorf(key, "found %v, expected a number of at most %v", v, draft.MaxMagnitude)
	}
	return v, at, err
}

// node reads the number of a node and returns its index.
func (r *reader) node(key string) (int, scan.Position, error) {
	v, at, err := r.number(key)
	if err == nil && (v < 1 || v > float64(r.n) || v != math.Trunc(v)) {
		return 0, at, at.Errorf(key, "found %v, expected the number of a node, from 1 to %d", v, r.n)
	}
	return int(v) - 1, at, err
}

// table reads, for every node in any order, its number and some values.
func (r *reader) table(key string, width int) ([][]float64, []scan.Position, error) {
	rows, places := make([][]float64, r.n), make([]scan.Position, r.n)
	for range r.n {
		i, at, err := r.node(key)
		if err != nil {
			return nil, nil, err
		}
		if rows[i] != nil {
			return nil, nil, at.Errorf(key, "found node %d twice, expected it once: it is also on line %d", i+1, places[i].Line)
		}
		rows[i], places[i] = make([]float64, width), at
		for k := range rows[i] {
			if rows[i][k], _, err = r.number(key); err != nil {
				return nil, nil, err
			}
		}
	}
	return rows, places, nil
}

func (r *reader) weights(key string, at scan.Position) error {
	columns, ok := tsplibLayouts[r.weightFormat]
	if !ok {
		return at.Errorf("EDGE_WEIGHT_FORMAT", "found %s, expected one of %s", scan.Quote(r.weightFormat), sortedKeys(tsplibLayouts))
	}
	// Rows are made as their data arrives, so that a header alone claims no memory.
	times := make([][]float64, r.n)
	for i := range times {
		times[i] = make([]float64, r.n)
		from, to := columns(i, r.n)
		for j := from; j < to; j++ {
			t, at, err := r.number(key)
			if err != nil {
				return err
			}
			if t < 0 {
				return draft.NotATime(key, t, at)
			}
			times[i][j] = t
		}
	}
	for i := 0; i < r.n && r.weightFormat != "FULL_MATRIX"; i++ {
		from, to := columns(i, r.n)
		for j := from; j < to; j++ {
			times[j][i] = times[i][j]
		}
	}
	r.d.TravelTimes = times
	return nil
}

func (r *reader) depot(key string) (err error) {
	if r.d.Depot, _, err = r.node(key); err != nil {
		return err
	}
	if word, at := r.word(); word != "-1" {
		return at.Errorf(key, "found %s, expected -1 after the one depot", scan.Quote(word))
	}
	return nil
}

func (r *reader) finish() error {
	d := r.d
	needed := []string{"DIMENSION", "EDGE_WEIGHT_TYPE", "NODE_COORD_SECTION", "NODE_SCORE_SECTION"}
	if r.weightType == "EXPLICIT" {
		needed[2] = "EDGE_WEIGHT_SECTION"
	}
	for _, key := range needed {
		if _, ok := r.seen[key]; !ok {
			return scan.Line(r.line).Errorf(key, "missing: an OPLib file needs it")
		}
	}
	if at, ok := r.seen["EDGE_WEIGHT_SECTION"]; ok && r.weightType != "EXPLICIT" {
		return at.Errorf("EDGE_WEIGHT_TYPE", "found %s, expected EXPLICIT, since there is an EDGE_WEIGHT_SECTION", r.weightType)
	}
	shown := r.display
	if shown == nil {
		shown = r.points
	}
	geographic := r.weightType == "GEO" && r.display == nil && onEarth(shown)
	for i, score := range r.scores {
		node, s := draft.Node{ID: draft.NumberID(int64(i) + 1), Profit: score[0]}, draft.Site{Place: draft.Place{Position: r.scoresAt[i]}}
		switch {
		case geographic:
			node.Lat, node.Lon, s.Lat, s.Lon = degrees(shown[i][0]), degrees(shown[i][1]), true, true
		case shown != nil:
			node.X, node.Y, s.X, s.Y = shown[i][0], shown[i][1], true, true
		}
		if err := d.AddNode(node, s); err != nil {
			return err
		}
	}
	if d.TravelTimes == nil {
		d.TravelTimes = tsplibMatrix(r.weightType, r.points)
	}
	return nil
}
