package instance_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/topstmin/topstmin/instance"
)

var layoutSeeds = flag.Uint64("layouts", 500, "how many days TestEveryLayoutGivesTheSameDay lays out")

// office is how one person's program saves a sheet.
type office struct {
	*rand.Rand
	delimiter, mark, thousands string
	quotesAll                  bool
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func newOffice(random *rand.Rand) office {
	o := office{Rand: random, delimiter: pick(random, ",", ";", "\t"), mark: pick(random, ".", ","), quotesAll: random.IntN(6) == 0}
	o.thousands = pick(random, "", "", "\u00a0", map[string]string{".": ",", ",": "."}[o.mark])
	return o
}

func (o office) often(oneIn int) bool { return o.IntN(oneIn) == 0 }

func (o office) number(v float64) string {
	whole, fraction, _ := strings.Cut(decimal(v), ".")
	if len(whole) > 3 {
		whole = whole[:len(whole)-3] + o.thousands + whole[len(whole)-3:]
	}
	return strings.TrimSuffix(whole+o.mark+fraction, o.mark)
}

// time writes minutes in a unit, or as a clock time if there is none.
func (o office) time(minutes float64, unit time.Duration) string {
	if seconds := int(minutes * 60); unit == 0 {
		return fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	return o.number(minutes * 60 / unit.Seconds())
}

func (o office) save(rows [][]string) string {
	width, margin := len(rows[0]), o.often(6)
	if o.often(4) {
		rows = slices.Insert(rows, 0, []string{pick(o.Rand, "Monday", "M 25 round", "Week 12")}, nil)
	}
	var text strings.Builder
	end, padded := pick(o.Rand, "\n", "\r\n"), o.often(2)
	for _, row := range rows {
		cells := slices.Clone(row)
		if padded {
			cells = append(cells, make([]string, max(0, width-len(cells)))...)
		}
		if margin {
			cells = slices.Insert(cells, 0, "")
		}
		for k, cell := range cells {
			if o.quotesAll || strings.ContainsAny(cell, o.delimiter+`"`) {
				cells[k] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
		}
		text.WriteString(strings.Join(cells, o.delimiter) + end)
	}
	saved, _ := pick[encoding.Encoding](o.Rand, unicode.UTF8, unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), charmap.Windows1252).
		NewEncoder().String(text.String())
	return saved
}

// sheetDay is a day among spare places: the first n of the ids are its stops.
type sheetDay struct {
	n         int
	ids       []string
	profits   []float64
	services  []float64
	times     [][]float64
	symmetric bool
}

// newSheetDay makes times that are exact in seconds, minutes and hours alike.
func newSheetDay(random *rand.Rand) sheetDay {
	d := sheetDay{n: 3 + random.IntN(5), symmetric: random.IntN(3) == 0}
	size, step := d.n+random.IntN(3), pick(random, 3.75, 7.5, 15)
	naming := pick(random, "%d", "%d", "Stop %d", "Zoë, flat %d", "00%d", "1.%d")
	first := random.IntN(2)
	for i := range size {
		d.ids = append(d.ids, fmt.Sprintf(naming, first+i))
		d.profits = append(d.profits, float64(min(i, 1))*pick(random, 1, 2.5, 40, 1250, 3000.75))
		d.services = append(d.services, 2*step*float64(min(i, random.IntN(4))))
		d.times = append(d.times, make([]float64, size))
		for j := range i {
			d.times[i][j], d.times[j][i] = step*float64(1+random.IntN(9)), step*float64(1+random.IntN(9))
			if d.symmetric {
				d.times[j][i] = d.times[i][j]
			}
		}
	}
	return d
}

func (d sheetDay) stops(o office) string {
	unit := pick(o.Rand, 0, time.Second, time.Minute, time.Hour)
	service := map[time.Duration]string{0: "Service", time.Second: "service_s", time.Minute: "Service (min)", time.Hour: "Service time (hours)"}[unit]
	rows := [][]string{{pick(o.Rand, "id", "ID", "order_ID"), pick(o.Rand, "profit", "Profit (EUR)"), service, "Address"}}
	for i := range d.n {
		rows = append(rows, []string{d.ids[i], o.number(d.profits[i]), o.time(d.services[i], unit), `2; "Mill", Rd`})
	}
	order := o.Perm(len(rows[0]))
	for i, row := range rows {
		rows[i] = each(order, func(_, k int) string { return row[k] })
	}
	return o.save(rows)
}

func (d sheetDay) table(o office, unit time.Duration) string {
	rowLabels, columnLabels := pick(o.Rand, "", "left", "left", "left", "right"), pick(o.Rand, "", "above", "above", "above", "below")
	rows := each(make([]int, d.n), func(k, _ int) int { return k })
	columns := rows
	switch {
	case rowLabels != "" && columnLabels != "" && !d.symmetric:
		rows, columns = o.Perm(len(d.ids)), o.Perm(len(d.ids))
	case rowLabels != "" || columnLabels != "":
		rows = o.Perm(len(d.ids))
		columns = rows
	}
	diagonal, side, blank := pick(o.Rand, "0", "0", "", "-"), 0, pick(o.Rand, "0", "")
	if d.symmetric {
		if side = o.IntN(3) - 1; rowLabels == "" {
			diagonal = "0" // or else one row would be empty
		}
	}
	label := func(cells []string, label string) []string {
		switch rowLabels {
		case "left":
			return slices.Insert(cells, 0, label)
		case "right":
			return append(cells, label)
		}
		return cells
	}
	table := each(rows, func(r, i int) []string {
		return label(each(columns, func(c, j int) string {
			switch {
			case i == j:
				return diagonal
			case (r-c)*side > 0:
				return blank
			}
			return o.time(d.times[i][j], unit)
		}), d.ids[i])
	})
	header := label(each(columns, func(_, j int) string { return d.ids[j] }), pick(o.Rand, "", "from/to"))
	switch columnLabels {
	case "above":
		table = slices.Insert(table, 0, header)
	case "below":
		table = append(table, header)
	}
	return o.save(table)
}

func (d sheetDay) pairs(o office, unit time.Duration) string {
	rows := [][]string{{"From", "To", "km", "Travel time"}}
	for _, k := range o.Perm(len(d.ids) * len(d.ids)) {
		if i, j := k/len(d.ids), k%len(d.ids); i < j || !d.symmetric {
			rows = append(rows, []string{d.ids[i], d.ids[j], "1", o.time(d.times[i][j], unit)})
		}
	}
	return o.save(rows)
}

// However a day is laid out, it is read as that day. The one ambiguity that is left is a number such as 1.250, which
// must earn a message that names the flag that settles it; and with that flag there is none.
func TestEveryLayoutGivesTheSameDay(t *testing.T) {
	for seed := range seeds(*layoutSeeds) {
		random := rand.New(rand.NewPCG(seed, 2))
		d, o := newSheetDay(random), newOffice(random)
		unit := pick(random, 0, time.Second, time.Minute, time.Hour)
		stops, table := d.stops(o), d.table(o, unit)
		if o.often(8) {
			table = d.pairs(o, unit)
		}
		reading := func(mark rune) (same bool, said string) {
			options := withMatrix(table)
			options.MatrixUnit, options.DecimalMark = unit, mark
			in, messages, err := read(stops, options)
			if err != nil {
				return false, err.Error()
			}
			same = len(in.Nodes) == d.n
			for i := 0; i < d.n && same; i++ {
				node := in.Nodes[i]
				same = node.ID == instance.TextID(d.ids[i]) && node.Profit == d.profits[i] && node.Service == d.services[i] &&
					slices.Equal(in.TravelTimes[i], d.times[i][:d.n])
			}
			return same, strings.Join(messages, "\n")
		}
		if same, said := reading(0); !same {
			assert.Contains(t, said, "--decimal-mark", "seed %d\n%q\n%q", seed, stops, table)
			same, said = reading(rune(o.mark[0]))
			assert.True(t, same, "seed %d: %s\n%q", seed, said[strings.LastIndex(said, "\n")+1:], table)
		}
	}
}

func TestTablesThatNeedAWord(t *testing.T) {
	const stops = "id,profit\nD,0\nA,1\nB,1\n"
	mirrored, plain := [][]float64{{0, 1, 2}, {1, 0, 3}, {2, 3, 0}}, [][]float64{{0, 1, 2}, {3, 0, 4}, {5, 6, 0}}
	for _, c := range []struct {
		table, says string
		want        [][]float64
	}{
		{"0,1,2\n,0,3\n,,0\n", "one side of the diagonal is all empty", mirrored},
		{"D,0\nA,1,0\nB,2,3,0\n", "one side of the diagonal is all empty", mirrored},
		{",D,A,B\nD,-,-,-\nA,1,-,-\nB,2,3,-\n", "one side of the diagonal is all empty", mirrored},
		{",D,A,B\nB,2,3,0\nD,0,0,0\nA,1,0,0\n", "one side of the diagonal is all zeros", mirrored},
		{"0,1,2\nnull,0,3\nnull,null,0\n", "", [][]float64{{0, 1, 2}, {inf, 0, 3}, {inf, inf, 0}}},
		{"0,1,\n,0,3\n2,,0\n", "as forbidden arcs", [][]float64{{0, 1, inf}, {inf, 0, 3}, {2, inf, 0}}},
		{",0,1,2\n0,0,1,2\n1,3,0,4\n2,5,6,0\n", "taking the labels 0 to 2 as the stops in their order", plain},
		{",1,2,3\nD,0,1,2\nA,3,0,4\nB,5,6,0\n", "ignoring", plain},
		{"No,id,D,A,B\n1,D,0,1,2\n2,A,3,0,4\n3,B,5,6,0\nSource: council\n", "", plain},
		{"D\nD,0,1,2\nA,3,0,4\nB,5,6,0\n", `ignoring "D"`, plain},
		{"x\n0,1,2\n3,0,4\n5,6,0\n", `ignoring "x"`, plain},
		{"B,5,6,1\nA,3,1,4\nD,1,1,2\n", "rather than 0", [][]float64{{1, 1, 2}, {3, 1, 4}, {5, 6, 1}}},
		{"D,0,1,2\nZ,9,9,9\nB,5,6,0\nA,3,0,4\n", "", plain},
		{"A,0,0,4\nD,0,0,2\nB,5,6,0\n", "could also be in the order of the stops", [][]float64{{0, 0, 2}, {0, 0, 4}, {6, 5, 0}}},
		{"0\t1.250\t2\n3\t0\t4\n5\t6\t0\n", "--decimal-mark comma", [][]float64{{0, 1.25, 2}, {3, 0, 4}, {5, 6, 0}}},
		{"To \\ From,D,A,B\nD,0,1,2\nA,3,0,4\nB,5,6,0\n", "transpose the table if its rows are the destinations", plain},
		{"To \\ From,D,A,B\nD,0,1,2\nA,1,0,3\nB,2,3,0\n", "", mirrored},
		{"Town,D,A,B\nD,0 min,1 min,2 mins\nA,3 mins,0,240 seconds\nB,0 hours 5 mins,6,0\n", "", plain},
		{"time_s,D,A,B\nD,0,1,2\nA,3,0,4\nB,5,6,0\n", "the table speaks of seconds", plain},
		{"from,to,km,duration_s\nD,A,9,60\nD,B,9,120\nA,D,9,180\nA,B,9,240\nB,D,9,300\nB,A,9,360\n", `reading "duration_s" as seconds`, plain},
		{"from,to,minutes\nD,A,1\nA,D,3\nA,B,4\n", "taking the pairs with no time (3 of them)", [][]float64{{0, 1, inf}, {3, 0, 4}, {inf, inf, 0}}},
	} {
		in, warnings, err := read(stops, withMatrix(c.table))
		require.NoError(t, err, c.table)
		assert.Equal(t, c.want, in.TravelTimes, c.table)
		assertSays(t, warnings, c.says, c.table)
	}
	for table, want := range map[string]string{
		"0\t600\t2.460\n660\t0\t1.860\n2.400\t1.800\t0\n": "add --decimal-mark comma for the first",
		"HTTP/1.1 200 OK\n\n{\"code\":\"Ok\"}":            `found "HTTP/1.1 200 OK", expected a table, or a reply's JSON`,
		"0,1,2\n3,0,4 mins 1 hour\n5,6,0\n":               `found "4 mins 1 hour"`,
		"D,0,1,2,9\nA,3,0,4,9\nB,5,6,0,9\n":               "label the columns too",
		"D,0,1,2\nA,0,3\nB,0\n":                           "m:2: found 2 times",
		",D,A,X\nD,0,1,2\nA,3,0,4\nB,5,6,0\n":             `m:1: found no column labelled "B"`,
		"id,D,A,B\nD,0,1,2\nA,3,0,4\nX,5,6,0\nY,1,1,1\n":  `found no row labelled "B"`,
		"D,0,1,2\nA,3,0,4\nX,5,6,0\n":                     `found no row labelled "B"`,
		",D,A,B\nD,0,1,5,2\nA,3,0,4\nB,5,6,0\n":           "m:2: found 4 times, expected 3",
		"from,to,minutes\nD,A,1\nD,A,2\n":                 `m:3: from "D" to "A": found a second time`,
		"from,to,minutes\nD,A,1\n":                        `found no time from or to "B"`,
		"from,to,minutes,seconds\nD,A,1,60\n":             "found 2 columns of times",
	} {
		_, _, err := read(stops, withMatrix(table))
		assertFault(t, err, want)
	}
	_, _, err := read("name,profit\nD,0\nA,1\n", withMatrix(",D,A\nD,0,1\nA,1,0\n"))
	assertFault(t, err, "so add --column place=name")
}

func TestLargeTableIsReadPastItsFirstRows(t *testing.T) {
	const n = 400
	order := rand.New(rand.NewPCG(1, 1)).Perm(n)
	stops, rows := "id,profit\n", make([]string, n)
	for r, i := range order {
		stops += fmt.Sprintf("s%d,%d\n", r, min(r, 1))
		rows[r] = fmt.Sprintf("s%d,%s\n", i, strings.Join(each(order, func(_, j int) string { return decimal(float64(max(2*(i-j), j-i))) }), ","))
	}
	in := mustRead(t, stops, withMatrix(strings.Join(rows, "")))
	for i, row := range in.TravelTimes {
		require.Equal(t, each(order, func(j, _ int) float64 { return float64(max(2*(i-j), j-i)) }), row)
	}
	rows[n-2] = strings.Replace(rows[n-2], ",7,", ",seven,", 1)
	_, _, err := read(stops, withMatrix(strings.Join(rows, "")))
	assertFault(t, err, `found "seven"`)
}
