// Reading an itinerary back, perhaps after an edit by hand. Only its vehicles and the order of its stops count.

package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/clock"
	"github.com/topstmin/topstmin/internal/scan"
)

// An itinerary collects the routes of a CSV, or of the sheets of a workbook.
type itinerary struct {
	cmd    *cobra.Command
	in     *instance.Instance
	nodes  map[string]int // by the text of a cell
	rounds []*round
	done   bool // whether some row is marked so
}

// A round is the rows of one vehicle.
type round struct {
	vehicle string
	calls   []call
}

// A call is a row. Its number and its time, which is the arrival or else the beginning, are NaN where it has none.
type call struct {
	id           instance.ID
	status       string
	number, time float64
	begins       bool
}

// isItinerary tells a table from what was meant to be JSON, however broken that is.
func isItinerary(s *source) bool {
	start, _ := s.text.Peek(512) // A failure shows again when the text is read.
	line, _, _ := bytes.Cut(start, []byte("\n"))
	return s.book != nil || !s.isJSON() && bytes.ContainsAny(line, ",;\t") && !bytes.ContainsAny(line, "[{")
}

// readItinerary reads the plan in the tables of a file. A route has times only if its stated ones are still true.
func readItinerary(cmd *cobra.Command, name string, tables []table, in *instance.Instance) (*result.File, error) {
	it := &itinerary{cmd: cmd, in: in, nodes: map[string]int{}}
	for i := range in.Nodes {
		id := in.ID(i).String()
		it.nodes[strings.TrimSpace(plain.Line(id))], it.nodes[strings.TrimSpace(plain.Cell(id))] = i, i
	}
	for id, i := range in.Indices() {
		it.nodes[id] = i
	}
	found := false
	for _, t := range tables {
		k := slices.IndexFunc(t.rows, func(row scan.Record) bool {
			h := headerOf(row)
			return h.has("id") && (h.has("stop") || h.has("route") || h.has("vehicle") && !h.has("profit"))
		})
		if k < 0 {
			continue
		}
		found = true
		if h := headerOf(t.rows[k]); h["id"] == 1 && h.has("stop") && h["stop"] == 0 && t.sheet != "" && (k > 0 || !h.has("route")) {
			it.readDriverSheet(t, k)
		} else if err := it.readTable(t, k); err != nil {
			return nil, err
		}
	}
	if !found {
		return nil, &instance.InputError{File: name, Message: "found no plan: expected a result in JSON, or an itinerary as " +
			"solve -o writes it in CSV or .xlsx, with the columns id and route or vehicle"}
	}
	if it.done {
		warnf(cmd, "%s marks visits as done, but does not say when the plan was changed, so they count like any others: "+
			"the result in JSON does say", name)
	}
	return it.file(), nil
}

// A header has the first column of each heading.
type header map[string]int

func headerOf(row scan.Record) header {
	h := header{}
	for k, cell := range slices.Backward(row.Cells) {
		h[scan.Fold(cell)] = k
	}
	return h
}

func (h header) has(heading string) bool {
	_, ok := h[heading]
	return ok
}

func (h header) cell(row scan.Record, heading string) string {
	if !h.has(heading) {
		return ""
	}
	return row.Cell(h[heading]).Text
}

func (it *itinerary) call(h header, row scan.Record) call {
	number := func(text string) float64 {
		if x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
			return x
		} else if x, err := clock.Parse(text); err == nil {
			return x
		}
		return math.NaN()
	}
	c := call{id: instance.TextID(h.cell(row, "id")), number: number(h.cell(row, "stop")), begins: !h.has("arrival")}
	if i, known := it.nodes[c.id.String()]; known {
		c.id = it.in.ID(i)
	}
	if c.time = number(h.cell(row, "arrival")); c.begins {
		c.time = number(h.cell(row, "begin"))
	}
	return c
}

// readDriverSheet reads a sheet whose title, or else whose name, is that of a vehicle.
func (it *itinerary) readDriverSheet(t table, headerRow int) {
	name := t.sheet
	if headerRow > 0 {
		name = cmp.Or(t.rows[0].Cell(0).Text, name)
	}
	if len(it.in.Fleet) == 0 {
		name = strings.TrimPrefix(name, "Route ")
	}
	r, h := &round{vehicle: name}, headerOf(t.rows[headerRow])
	for _, row := range t.rows[headerRow+1:] {
		if c := it.call(h, row); c.id.String() != "" {
			c.status = scan.Fold(h.cell(row, "stop"))
			r.calls, it.done = append(r.calls, c), it.done || slices.Contains([]string{"done", "under way"}, h.cell(row, "note"))
		}
	}
	it.rounds = append(it.rounds, r)
}

// readTable reads a table of all routes. A row belongs to the vehicle that it names, or else to the route above it.
func (it *itinerary) readTable(t table, headerRow int) error {
	h, rows := headerOf(t.rows[headerRow]), t.rows[headerRow+1:]
	// The start of each route says which vehicle has its number.
	vehicleOf := map[string]string{}
	for _, row := range rows {
		if h.cell(row, "status") == "start" {
			vehicleOf[h.cell(row, "route")] = h.cell(row, "vehicle")
		}
	}
	owner := func(row scan.Record, above string) string {
		route, vehicle := h.cell(row, "route"), h.cell(row, "vehicle")
		if len(it.in.Fleet) == 0 {
			return cmp.Or(route, vehicle)
		}
		byRoute := vehicleOf[route]
		if n, err := strconv.Atoi(route); err == nil && byRoute == "" && n >= 1 && n <= len(it.in.Fleet) {
			byRoute = it.in.VehicleID(n - 1).String()
		}
		if vehicle == "" || vehicle == above { // Of two cells that disagree, the one that was edited counts.
			return cmp.Or(byRoute, vehicle, route)
		}
		return vehicle
	}
	above, strays, firstStray := "", map[*round][]call{}, 0
	for k, row := range rows {
		c := it.call(h, row)
		c.status, it.done = h.cell(row, "status"), it.done || h.cell(row, "done") == "true"
		vehicle := owner(row, above)
		leftOut := c.status == string(result.NotSelected) || c.status == string(result.Unreachable)
		if vehicle == "" && leftOut && (above == "" || !slices.ContainsFunc(rows[k:], func(row scan.Record) bool { return owner(row, above) == above })) {
			continue
		}
		if c.id.String() == "" {
			continue
		}
		if vehicle = cmp.Or(vehicle, above); vehicle == "" {
			return &instance.InputError{File: t.name, Line: int(row.Line), Message: fmt.Sprintf(
				"the row of %s is on no route: expected a route or a vehicle in its columns, or the row between those of a route", c.id.Quote())}
		}
		r := it.round(vehicle)
		if c.status == "start" || len(vehicleOf) == 0 {
			above = vehicle
		}
		if vehicle == above {
			r.calls = append(r.calls, c)
			continue
		}
		if strays[r] = append(strays[r], c); !leftOut {
			firstStray = cmp.Or(firstStray, int(row.Line))
		}
	}
	if firstStray > 0 {
		notef(it.cmd, "%s:%d: a row among those of another route goes to the route or vehicle in its own cells, at its stop number", t.name, firstStray)
	}
	for _, r := range it.rounds {
		r.arrange(strays[r])
	}
	return nil
}

func (it *itinerary) round(vehicle string) *round {
	k := slices.IndexFunc(it.rounds, func(r *round) bool { return r.vehicle == vehicle })
	if k < 0 {
		k, it.rounds = len(it.rounds), append(it.rounds, &round{vehicle: vehicle})
	}
	return it.rounds[k]
}

// arrange puts the calls in the order that was meant. That is the order of the rows, unless their times show that
// only the numbers were edited. Rows from elsewhere go in at their numbers, or last.
func (r *round) arrange(strays []call) {
	byNumber := func(a, b call) int { return cmp.Compare(a.number, b.number) }
	whole := !slices.ContainsFunc(r.calls, func(c call) bool { return math.IsNaN(c.number) || math.IsNaN(c.time) })
	if whole && slices.IsSortedFunc(r.calls, func(a, b call) int { return cmp.Compare(a.time, b.time) }) {
		slices.SortStableFunc(r.calls, byNumber)
	}
	slices.SortStableFunc(strays, byNumber)
	for _, c := range strays {
		at := len(r.calls)
		if c.number >= 0 && c.number < float64(at) {
			at = int(math.Ceil(c.number))
		}
		r.calls = slices.Insert(r.calls, at, c)
	}
	rank := map[string]int{"start": -1, "end": 1}
	slices.SortStableFunc(r.calls, func(a, b call) int { return rank[a.status] - rank[b.status] })
}

// file returns the rounds as a result. A start or an end that has no row is the vehicle's own.
func (it *itinerary) file() *result.File {
	in, f := it.in, &result.File{Routes: []result.Route{}}
	isTerminal := func(c call) bool {
		i, known := it.nodes[c.id.String()]
		return c.status == "start" || c.status == "end" || known && !in.IsCustomer(i)
	}
	it.rounds = slices.DeleteFunc(it.rounds, func(r *round) bool {
		return !slices.ContainsFunc(r.calls, func(c call) bool { return !isTerminal(c) })
	})
	for _, r := range it.rounds {
		route, v := result.Route{Vehicle: instance.TextID(r.vehicle)}, 0
		for k := range in.Fleet {
			if id := in.VehicleID(k); id.String() == r.vehicle || strings.TrimSpace(plain.Cell(id.String())) == r.vehicle {
				route.Vehicle, v = id, k
			}
		}
		shift, untimed := in.Shift(v), math.NaN()
		if !isTerminal(r.calls[0]) {
			r.calls = slices.Insert(r.calls, 0, call{id: in.ID(shift.Start), time: untimed})
		}
		if !isTerminal(r.calls[len(r.calls)-1]) && shift.End != instance.OpenEnd {
			r.calls = append(r.calls, call{id: in.ID(shift.End), time: untimed})
		}
		for _, c := range r.calls {
			route.Stops = append(route.Stops, result.Stop{ID: c.id})
		}
		f.Routes = append(f.Routes, route)
	}
	it.addTimes(f)
	return f
}

// addTimes gives each route its times in full, if they round to those of its rows.
func (it *itinerary) addTimes(f *result.File) {
	plan, mismatches := f.Plan(it.in)
	if len(mismatches) > 0 || len(it.in.Check(plan)) > 0 {
		return
	}
	rounding := 0.01
	if it.in.ClockTimes {
		rounding = 1
	}
	agrees := func(c call, stop result.Stop) bool {
		if c.begins {
			stop.Arrival += stop.Wait
		}
		return math.Abs(c.time-stop.Arrival) <= rounding
	}
	for _, timed := range result.New(it.in, &bnc.Result{Status: bnc.Feasible, Plan: plan}, bnc.Settings{}).Routes {
		k := slices.IndexFunc(f.Routes, func(route result.Route) bool { return route.Vehicle.String() == timed.Vehicle.String() })
		if k >= 0 && slices.EqualFunc(it.rounds[k].calls[1:], timed.Stops[1:], agrees) {
			f.Routes[k] = timed
		}
	}
}
