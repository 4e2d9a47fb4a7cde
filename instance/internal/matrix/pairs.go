// A list of travel times with a row for each pair of places, under headings such as from,to,minutes.

package matrix

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

var (
	fromHeading = regexp.MustCompile(`(?i)^(from|origin|source)([ _]?(id|stop|name))?$`)
	toHeading   = regexp.MustCompile(`(?i)^(to|destination|dest|target)([ _]?(id|stop|name))?$`)
	timeHeading = regexp.MustCompile(`(?i)time|duration|minutes|seconds|hours|^mins?$|^secs?$`)
)

// pairList says where a list has its header, and which columns matter.
type pairList struct {
	header, from, to int
	times            []int
	headings         scan.Record
}

// findPairs recognises a list by its header. A square table may have "from" and "to" in its corner too, but then that
// line names every stop.
func (t *table) findPairs() (pairList, bool) {
	for h, record := range t.ahead[:min(len(t.ahead), spare)] {
		cells := record.Filled()
		list := pairList{header: h, headings: record,
			from: slices.IndexFunc(cells, fromHeading.MatchString), to: slices.IndexFunc(cells, toHeading.MatchString)}
		if list.from < 0 || list.to < 0 || len(cells) < 3 || t.covers(cells) {
			continue
		}
		for k, cell := range cells {
			if k != list.from && k != list.to && (timeHeading.MatchString(cell) || len(cells) == 3) {
				list.times = append(list.times, k)
			}
		}
		return list, true
	}
	return pairList{}, false
}

// readPairs returns the times that are listed, and leaves the others absent.
func (t *table) readPairs(list pairList) (times [][]float64, err error) {
	t.WarnOfTitle(t.lines[:min(len(t.lines), int(list.headings.Line)-1)])
	ahead, records := t.ahead[list.header+1:], t.records
	if len(list.times) != 1 {
		return nil, list.headings.Errorf("", "found %d columns of times beside from and to, expected one, with a heading such as minutes", len(list.times))
	}
	column := list.times[0]
	if match := otherUnit.FindStringSubmatch(list.headings.Cells[column]); match != nil && match[3] == "" && t.unit.Size == 0 {
		if t.unit, t.d.TableInMinutes = draft.Seconds, false; match[2] != "" {
			t.unit = draft.Hours
		}
		t.Notef(list.headings.Position, "reading %s as %s, converted to minutes", scan.Quote(list.headings.Cells[column]), t.unit.Name)
	}
	var sample []string
	for _, record := range ahead {
		cell := record.Cell(column)
		if t.numbers.Observe(cell.Text); cell.Type == scan.TextCell {
			sample = append(sample, cell.Text)
		}
	}
	times = square(t.n)
	for k := 0; ; k++ {
		var record scan.Record
		if k < len(ahead) {
			record = ahead[k]
		} else if record, err = nextRecord(records); err != nil {
			return nil, err
		}
		if record.Cells == nil {
			break
		}
		if err := t.readPair(list, record, times); err != nil {
			return nil, err
		}
	}
	records.WarnOfUnseen(t.Warnf, func(merged scan.Range) bool { return merged.Top > list.headings.Line && merged.Bottom > merged.Top })
	t.warnOfUnit(list.headings.Cells[column])
	return times, t.reviewNumbers(sample)
}

// completePairs gives a time to each pair that a whole list leaves out.
func (t *table) completePairs(times [][]float64) error {
	for i, row := range times {
		if slices.Max(row) == absent && !slices.ContainsFunc(times, func(other []float64) bool { return other[i] != absent }) {
			return scan.Position{}.Errorf("", "found no time from or to %s, expected the id of every stop", t.ids[i].Quote())
		}
	}
	t.mirrorPairs(times)
	t.fillBlanks(times, "pairs")
	return nil
}

func (t *table) readPair(list pairList, record scan.Record, times [][]float64) error {
	if width := len(list.headings.Cells); !t.records.IsSheet() && (len(record.Cells) <= max(list.from, list.to, list.times[0]) || len(record.Filled()) > width) {
		return record.Errorf("", "found %d cells, expected %d, as in the header", len(record.Cells), width)
	}
	i, j, cell := t.names.Find(record.Cell(list.from).Text), t.names.Find(record.Cell(list.to).Text), record.Cell(list.times[0])
	if i < 0 || j < 0 {
		return nil
	}
	v := t.value(cell)
	switch {
	case v == word:
		return record.Errorf(t.arcKey(i, j), "%v", cmp.Or(cell.Fault(), t.whyNot(cell.Text)))
	case times[i][j] != absent && times[i][j] != v:
		return record.Errorf(t.arcKey(i, j), "found a second time, %s, expected one", scan.Quote(cell.Text))
	}
	times[i][j] = v
	return nil
}

// mirrorPairs takes each time for both directions, if no pair is listed in both.
func (t *table) mirrorPairs(times [][]float64) {
	for i := range times {
		for j := range i {
			if times[i][j] != absent && times[j][i] != absent {
				return
			}
		}
	}
	for i := range times {
		for j := range i {
			times[i][j] = max(times[i][j], times[j][i])
			times[j][i] = times[i][j]
		}
	}
	if t.n > 1 {
		t.Warnf(scan.Position{}, "no pair is listed in both directions: taking each time for both")
	}
}
