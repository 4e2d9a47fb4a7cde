// CSV stops: a header row and one row for each node. The first row is the start and the end.

package sheet

import (
	"encoding/json"
	"math"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/scan"
)

var (
	numberKeys = []string{"x", "y", "lat", "lon", "profit", "service"}

	totalWords = []string{"total", "totals", "grand total", "sum", "summe", "gesamt", "totaal", "totale"}

	// Spreadsheets translate TRUE and FALSE into the language that they run in.
	yesWords = []string{"yes", "y", "x", "true", "t", "1", "✓", "✔", "ja", "wahr", "waar", "oui", "vrai", "si", "sí", "sì", "sim", "vero", "verdadero", "verdadeiro"}
	noWords  = []string{"no", "n", "-", "false", "f", "0", "nein", "falsch", "nee", "onwaar", "non", "faux", "não", "falso"}
)

type stopsReader struct {
	d       *draft.Draft
	keys    []string
	numbers scan.Numbers
}

// ReadStops fills a draft from a sheet of stops.
func ReadStops(text *scan.Text, header Header, d *draft.Draft) error {
	d.RoundTrip, d.Typed = true, true
	d.WarnOfTitle(header.title)
	records := scan.NewRecords(text, header.delimiter, header.Line)
	headings, err := records.Next()
	if err != nil {
		return err
	}
	r := stopsReader{d: d, numbers: scan.Numbers{Delimiter: header.delimiter}}
	if r.keys, err = readColumns(headings, d.Warner); err != nil {
		return err
	}
	rows, err := r.rows(records, headings)
	if err != nil {
		return err
	}
	if len(rows) == 0 {
		return headings.Errorf("", "found no stops under the header, expected at least the start")
	}
	rows = r.withoutTotal(rows)
	for _, row := range rows {
		if err := r.stop(row); err != nil {
			return err
		}
	}
	d.WarnOfNumbers(&r.numbers)
	r.warnOfGroups()
	if column := slices.Index(r.keys, "conflicts"); column >= 0 {
		for i, row := range rows {
			if err := r.conflicts(i, row.Cells[column], row.Position); err != nil {
				return err
			}
		}
	}
	return nil
}

// rows reads all rows, each with a cell for every column, and shows their numbers to the reader of numbers.
func (r *stopsReader) rows(records *scan.Records, headings scan.Record) ([]scan.Record, error) {
	var rows []scan.Record
	warned := map[string]bool{}
	warnOnce := func(row scan.Record, message string) {
		if !warned[message] {
			warned[message] = true
			r.d.Warnf(row.Position, "%s", message)
		}
	}
	for {
		row, err := records.Next()
		filled := row.Filled()
		switch {
		case err != nil:
			return nil, err
		case len(filled) == 0:
			return rows, nil
		case len(rows) == draft.MaxNodes:
			return nil, draft.TooManyNodes("", row.Position)
		case len(filled) > len(headings.Cells):
			return nil, row.Errorf("", "found %d cells, expected %d, as in the header: a cell that holds %q must be in double quotes",
				len(filled), len(headings.Cells), r.numbers.Delimiter)
		case len(row.Cells) > len(headings.Cells):
			warnOnce(row, "this row has more cells than the header: check, here and below, that no number is split at a decimal comma")
		case len(row.Cells) < len(r.keys):
			warnOnce(row, "this row has fewer cells than the header: taking the missing ones, here and below, as empty")
		}
		cells := make([]string, len(r.keys))
		for k, cell := range filled {
			switch {
			case headings.Cells[k] == "":
				if cell != "" {
					warnOnce(row, "ignoring the cells, here and below, of a column that has no heading")
				}
			case slices.Contains(numberKeys, r.keys[k]):
				r.numbers.Observe(cell)
				fallthrough
			case r.keys[k] != "":
				cells[k] = strings.Clone(cell) // A cell pins its whole row, ignored columns and all.
			}
		}
		rows = append(rows, scan.Record{Position: row.Position, Cells: cells})
	}
}

// withoutTotal drops a last row that is called a total and holds the sum of the profits. Read as a stop, it would be
// worth as much as all the others together.
func (r *stopsReader) withoutTotal(rows []scan.Record) []scan.Record {
	others, last := rows[:len(rows)-1], rows[len(rows)-1]
	column := slices.Index(r.keys, "profit")
	label := slices.IndexFunc(last.Cells, func(cell string) bool {
		return slices.Contains(totalWords, strings.ToLower(strings.TrimSuffix(cell, ":")))
	})
	if column < 0 || label < 0 || len(others) < 2 {
		return rows
	}
	sum := 0.0
	for _, row := range others {
		profit, _ := r.numbers.Parse(row.Cells[column]) // A bad cell is reported when its stop is read.
		sum += profit
	}
	const displayRounding = 0.005
	if total, err := r.numbers.Parse(last.Cells[column]); err != nil || math.Abs(total-sum) > displayRounding*sum {
		return rows
	}
	r.d.Warnf(last.Position, "ignoring the row %s, which holds the sum of the profits", scan.Quote(last.Cells[label]))
	return others
}

func (r *stopsReader) stop(row scan.Record) error {
	var node draft.Node
	s := draft.Site{Place: draft.Place{Position: row.Position}}
	for k, cell := range row.Cells {
		var err error
		switch key := r.keys[k]; {
		case cell == "":
		case key == "id":
			node.ID = draft.TextID(cell)
		case key == "group":
			node.Group = cell
		case key == "metadata":
			node.Metadata = json.RawMessage(scan.JSONString(cell))
		case key == "mandatory":
			var ok bool
			if node.Mandatory, ok = yesOrNo(cell); !ok {
				return row.Errorf(key, "found %s, expected yes, x, true or 1, or else no, false, 0 or nothing", scan.Quote(cell))
			}
		case slices.Contains(numberKeys, key):
			if *node.Number(key, &s), err = r.numbers.Parse(cell); err != nil {
				return row.Errorf(key, "%v", err)
			}
		}
	}
	return r.d.AddNode(node, s)
}

func yesOrNo(cell string) (yes, ok bool) {
	word := strings.ToLower(cell)
	if v, isNumber := scan.Plain(strings.Replace(word, ",", ".", 1)); isNumber {
		return v == 1, v == 0 || v == 1
	}
	yes = slices.Contains(yesWords, word)
	return yes, yes || slices.Contains(noWords, word)
}

// conflicts reads the ids that stop i may not ride with.
func (r *stopsReader) conflicts(i int, cell string, at scan.Position) error {
	d := r.d
	listed := make([]bool, len(d.Nodes))
	for id := range strings.SplitSeq(cell, "|") {
		if id = scan.Trim(id); id == "" {
			continue
		}
		j, err := d.Index(id, "conflicts", at)
		if err != nil && strings.ContainsAny(id, ",;") {
			err = at.Errorf("conflicts", "found the unknown id %s, expected ids parted by |", scan.Quote(id))
		}
		if err != nil {
			return err
		}
		if !listed[j] {
			listed[j] = true
			d.Conflicts, d.ConflictsAt = append(d.Conflicts, [2]int{i, j}), append(d.ConflictsAt, at)
		}
	}
	return nil
}

// warnOfGroups points out groups that differ only in letter case, and so are in conflict with each other.
func (r *stopsReader) warnOfGroups() {
	spellings := map[string]string{}
	for i, node := range r.d.Nodes {
		folded := strings.ToLower(node.Group)
		if other, ok := spellings[folded]; ok && other != node.Group {
			r.d.Warnf(r.d.Sites[i].Position, "%s and %s are different groups, and never share a route", scan.Quote(other), scan.Quote(node.Group))
			return
		}
		spellings[folded] = node.Group
	}
}
