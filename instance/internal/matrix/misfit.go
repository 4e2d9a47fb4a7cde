// Why a table fits no layout.

package matrix

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/sheet"
	"github.com/topstmin/topstmin/internal/scan"
)

// checkWidth refuses a row with a time beyond the last column, as when a decimal comma has split a number.
func (t *table) checkWidth(l layout, c, end int) error {
	for _, r := range l.rowOf {
		row := &t.rows[r]
		for k := end; k < row.filled; k++ {
			if k != c && row.values[k] >= 0 {
				return t.wrongTimes(row, l.width+row.filled-end, l.width)
			}
		}
	}
	return nil
}

func (t *table) wrongTimes(r *row, found, expected int) error {
	return r.Errorf("", "found %d times, expected %d, one for each stop", found, expected)
}

func (t *table) wrongRows(l layout) error {
	if count := l.last - l.first + 1; count > l.width {
		return t.rows[l.first+l.width].Errorf("", "found more than %d rows of times, expected a square table", l.width)
	}
	return t.rows[l.last].Errorf("", "found %d rows of times, expected %d: a square table, or labels on its rows and columns", l.last-l.first+1, l.width)
}

// unlabelled returns the error for labels that do not name every stop.
func (t *table) unlabelled(side string, at scan.Position, labels []string) error {
	places, _ := t.locate(labels)
	missing := t.ids[max(0, slices.Index(places, none))]
	hint := draft.SuggestID(missing.Text, slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return label == "" || t.names.Find(label) >= 0 }))
	if heading := t.noteThatNames(labels); heading != "" {
		hint = ": they match the stops' column " + scan.Quote(heading) + ", so add " + sheet.ColumnFlag("place", heading)
	}
	return at.Errorf("", "found no %s labelled %s, expected the id of every stop, or no labels%s", side, missing.Quote(), hint)
}

// noteThatNames returns the heading of one of the stops' other columns whose cells are all among the labels, or "".
func (s day) noteThatNames(labels []string) string {
	names := draft.NewNames(labels, scan.Fold)
	for k, note := range s.d.Nodes[0].Notes {
		if !slices.ContainsFunc(s.labelsIn(k), func(label string) bool { return names.Find(label) < 0 }) && s.d.Nodes[len(s.d.Nodes)/2].Notes[k].Text != "" {
			return note.Heading
		}
	}
	return ""
}

// labelsIn returns each node's cell in one of the stops' other columns. Where that is empty, it is the node's own label.
func (s day) labelsIn(note int) []string {
	labels := make([]string, len(s.d.Nodes))
	for i, node := range s.d.Nodes {
		labels[i] = cmp.Or(node.Notes[note].Text, s.d.Sites[i].Label, s.d.ID(i).Text)
	}
	return labels
}
