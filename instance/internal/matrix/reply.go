// The replies of routing services. All count seconds, from the place of each row to the place of each column.
//
//	OSRM, openrouteservice   durations, with null for no road; sources and destinations hold [lon, lat]
//	Valhalla                 sources_to_targets: rows of objects with a time, or else an object with durations
//	Google Distance Matrix   rows of elements, each with a status and a duration
//	Google Routes            one array of elements in any order, each with its two indices

package matrix

import (
	"encoding/json"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

// lowestTime is in seconds. OSRM's rounding leaves the time between two points of one road a little below zero.
const lowestTime = -5

type reply struct {
	day
	*scan.JSON

	// seconds holds the times as the reply has them, under timesKey.
	seconds  [][]float64
	timesKey string
	timesAt  scan.Position

	rows, columns side
	// failure is what the service said in place of times, by key.
	failure map[string]string
	// guessed counts the times that the service says it could not work out as it was asked to.
	guessed int
	// unlocated counts the pairs of which the service could not find a place.
	unlocated int
	// below counts the times that were taken, and are below 0.
	below                 int
	inTraffic, toldOfMove bool
}

func (s day) readReply(text *scan.JSON, isList bool) (r *reply, err error) {
	r = &reply{day: s, JSON: text, failure: map[string]string{}}
	if isList {
		err = r.elements("")
	} else {
		err = r.Object("a CSV table, or an OSRM reply or that of another service, with times in seconds", r.member)
	}
	if err == nil {
		err = r.Finish()
	}
	for _, step := range []func() error{r.checkSuccess, r.checkUnit} {
		if err == nil {
			err = step()
		}
	}
	if err != nil {
		return nil, err
	}
	if len(r.rows) != len(r.seconds) {
		r.rows = nil
	}
	if len(r.columns) != len(r.seconds[0]) {
		r.columns = nil
	}
	return r, nil
}

func (r *reply) member(key string, at scan.Position) (err error) {
	switch key {
	case "durations", "sources_to_targets", "rows":
		if r.timesKey != "" {
			return at.Errorf(key, "found times twice, expected them once")
		}
		r.timesKey, r.timesAt = key, at
		return r.times(key)
	case "sources", "origin_addresses":
		r.rows, err = r.side()
	case "destinations", "targets", "destination_addresses":
		r.columns, err = r.side()
	case "fallback_speed_cells":
		if t, err := r.Token(); err != nil || t.Kind != scan.Array {
			return err
		}
		err = r.Array("", func(int) error { r.guessed++; return r.Skip() })
	case "code", "status", "error", "message", "error_message":
		r.failure[key], err = r.said()
	default:
		err = r.Skip()
	}
	return err
}

// said reads a string, or the message of an object.
func (r *reply) said() (string, error) {
	raw, err := r.Raw()
	var (
		text   string
		object struct{ Message string }
	)
	switch {
	case json.Unmarshal(raw, &text) == nil:
		return text, err
	case json.Unmarshal(raw, &object) == nil && object.Message != "":
		return object.Message, err
	}
	return string(raw), err
}

func (r *reply) times(key string) (err error) {
	switch {
	case key == "rows":
		return r.googleRows()
	case key == "durations":
		r.seconds, err = readRows(r.JSON, func() (float64, error) { return readTime(r.JSON, lowestTime) })
		return err
	case !r.Opens('{'):
		return r.elements(key)
	}
	return r.Object("", func(key string, _ scan.Position) error {
		if key == "durations" {
			return r.times(key)
		}
		return r.Skip()
	})
}

// checkSuccess passes on what the service said of a request that failed.
func (r *reply) checkSuccess() error {
	cause := ""
	for _, key := range []string{"message", "error_message", "error"} {
		if r.failure[key] != "" {
			cause = scan.QuoteLong(r.failure[key])
		}
	}
	for _, key := range []string{"code", "status"} {
		if state := r.failure[key]; state != "" && state != "200" && !strings.EqualFold(state, "ok") {
			if cause != "" {
				cause = ", with the message " + cause
			}
			return scan.Position{}.Errorf(key, "found %s%s, expected \"Ok\": the request for travel times failed", scan.Quote(state), cause)
		}
	}
	switch {
	case r.failure["error"] != "" || cause != "" && r.seconds == nil:
		return scan.Position{}.Errorf("", "the request for travel times failed, and the server said %s", cause)
	case r.seconds == nil:
		return scan.Position{}.Errorf("durations", "missing: expected the reply of OSRM, openrouteservice, Valhalla or Google, asked for durations")
	case len(r.seconds) == 0:
		return r.timesAt.Errorf(r.timesKey, "found no times, expected a row for each stop")
	}
	return nil
}

func (r *reply) checkUnit() error {
	if unit := r.d.Options.MatrixUnit; unit.Size != 0 && unit != draft.Seconds {
		return scan.Position{}.Errorf("--matrix-unit", "found %s, but a service's reply counts seconds, and is converted by itself: leave it out", unit.Name)
	}
	return nil
}

// minutes returns the time of a row and a column, which may be unlisted.
func (r *reply) minutes(row, column int) float64 {
	t := r.seconds[row][column]
	if t < 0 && t != unlisted {
		r.below++
		return 0
	}
	return t / 60
}

// whole takes the times between all nodes out of the reply.
func (r *reply) whole() ([][]float64, error) {
	rowOf, columnOf, err := r.match()
	if err != nil {
		return nil, err
	}
	times, picked := make([][]float64, r.n), make([]float64, r.n)
	uses := make([]int, len(r.seconds))
	for _, row := range rowOf {
		uses[row]++
	}
	for i, row := range rowOf {
		for j, column := range columnOf {
			switch picked[j] = r.minutes(row, column); {
			case picked[j] != unlisted:
			case row != rowOf[j]:
				return nil, r.timesAt.Errorf(r.arcKey(i, j), "found no element, expected one for each pair of stops: ask for all of them as both origins and destinations")
			default:
				picked[j] = 0
			}
		}
		if uses[row]--; uses[row] == 0 && len(r.seconds[row]) == r.n {
			times[i] = r.seconds[row][:0]
		}
		times[i] = append(times[i], picked...)
	}
	r.tellOfTimes()
	r.warnOfDiagonal(times)
	return times, nil
}

// tellOfTimes tells of those that are not what was asked for.
func (r *reply) tellOfTimes() {
	for _, c := range []struct {
		count  int
		format string
	}{
		{r.below, "taking the times that are a little below 0 (%d of them) as 0"},
		{r.guessed, "%d of the times are guesses: the server found no route as it was asked, and fell back on an estimate"},
		{r.unlocated, "taking the pairs with a place that the server could not find (%d of them) as forbidden arcs"},
	} {
		if c.count > 0 {
			r.Warnf(scan.Position{}, c.format, c.count)
		}
	}
	if r.inTraffic {
		r.Notef(scan.Position{}, "reading duration_in_traffic where the reply has it")
	}
}
