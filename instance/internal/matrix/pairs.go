// A list of travel times with a row for each pair of places, under headings such as from,to,minutes.

package matrix

import (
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
func (t *table) findPairs(ahead []scan.Record) (pairList, bool) {
	for h, record := range ahead[:min(len(ahead), spare)] {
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

func (t *table) readPairs(list pairList, ahead []scan.Record, records *scan.Records) (times [][]float64, err error) {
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
		if column < len(record.Cells) {
			sample = append(sample, record.Cells[column])
			t.numbers.Observe(record.Cells[column])
		}
	}
	times = square(t.n)
	listed := make([]bool, t.n)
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
		if err := t.readPair(list, record, times, listed); err != nil {
			return nil, err
		}
	}
	if i := slices.Index(listed, false); i >= 0 {
		return nil, scan.Position{}.Errorf("", "found no time from or to %s, expected the id of every stop", t.d.ID(i).Quote())
	}
	if err := t.reviewNumbers(sample); err != nil {
		return nil, err
	}
	t.warnOfUnit(list.headings.Cells[column])
	t.mirrorPairs(times)
	t.fillBlanks(times, "pairs")
	return times, nil
}

func (t *table) readPair(list pairList, record scan.Record, times [][]float64, listed []bool) error {
	if width := len(list.headings.Cells); len(record.Cells) <= max(list.from, list.to, list.times[0]) || len(record.Filled()) > width {
		return record.Errorf("", "found %d cells, expected %d, as in the header", len(record.Cells), width)
	}
	i, j, cell := t.names.Find(record.Cells[list.from]), t.names.Find(record.Cells[list.to]), record.Cells[list.times[0]]
	if i < 0 || j < 0 {
		return nil
	}
	v := t.value(cell)
	switch {
	case v == word:
		return record.Errorf(t.arcKey(i, j), "%v", t.whyNot(cell))
	case times[i][j] != absent && times[i][j] != v:
		return record.Errorf(t.arcKey(i, j), "found a second time, %s, expected one", scan.Quote(cell))
	}
	times[i][j], listed[i], listed[j] = v, true, true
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
