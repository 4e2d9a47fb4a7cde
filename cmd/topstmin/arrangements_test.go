package main

import (
	"encoding/csv"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/brute"
	"github.com/topstmin/topstmin/internal/clock"
)

var arrangedDays = flag.Int("arranged-days", 12, "how many days to write in many arrangements")

// plannedDay is a day before anybody has written it down. Its first sites are the depot and the carers' homes.
type plannedDay struct {
	sites  []plannedSite
	visits []plannedVisit
	// homes holds each carer's site.
	homes       []int
	from, until dayMinute
}

type plannedSite struct {
	name string
	x, y int
}

type plannedVisit struct {
	site, profit, service int
	earliest, latest      dayMinute
}

// dayMinute counts minutes from the first midnight.
type dayMinute int

func planDay(random *rand.Rand) (d plannedDay) {
	for _, name := range []string{"Depot", "Ann home", "Bo home", "Smith", "O'Neil", "Müller", "Rose Cottage"} {
		d.sites = append(d.sites, plannedSite{name, random.IntN(40), 50*len(d.sites)/7 + random.IntN(5)})
	}
	d.from = []dayMinute{480, 1320}[random.IntN(2)]
	d.until, d.homes = d.from+300, [][]int{{0, 0}, {1, 2}, {0, 2}}[random.IntN(3)]
	for range 5 {
		opens := d.from + dayMinute(15*random.IntN(16))
		d.visits = append(d.visits, plannedVisit{3 + random.IntN(4), 1 + random.IntN(9), 20 + random.IntN(50), opens, opens + 30})
	}
	return d
}

func (d plannedDay) travel(a, b int) float64 {
	dx, dy := d.sites[a].x-d.sites[b].x, d.sites[a].y-d.sites[b].y
	return math.Sqrt(float64(dx*dx + dy*dy))
}

// instance returns the day as a program would state it.
func (d plannedDay) instance() *instance.Instance {
	in := &instance.Instance{ShiftStart: new(float64(d.from)), ShiftEnd: new(float64(d.until))}
	for _, v := range d.visits {
		in.Nodes = append(in.Nodes, instance.Node{X: float64(d.sites[v.site].x), Y: float64(d.sites[v.site].y),
			Profit: float64(v.profit), Service: float64(v.service), Earliest: float64(v.earliest), Latest: new(float64(v.latest))})
	}
	for _, home := range d.homes {
		in.Fleet = append(in.Fleet, instance.Vehicle{Start: new(len(in.Nodes))})
		in.Nodes = append(in.Nodes, instance.Node{X: float64(d.sites[home].x), Y: float64(d.sites[home].y)})
	}
	return in
}

// arrangement is one way to write a day down.
type arrangement struct {
	plannedDay
	random *rand.Rand
	// byRoad gives a table of times in place of positions. The others say what has a row among the stops.
	byRoad, depotRow, homeRows bool
	// byClient makes the client's name the id of each visit. wordy gives profits as words.
	byClient, wordy bool
	// times is how they are written: past 24:00, as a clock shows them, or with their dates.
	times int
	args  []string
}

func (a *arrangement) flip() bool { return a.random.IntN(2) == 0 }

func (a *arrangement) position(s int) []any {
	if a.byRoad {
		return nil
	}
	return []any{a.sites[s].x, a.sites[s].y}
}

func (a *arrangement) stops() [][]any {
	rows := [][]any{{"id", "profit", "service", "earliest", "latest", "place", "x", "y"}}
	for s := range 3 {
		if slices.Contains(a.homes, s) && (s == 0 && a.depotRow || s > 0 && a.homeRows) {
			rows = append(rows, append([]any{a.sites[s].name, nil, nil, nil, nil, nil}, a.position(s)...))
		}
	}
	for _, k := range a.random.Perm(len(a.visits)) {
		v := a.visits[k]
		row := append([]any{fmt.Sprint("call ", k), v.profit, v.service, v.earliest, v.latest, a.sites[v.site].name}, a.position(v.site)...)
		if a.byClient {
			row[0], row[5] = row[5], nil
		}
		if a.wordy {
			row[1] = fmt.Sprint("Band ", v.profit)
			a.args = append(a.args, "--value", fmt.Sprint("band ", v.profit, "=", v.profit))
		}
		rows = append(rows, row)
	}
	rows[0] = rows[0][:len(rows[1])]
	if a.flip() {
		for k, key := range rows[0] {
			if key != "place" || a.byRoad {
				a.args = append(a.args, "--column", fmt.Sprint(key, "=#", k+1))
			}
		}
		return rows[1:]
	}
	return rows
}

func (a *arrangement) fleet() [][]any {
	rows := [][]any{{"Driver", "shift_start", "shift_end", "start", "Home x", "Home y"}}
	for k, home := range a.homes {
		row := []any{[]string{"Ann", "Bo"}[k], a.from, a.until, nil, nil, nil}
		switch {
		case home == 0:
		case a.homeRows || a.byRoad:
			row[3] = a.sites[home].name
		case a.flip():
			row[3] = fmt.Sprint(a.sites[home].x, " ", a.sites[home].y)
		default:
			copy(row[4:], a.position(home))
		}
		rows = append(rows, row)
	}
	if a.homes[0] == 0 && !a.depotRow {
		a.args = append(a.args, "--depot", map[bool]string{true: "Depot", false: fmt.Sprint(a.sites[0].x, ",", a.sites[0].y)}[a.byRoad])
	}
	for k := 0; k < len(rows) && a.byRoad; k++ {
		rows[k] = rows[k][:4]
	}
	return rows
}

// roads returns a table from some of the sites to all of them, or a list of the same.
func (a *arrangement) roads(from []int) [][]any {
	table, list := [][]any{{"from/to"}}, [][]any{{"from", "to", "minutes"}}
	to := a.random.Perm(len(a.sites))
	for _, j := range to {
		table[0] = append(table[0], a.sites[j].name)
	}
	for _, i := range from {
		row := []any{a.sites[i].name}
		for _, j := range to {
			row, list = append(row, a.travel(i, j)), append(list, []any{a.sites[i].name, a.sites[j].name, a.travel(i, j)})
		}
		table = append(table, row)
	}
	return [][][]any{table, list}[a.random.IntN(2)]
}

// shown returns a time as the arrangement writes it. Only a window that lies wholly past midnight may lose its day.
func (a *arrangement) shown(row []any, k int) (text string, days float64, format string) {
	m := row[k].(dayMinute)
	opens, closes := row[k-1].(dayMinute)
	if !closes {
		opens = m
	}
	switch {
	case a.times == 2:
		return time.Date(2026, 3, 31, 0, int(m), 0, 0, time.UTC).Format("02/01/2006 15:04"), 46112 + float64(m)/1440, "dd/mm/yyyy hh:mm"
	case a.times == 1 && opens >= 1440:
		return clock.Exact(float64(m - 1440)), float64(m-1440) / 1440, "hh:mm"
	}
	return clock.Exact(float64(m)), float64(m) / 1440, "[h]:mm"
}

func (a *arrangement) writeCSV(t *testing.T, path string, rows [][]any) {
	var text strings.Builder
	w := csv.NewWriter(&text)
	w.Comma = []rune(",;\t")[a.random.IntN(3)]
	for _, row := range rows {
		cells := make([]string, len(row))
		for k, cell := range row {
			if _, isTime := cell.(dayMinute); isTime {
				cells[k], _, _ = a.shown(row, k)
			} else if cell != nil {
				cells[k] = fmt.Sprint(cell)
			}
		}
		require.NoError(t, w.Write(cells))
	}
	w.Flush()
	require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o644))
}

func (a *arrangement) writeSheet(t *testing.T, book *excelize.File, sheet string, rows [][]any) {
	_, err := book.NewSheet(sheet)
	require.NoError(t, err)
	for i, row := range rows {
		for k, cell := range row {
			name, _ := excelize.CoordinatesToCellName(k+1, i+1)
			if _, isTime := cell.(dayMinute); isTime {
				var format string
				_, cell, format = a.shown(row, k)
				style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
				require.NoError(t, err)
				require.NoError(t, book.SetCellStyle(sheet, name, name, style))
			}
			require.NoError(t, book.SetCellValue(sheet, name, cell))
		}
	}
}

// write saves each table as a CSV or as a sheet of one workbook, and returns the arguments that read them.
func (a *arrangement) write(t *testing.T, folder string) []string {
	tables, flags := [][][]any{a.stops(), a.fleet()}, []string{"--", "--fleet"}
	if order := a.random.Perm(len(a.sites)); a.byRoad && a.flip() {
		tables, flags = append(tables, a.roads(order)), append(flags, "--matrix")
	} else if a.byRoad {
		tables, flags = append(tables, a.roads(order[:4]), a.roads(order[3:])), append(flags, "--matrix", "--matrix")
	}
	var book *excelize.File
	bookPath, inBook := filepath.Join(folder, "day.xlsx"), a.random.IntN(3) == 0
	for k := len(tables) - 1; k >= 0; k-- {
		path, sheet := filepath.Join(folder, fmt.Sprint(k, ".csv")), fmt.Sprint("Table ", k)
		if !inBook || a.random.IntN(4) == 0 {
			a.writeCSV(t, path, tables[k])
		} else {
			if path = bookPath + "[" + sheet + "]"; book == nil {
				book = excelize.NewFile()
			}
			a.writeSheet(t, book, sheet, tables[k])
		}
		a.args = append(a.args, flags[k], path)
	}
	if book != nil {
		require.NoError(t, book.SaveAs(bookPath))
	}
	return a.args
}

// fingerprint lists, in an order of its own, all that a plan depends on: each visit and vehicle with its times to the visits.
func fingerprint(in *instance.Instance) (lines []string) {
	visit := func(i int) string {
		n := in.Nodes[i]
		return fmt.Sprint(n.Profit, n.Service, n.Earliest, *n.Latest)
	}
	for j := range in.Nodes {
		if !in.IsCustomer(j) {
			continue
		}
		for i := range in.Nodes {
			if in.IsCustomer(i) {
				lines = append(lines, fmt.Sprintf("%s to %s: %.9f", visit(i), visit(j), in.Travel(i, j)))
			}
		}
		for v := range in.Fleet {
			s := in.Shift(v)
			lines = append(lines, fmt.Sprintf("vehicle %d, %v-%v, by %s: %.9f %.9f", v, s.From, s.Until, visit(j), in.Travel(s.Start, j), in.Travel(j, s.End)))
		}
	}
	slices.Sort(lines)
	return lines
}

func TestEveryArrangementOfADayGivesItsPlan(t *testing.T) {
	folder := t.TempDir()
	for seed := range uint64(*arrangedDays) {
		random := rand.New(rand.NewPCG(seed, 21))
		day := planDay(random)
		best, _, _ := brute.Solve(day.instance())
		for k := range 8 {
			a := arrangement{plannedDay: day, random: random, times: random.IntN(3)}
			a.byRoad, a.depotRow, a.homeRows, a.byClient, a.wordy = a.flip(), a.flip(), a.flip(), a.flip(), a.flip()
			args := a.write(t, folder)
			got := runWith(t, "", append([]string{"convert"}, args...)...)
			about := fmt.Sprintln("seed", seed, args, got.stderr)
			require.Equal(t, exitSuccess, got.code, about)
			require.NotRegexp(t, `warning: .*(without|--.* no effect|looks like|misses)`, got.stderr, about)
			in, err := instance.Read(strings.NewReader(got.stdout), instance.ReadOptions{})
			require.NoError(t, err, about)
			require.Equal(t, fingerprint(day.instance()), fingerprint(in), about)
			if k == 0 {
				profit, _ := solveSheet(t, args...)
				require.Equal(t, best, profit, about)
			}
		}
	}
}
