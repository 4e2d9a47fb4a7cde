// The replies that have an object for each pair of places: Valhalla's and Google's.

package matrix

import (
	"encoding/json"
	"math"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

// unlisted is the time of a pair that has no element.
var unlisted = math.Inf(-1)

// routeNotFound is how Google's client libraries write that condition: by its number.
const routeNotFound = "2"

// element is one pair's part of a reply.
type element struct {
	at scan.Position
	// from and to are indices of places.
	from, to int
	// seconds is by key. Services give a time under several.
	seconds map[string]float64
	// status and condition are Google's words for how it went. message is that of an error.
	status, condition, message string
}

// elements reads an array of elements, or of rows of them. Google leaves out an index that is 0.
func (r *reply) elements(key string) error {
	r.timesKey, r.timesAt, r.seconds = key, r.Position(), [][]float64{}
	e := element{seconds: map[string]float64{}}
	width := 0
	place := func(from, to int) error {
		e.from, e.to = from, to
		t, err := r.element(&e)
		if err != nil {
			return err
		}
		for len(r.seconds) <= e.from {
			r.seconds = append(r.seconds, nil)
		}
		row := padded(r.seconds[e.from], e.to+1)
		if row[e.to] != unlisted {
			return e.at.Errorf(r.Path(), "found a second element from place %d to place %d, expected one, with its indices (originIndex and destinationIndex)", e.from, e.to)
		}
		row[e.to], r.seconds[e.from], width = t, row, max(width, len(row))
		return nil
	}
	err := r.Array("an array of elements", func(i int) error {
		if !r.Opens('[') {
			return place(0, 0)
		}
		return r.Array("", func(j int) error {
			if max(i, j) >= draft.MaxNodes {
				return draft.TooManyNodes(r.Path(), r.Position())
			}
			return place(i, j)
		})
	})
	for i := 0; i < len(r.seconds) && err == nil; i++ {
		r.seconds[i] = padded(r.seconds[i], width)
	}
	return err
}

func padded(row []float64, length int) []float64 {
	for len(row) < length {
		row = append(row, unlisted)
	}
	return row
}

// googleRows reads the rows of Google's Distance Matrix.
func (r *reply) googleRows() error {
	r.seconds = [][]float64{}
	e := element{seconds: map[string]float64{}}
	return r.Array("an array of rows", func(i int) error {
		at := r.Position()
		err := r.Object("a row, which is an object with elements", func(key string, _ scan.Position) (err error) {
			if key != "elements" || len(r.seconds) > i {
				return r.Skip()
			}
			e.from, e.to = i, none
			r.seconds, err = appendRow(r.JSON, r.seconds, func() (float64, error) { return r.element(&e) })
			return err
		})
		if err == nil && len(r.seconds) <= i {
			err = at.Errorf(r.Path(), "found no elements, expected one for each destination")
		}
		return err
	})
}

// element reads an element into e, which holds its indices by default, and returns its seconds.
func (r *reply) element(e *element) (float64, error) {
	e.at, e.status, e.condition, e.message = r.Position(), "", "", ""
	clear(e.seconds)
	err := r.Object("an object with the time between two places", func(key string, _ scan.Position) (err error) {
		switch key {
		case "from_index", "originIndex", "origin_index":
			e.from, err = r.index()
		case "to_index", "destinationIndex", "destination_index":
			e.to, err = r.index()
		case "time", "duration", "duration_in_traffic", "staticDuration":
			e.seconds[key], err = r.duration()
		case "condition":
			e.condition, err = r.said()
		case "status":
			err = r.status(e)
		case "error":
			e.message, err = r.said()
		case "fallbackInfo", "fallback_info":
			r.guessed++
			err = r.Skip()
		default:
			err = r.Skip()
		}
		return err
	})
	switch {
	case err != nil:
		return 0, err
	case e.message != "":
		return 0, e.at.Errorf(r.Path(), "the request for travel times failed, and the server said %s", scan.QuoteLong(e.message))
	case e.status == "NOT_FOUND":
		r.unlocated++
		return noRoad, nil
	case e.status == "ZERO_RESULTS", e.status == "MAX_ROUTE_LENGTH_EXCEEDED", e.condition == "ROUTE_NOT_FOUND", e.condition == routeNotFound:
		return noRoad, nil
	case e.status != "" && e.status != "OK":
		return 0, e.at.Errorf(r.Path(), "found the status %s, expected \"OK\": the request for this pair failed", scan.Quote(e.status))
	}
	for _, key := range []string{"duration_in_traffic", "duration", "time", "staticDuration"} {
		if t, ok := e.seconds[key]; ok {
			r.inTraffic = r.inTraffic || key == "duration_in_traffic"
			return t, nil
		}
	}
	if e.from == e.to {
		return 0, nil
	}
	return 0, e.at.Errorf(r.Path(), "found no duration, expected one: ask for it, and for the condition, in the request's field mask")
}

// status reads a word, or an object that is empty unless the element failed.
func (r *reply) status(e *element) error {
	raw, err := r.Raw()
	var failure struct {
		Code    int
		Message string
	}
	if err == nil && json.Unmarshal(raw, &e.status) != nil && json.Unmarshal(raw, &failure) == nil && failure.Code != 0 {
		if e.message = failure.Message; e.message == "" {
			e.message = string(raw)
		}
	}
	return err
}

func (r *reply) index() (int, error) {
	const expected = "the index of a place, from 0"
	t, err := r.Token()
	if err != nil {
		return 0, err
	}
	v, err := r.Float(t, expected)
	switch {
	case err != nil:
		return 0, err
	case v >= draft.MaxNodes:
		return 0, draft.TooManyNodes(r.Path(), t.Position)
	case v < 0 || v != math.Trunc(v):
		return 0, r.Unexpected(t, expected)
	}
	return int(v), nil
}

// duration reads seconds: a number, null, a string such as "90s", or an object with a value.
func (r *reply) duration() (seconds float64, err error) {
	const expected = `seconds, such as "90s"`
	switch {
	case r.Opens('"'):
		t, err := r.Token()
		digits, hasUnit := strings.CutSuffix(string(t.Text), "s")
		seconds, ok := scan.Plain(digits)
		if err == nil && (!hasUnit || !ok || seconds < 0) {
			err = r.Unexpected(t, expected)
		}
		return seconds, err
	case !r.Opens('{'):
		return readTime(r.JSON, lowestTime)
	}
	at, found := r.Position(), false
	err = r.Object("", func(key string, _ scan.Position) (err error) {
		if key != "value" {
			return r.Skip()
		}
		found = true
		seconds, err = readTime(r.JSON, lowestTime)
		return err
	})
	if err == nil && !found {
		err = at.Errorf(r.Path(), "found no value, expected the seconds")
	}
	return seconds, err
}
