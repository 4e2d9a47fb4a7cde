package instance_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// town holds the latitude and longitude of some places, each a few hundred metres or more from the next.
type town [][2]float64

func townOf(n int) (places town) {
	for i := range n {
		places = append(places, [2]float64{52.4 + 0.003*float64(i*i%17), -1.1 + 0.004*float64(i)})
	}
	return places
}

var placedStops = townOf(3).sheet(3)

func decimal(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// sheet lists the first n places as stops.
func (places town) sheet(n int) string {
	text := "id,lat,lon,profit\n"
	for i, p := range places[:n] {
		text += fmt.Sprintf("s%d,%.4f,%.4f,%d\n", i, p[0], p[1], min(i, 1))
	}
	return text
}

// seconds differ by direction. There is no road from place 1 to place 2.
func (places town) seconds(i, j int) float64 {
	if i == 1 && j == 2 {
		return inf
	}
	return math.Round(math.Hypot(places[i][0]-places[j][0], places[i][1]-places[j][1]) * float64(12000+50*i))
}

type object = map[string]any

func marshal(v any) string {
	text, _ := json.Marshal(v)
	return string(text)
}

func each[T any](order []int, item func(k, i int) T) (items []T) {
	for k, i := range order {
		items = append(items, item(k, i))
	}
	return items
}

func (places town) table(rows, columns []int, cell func(row, column int, seconds any) any) [][]any {
	return each(rows, func(r, i int) []any {
		return each(columns, func(c, j int) any {
			if t := places.seconds(i, j); t != inf {
				return cell(r, c, t)
			}
			return cell(r, c, nil)
		})
	})
}

func bareCell(_, _ int, seconds any) any { return seconds }

// waypoints are moved 20 metres to the north, as to a road.
func (places town) waypoints(order []int, moved string) []object {
	return each(order, func(_, i int) object {
		return object{"location": []float64{places[i][1], places[i][0] + 0.00018}, moved: 20}
	})
}

// services write a reply for the given places as rows and as columns.
var services = []struct {
	name        string
	givesPlaces bool
	write       func(places town, rows, columns []int) string
}{
	{"OSRM", true, func(places town, rows, columns []int) string {
		return marshal(object{"code": "Ok", "durations": places.table(rows, columns, bareCell),
			"sources": places.waypoints(rows, "distance"), "destinations": places.waypoints(columns, "distance")})
	}},
	{"openrouteservice", true, func(places town, rows, columns []int) string {
		return marshal(object{"durations": places.table(rows, columns, bareCell), "metadata": object{"service": "matrix"},
			"sources": places.waypoints(rows, "snapped_distance"), "destinations": places.waypoints(columns, "snapped_distance")})
	}},
	{"Valhalla", true, func(places town, rows, columns []int) string {
		at := func(_, i int) object { return object{"lat": places[i][0] + 0.0002, "lon": places[i][1]} }
		return marshal(object{"sources": each(rows, at), "targets": [][]object{each(columns, at)}, "units": "kilometers",
			"sources_to_targets": places.table(rows, columns, func(r, c int, seconds any) any {
				return object{"from_index": r, "to_index": c, "time": seconds, "distance": 1}
			})})
	}},
	{"Valhalla, concise", false, func(places town, rows, columns []int) string {
		return marshal(object{"sources_to_targets": object{"durations": places.table(rows, columns, bareCell), "distances": [][]int{{1}}}})
	}},
	{"Google Distance Matrix", true, func(places town, rows, columns []int) string {
		address := func(_, i int) string { return fmt.Sprint("s", i) }
		table := places.table(rows, columns, func(_, _ int, seconds any) any {
			if seconds == nil {
				return object{"status": "ZERO_RESULTS"}
			}
			return object{"status": "OK", "duration": object{"value": seconds, "text": "5 mins"}, "distance": object{"value": 1}}
		})
		return marshal(object{"status": "OK", "origin_addresses": each(rows, address), "destination_addresses": each(columns, address),
			"rows": each(rows, func(r, _ int) object { return object{"elements": table[r]} })})
	}},
	{"Google Routes", false, func(places town, rows, columns []int) string {
		var elements []any
		places.table(rows, columns, func(r, c int, seconds any) any {
			e := object{"status": object{}, "condition": "ROUTE_NOT_FOUND"}
			if seconds != nil {
				e["condition"], e["duration"] = "ROUTE_EXISTS", fmt.Sprint(seconds, "s")
			}
			for key, index := range map[string]int{"originIndex": r, "destinationIndex": c} {
				if index > 0 {
					e[key] = index
				}
			}
			elements = append([]any{e}, elements...)
			return nil
		})
		return marshal(elements)
	}},
}

func TestRepliesAreMatchedToTheStops(t *testing.T) {
	for seed := range seeds(100) {
		random := rand.New(rand.NewPCG(seed, 1))
		n := 4 + random.IntN(5)
		places := townOf(n + random.IntN(3))
		inOrder := each(make([]int, n), func(k, _ int) int { return k })
		want := each(inOrder, func(_, i int) []float64 {
			return each(inOrder, func(_, j int) float64 { return places.seconds(i, j) / 60 })
		})
		for _, service := range services {
			rows, columns, says := inOrder, inOrder, ""
			if service.givesPlaces && seed%4 > 0 {
				rows, columns, says = random.Perm(len(places)), random.Perm(len(places)), "matching its rows and columns to the stops"
			}
			in, warnings, err := read(places.sheet(n), withMatrix(service.write(places, rows, columns)))
			require.NoError(t, err, "%s, seed %d", service.name, seed)
			require.Equal(t, want, in.TravelTimes, "%s, seed %d", service.name, seed)
			assertSays(t, warnings, says, service.name)
			assert.LessOrEqual(t, len(warnings), 1, warnings)
		}
	}
}

func TestReplyWhosePlacesAreNotQuiteTheStops(t *testing.T) {
	osrm, places := services[0].write, townOf(4)
	reading := func(stops, reply string) ([][]float64, []string) {
		in, warnings, err := read(stops, withMatrix(reply))
		require.NoError(t, err)
		return in.TravelTimes, warnings
	}
	order := []int{0, 1, 2, 3}
	want, _ := reading(places.sheet(4), osrm(places, order, order))

	got, _ := reading("id,profit\na,0\nb,1\nc,1\nd,1\n", osrm(places, order, []int{3, 1, 0, 2}))
	assert.Equal(t, want, got, "with no coordinates, the columns follow the rows")

	got, _ = reading(places.sheet(4)+fmt.Sprintf("twin,%.4f,%.4f,1\n", places[3][0], places[3][1]), osrm(places, order, order))
	assert.Equal(t, append(want[3], 0), got[4], "two stops at one address share a place")

	const neighbours = "id,lat,lon,profit\nD,52.4,-1.1,0\nA,52.41,-1.1,1\nB,52.4101,-1.1,1\n"
	got, warnings := reading(neighbours, `{"sources": [{"lat": 52.4, "lon": -1.1}, {"lat": 52.4101, "lon": -1.1}, {"lat": 52.41, "lon": -1.1}],
		"durations": [[0, 60, 120], [60, 0, 60], [60, 60, 0]]}`)
	assert.Equal(t, []float64{0, 1, 2}, got[0], "neighbours that were moved past each other keep their order")
	assert.Empty(t, warnings)

	moved := townOf(4)
	moved[2][0] += 0.1
	_, warnings = reading(moved.sheet(4), osrm(places, order, order))
	assertSays(t, warnings, `source 3 lies 11.1 km from stop 3, "s2"`, nil)
	_, _, err := read(moved.sheet(3), withMatrix(osrm(places, order, order)))
	assertFault(t, err, `found no source at "s2"`)
	_, _, err = read(places.sheet(4)+fmt.Sprintf("next door,%.4f,%.4f,1\n", places[3][0]+0.001, places[3][1]), withMatrix(osrm(places, order, order)))
	assertFault(t, err, `found no source at "next door"`)
	_, _, err = read(namedStops, withMatrix(osrm(townOf(6), []int{0, 1, 2}, []int{3, 4, 5})))
	assertFault(t, err, "found other places in the columns than in the rows")
}

func TestRepliesThatNeedAWord(t *testing.T) {
	const stops = "id,profit\nD,0\nA,1\n"
	google := func(element string) string {
		const ok = `{"status": "OK", "duration": {"value": 0}}`
		return `{"rows": [{"elements": [` + ok + "," + element + `]}, {"elements": [` + ok + "," + ok + "]}]}"
	}
	routes := func(element string) string {
		return `[{"destinationIndex": 1, ` + element + `}, {"originIndex": 1, "duration": "60s"}]`
	}
	for _, c := range []struct {
		reply, says string
		want        float64
	}{
		{`{"durations": [[0, -0.4], [1, 0]]}`, "a little below 0", 0},
		{`{"durations": [[0, 60], [1, 0]], "fallback_speed_cells": [[0, 1]]}`, "1 of the times are guesses", 1},
		{google(`{"status": "NOT_FOUND"}`), "could not find", inf},
		{google(`{"status": "OK", "duration": {"value": 60}, "duration_in_traffic": {"value": 90}}`), "duration_in_traffic", 1.5},
		{routes(`"duration": "7.5s", "staticDuration": "1s", "fallbackInfo": {}`), "guesses", 0.125},
	} {
		in, warnings, err := read(stops, withMatrix(c.reply))
		require.NoError(t, err, c.reply)
		assert.Equal(t, c.want, in.TravelTimes[0][1], c.reply)
		assertSays(t, warnings, c.says, c.reply)
	}
	long := strings.Repeat("Too many places. ", 10)
	for reply, want := range map[string]string{
		`{"durations": [[0, -60], [1, 0]]}`:                                         "found -60",
		`{"error": {"code": 6004, "message": "` + long + `"}}`:                      long,
		`{"error": "Access denied"}`:                                                `the server said "Access denied"`,
		`{"error_code": 171, "error": "No edges", "status": "Bad Request"}`:         `found "Bad Request", with the message "No edges"`,
		`{"rows": [], "status": "REQUEST_DENIED", "error_message": "No key given"}`: `found "REQUEST_DENIED", with the message "No key given"`,
		`[{"error": {"code": 400, "message": "No field mask"}}]`:                    `the server said "No field mask"`,
		google(`{"status": "UNKNOWN_ERROR"}`):                                       `found the status "UNKNOWN_ERROR"`,
		routes(`"status": {"code": 5, "message": "No such address"}`):               `the server said "No such address"`,
		routes(`"distanceMeters": 5`):                                               "found no duration",
		routes(`"duration": "5m"`):                                                  `expected seconds, such as "90s"`,
		`[{"duration": "0s"}, {"duration": "9s"}]`:                                  "found a second element",
		`[{"originIndex": 1, "destinationIndex": 1}]`:                               `from "D" to "A": found no element`,
		`{"durations": []}`:                                                         "found no times",
	} {
		_, _, err := read(stops, withMatrix(reply))
		assertFault(t, err, want)
	}
}

func TestReplyIsConvertedOnlyOnce(t *testing.T) {
	options := withMatrix(sampleOSRM)
	options.MatrixUnit = time.Second
	assert.Equal(t, 1.5, mustRead(t, namedStops, options).TravelTimes[0][1])
	options = withMatrix(sampleOSRM)
	options.MatrixUnit = time.Hour
	assertRefused(t, options, [][2]string{{namedStops, "a service's reply counts seconds"}})
}
