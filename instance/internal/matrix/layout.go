// The layout of a table: which row and which column belongs to each stop.
//
// Labels may stand above or below, to the left or to the right, on one side or on none. Since ids may be numbers, a
// line of labels cannot always be told from a line of times by itself. So each possible layout is tried in turn, those
// with more labels first, and the first that accounts for the table's shape and has a diagonal of zeros is taken.

package matrix

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

// none is the index of labels that are not there.
const none = -1

type layout struct {
	// rowOf and columnOf give each stop's place in the grid.
	rowOf, columnOf []int
	// first and last are the first and the last row of times.
	first, last int
	// width is the number of places that the columns stand for.
	width int
	// labels are those of the stops on one side, or nil.
	labels []string
	// doubt is a warning that another reading is possible, or "".
	doubt string
}

// call has labels stand for the places of a naming.
func (t *table) call(n naming, fold func(string) string) {
	t.naming, t.names = n, draft.NewNames(n.labels(), fold)
}

// callByTheFirstRows chooses the naming of which the first rows hold the greatest share.
func (t *table) callByTheFirstRows() {
	all := namings(t.d)
	best, most := all[0], 0
	for k := 0; k < len(all) && len(all) > 1; k++ {
		t.call(all[k], scan.Fold)
		seen := map[int]bool{-1: true}
		for r, record := range t.ahead {
			// Labels that are numbers cannot be told from times, but by where they stand.
			for c, cell := range record.Cells {
				if r == 0 || c < 2 || !scan.IsNumber(cell) {
					seen[t.names.Find(cell)] = true
				}
			}
		}
		if found := len(seen) - 1; found*best.n > most*t.n {
			best, most = all[k], found
		}
	}
	t.call(best, scan.Fold)
}

// locate returns where among some labels each stop is, or none. twice is the first label that repeats a stop.
func (t *table) locate(labels []string) (places []int, twice int) {
	places, twice = slices.Repeat([]int{none}, t.n), none
	for k, label := range labels {
		switch i := t.names.Find(label); {
		case label == "" || i < 0:
		case places[i] == none:
			places[i] = k
		case twice == none:
			twice = k
		}
	}
	return places, twice
}

func (t *table) covers(labels []string) bool {
	places, _ := t.locate(labels)
	return !slices.Contains(places, none)
}

// column returns the texts of a column, in the rows from first to last, by the index of the row.
func (t *table) column(c, first, last int) []string {
	labels := make([]string, last+1)
	for r := first; r <= last; r++ {
		labels[r] = t.rows[r].text(c)
	}
	return labels
}

// findLayout returns the layout of the table. Its labels may be the stops' places or their ids, as they are written or
// nearly so, or else numbers.
func (t *table) findLayout() (layout, error) {
	likeliest, all := t.naming, namings(t.d)
	var failure error
	for _, loose := range []bool{false, true} {
		for k, n := range all {
			if t.call(n, scan.Fold); loose {
				t.call(n, scan.Loose)
			}
			l, err := t.tryLayouts()
			if err == nil && (!loose || l.labels != nil) {
				t.tellOfLabels(l, k > 0)
				return l, nil
			}
			if !loose && slices.Equal(n.ids, likeliest.ids) {
				failure = cmp.Or(failure, err)
			}
		}
	}
	if slices.ContainsFunc(t.d.Nodes, func(node draft.Node) bool { return scan.IsDigits(node.ID.Text) }) {
		return layout{}, failure
	}
	// Programs number the rows and columns of a bare table.
	for from := range 2 {
		numbered := naming{n: len(t.d.Nodes), placeOf: identity(len(t.d.Nodes))}
		for i := range numbered.n {
			numbered.ids = append(numbered.ids, draft.NumberID(int64(from+i)))
		}
		t.call(numbered, scan.Fold)
		if l, err := t.tryLayouts(); err == nil && l.width == t.n && l.last-l.first+1 == t.n && t.isClean(l) {
			t.Warnf(scan.Position{}, "taking the labels %d to %d as the stops in their order: label the table with ids if they are not", from, from+t.n-1)
			t.tellOrder(t.n)
			t.naming = all[len(all)-1]
			return l, nil
		}
	}
	return layout{}, failure
}

// tellOfLabels tells how the table was matched to the stops, unless that was by their labels as they are written.
func (t *table) tellOfLabels(l layout, byID bool) {
	if l.labels == nil {
		t.tellOrder(t.n)
		return
	}
	switch all, other := namings(t.d), *t; {
	case !slices.ContainsFunc(t.d.Sites, func(s draft.Site) bool { return s.Label != "" && !s.Added }):
	case byID:
		t.Notef(scan.Position{}, "the table's labels are the stops' ids, and not their places: reading it by those")
	case !slices.Equal(all[0].labels(), all[1].labels()):
		other.call(all[1], scan.Fold)
		if l, err := other.tryLayouts(); err == nil && l.labels != nil {
			t.Warnf(scan.Position{}, "the table's labels match both the stops' places and their ids: going by the places; for the ids, add --column place=")
		}
	}
	var near []int
	for i, label := range l.labels {
		if scan.Fold(label) != scan.Fold(t.ids[i].Text) {
			near = append(near, i)
		}
	}
	if near != nil {
		t.Warnf(scan.Position{}, "taking labels that only nearly match (%d of them), such as %s for %s: spell them alike if that is right",
			len(near), scan.Quote(l.labels[near[0]]), t.ids[near[0]].Quote())
	}
}

// labelsOf returns each stop's label in a layout with labels in row h or column c, or nil if it has neither.
func (t *table) labelsOf(l layout, h, c int) (labels []string) {
	for i := 0; i < t.n && (h != none || c != none); i++ {
		if c != none {
			labels = append(labels, t.rows[l.rowOf[i]].text(c))
		} else {
			labels = append(labels, t.rows[h].text(l.columnOf[i]))
		}
	}
	return labels
}

func (t *table) tryLayouts() (layout, error) {
	var (
		fallback *layout
		failure  error
	)
	for _, h := range t.headerRows() {
		first, last := h+1, len(t.rows)-1
		if h == last && h > 0 {
			first, last = 0, h-1
		}
		for _, c := range t.labelColumns(first, last) {
			l, err := t.layoutOf(h, c, first, last)
			if err == nil {
				l.labels, err = t.labelsOf(l, h, c), t.checkCells(l)
			}
			switch {
			case err == nil && t.isClean(l):
				return l, nil
			case err == nil && fallback == nil:
				fallback = &l
			case err != nil && (failure == nil || h == none && c == none && t.rows[0].values[0] == 0):
				failure = err
			}
		}
	}
	if fallback != nil {
		return *fallback, nil
	}
	return layout{}, failure
}

// headerRows returns the rows that may hold the labels of the columns. It ends with none, unless one surely does.
func (t *table) headerRows() (candidates []int) {
	last := len(t.rows) - 1
	titled := true // all rows so far may be titles
	for h := range t.rows {
		r := &t.rows[h]
		if r.cells == nil || !titled && h != last {
			continue
		}
		times, words := r.count()
		if (last > 0 || times == 0) && t.covers(r.cells) {
			if candidates = append(candidates, h); (words > 0 || r.cells[0] == "") && !t.isLabelledRow(r) {
				return candidates
			}
		}
		titled = titled && (times < t.n || words > 0 || r.cells[0] == "") && h < scan.MaxPreamble
	}
	return append(candidates, none)
}

// isLabelledRow reports whether a row that holds every id is one of times even so, as it can be with a single stop.
func (t *table) isLabelledRow(r *row) bool {
	times, _ := r.count()
	return t.n == 1 && times > 0
}

// labelColumns returns the columns that may hold the labels of the rows. It ends with none, unless one surely does.
func (t *table) labelColumns(first, last int) (candidates []int) {
	right := 0
	for r := first; r <= last; r++ {
		right = max(right, t.rows[r].filled-1)
	}
	for c := range right + 1 {
		if c >= labelColumns && c != right {
			continue
		}
		places, _ := t.locate(t.column(c, first, last))
		if slices.Contains(places, none) {
			continue
		}
		candidates = append(candidates, c)
		if slices.ContainsFunc(places, func(r int) bool { return t.rows[r].values[c] < 0 }) {
			return candidates[len(candidates)-1:]
		}
	}
	return append(candidates, none)
}

func (t *table) layoutOf(h, c, first, last int) (layout, error) {
	switch {
	case h != none && c != none:
		return t.bothLabelled(h, c, first, last)
	case h != none:
		return t.columnsLabelled(h, first, last)
	case c != none:
		return t.rowsLabelled(c)
	}
	return t.bare()
}

func (t *table) locateRows(c, first, last int) ([]int, error) {
	rowOf, twice := t.locate(t.column(c, first, last))
	if twice != none {
		return nil, t.rows[twice].Errorf("", "found a second row labelled %s, expected one", scan.Quote(t.rows[twice].text(c)))
	}
	return rowOf, nil
}

func (t *table) locateColumns(header *row, labels []string) ([]int, error) {
	columnOf, twice := t.locate(labels)
	switch {
	case twice != none:
		return nil, header.Errorf("", "found two columns labelled %s, expected one", scan.Quote(labels[twice]))
	case slices.Contains(columnOf, none):
		return nil, t.unlabelled("column", header.Position, labels)
	}
	return columnOf, nil
}

// choose decides the order of the side that has no labels: that of the labels on the other side, or that of the stops.
// A layout that the shape rules out lacks that side. The order of the stops must be borne out by the diagonal.
func (t *table) choose(following, inOrder layout, side string, neither error) (layout, error) {
	follows := following.rowOf != nil && following.columnOf != nil
	ordered := inOrder.rowOf != nil && inOrder.columnOf != nil && t.isClean(inOrder)
	switch {
	case !follows && !ordered:
		return following, neither
	case !follows, ordered && (!t.isClean(following) || !t.isReadable(following)):
		return inOrder, nil
	case !t.isClean(following) && inOrder.rowOf != nil && inOrder.columnOf != nil && t.undercuts(inOrder) < t.undercuts(following):
		return inOrder, nil // The diagonal earns its warning.
	case ordered && !t.agree(following, inOrder):
		following.doubt = "taking the " + side + ", which have no labels, to be in the order of the labels on the other side: " +
			"they could also be in the order of the stops, so label them too"
	}
	return following, nil
}

func (t *table) isReadable(l layout) bool { return t.checkCells(l) == nil }

func (t *table) at(l layout, i, j int) float64 { return t.rows[l.rowOf[i]].value(l.columnOf[j]) }

// isClean reports whether the diagonal holds nothing but zeros, or one other mark throughout.
func (t *table) isClean(l layout) bool {
	zeros, same := true, t.n > 2
	for i := range t.n {
		v := t.at(l, i, i)
		zeros = zeros && v != word && (v <= 0 || v == noRoad)
		same = same && v != word && v == t.at(l, 0, 0) && v >= t.at(l, i, (i+1)%t.n)
	}
	return zeros || same
}

// undercuts counts the times that are less than that of their row's stop to itself.
func (t *table) undercuts(l layout) (count int) {
	for i := range t.n {
		for j := range t.n {
			if v := t.at(l, i, j); v >= 0 && v < t.at(l, i, i) {
				count++
			}
		}
	}
	return count
}

func (t *table) agree(a, b layout) bool {
	for i := range t.n {
		for j := range t.n {
			if i != j && t.at(a, i, j) != t.at(b, i, j) {
				return false
			}
		}
	}
	return true
}

func shifted(places []int, by int) []int {
	moved := make([]int, len(places))
	for i, place := range places {
		moved[i] = place + by
	}
	return moved
}
