// The layout of a table: which row and which column belongs to each stop.
//
// Labels may stand above or below, to the left or to the right, on one side or on none. Since ids may be numbers, a
// line of labels cannot always be told from a line of times by itself. So each possible layout is tried in turn, those
// with more labels first, and the first that accounts for the table's shape and has a diagonal of zeros is taken.

package matrix

import (
	"slices"
	"strconv"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/scan"
	"github.com/topstmin/topstmin/instance/internal/sheet"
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
	// doubt is a warning that another reading is possible, or "".
	doubt string
}

// table is a grid, and the names by which its labels may call the stops.
type table struct {
	day
	cellReader
	rows  []row
	ids   []string
	names draft.Names
	// ambiguous is the error for the first number that could not be read. Taken for a word, it may hide the layout.
	ambiguous error
}

func (t *table) callStops(ids []string) { t.ids, t.names = ids, draft.NewNames(ids, scan.Fold) }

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

// findLayout returns the layout of the table.
func (t *table) findLayout() (layout, error) {
	l, err := t.tryLayouts()
	if err == nil || slices.ContainsFunc(t.d.Nodes, func(node draft.Node) bool { return scan.IsDigits(node.ID.Text) }) {
		return l, err
	}
	// Programs number the rows and columns of a bare table.
	for from := range 2 {
		numbers := make([]string, t.n)
		for i := range numbers {
			numbers[i] = strconv.Itoa(from + i)
		}
		t.callStops(numbers)
		if l, err := t.tryLayouts(); err == nil && l.width == t.n && l.last-l.first+1 == t.n && t.isClean(l) {
			t.Warnf(scan.Position{}, "taking the labels %s to %s as the stops in their order: label the table with ids if they are not", numbers[0], numbers[t.n-1])
			return l, nil
		}
	}
	return l, err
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
				err = t.checkCells(l)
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

func (t *table) bothLabelled(h, c, first, last int) (l layout, err error) {
	l = layout{first: first, last: last}
	if l.rowOf, err = t.locateRows(c, first, last); err != nil {
		return l, err
	}
	header := &t.rows[h]
	labels := slices.Clone(header.cells[:header.filled])
	_, end := t.timeColumns(l.rowOf, c)
	// A header with no corner begins one cell early.
	if c == 0 && labels[0] != "" && (end > len(labels) || !t.covers(labels[1:])) {
		labels = slices.Insert(labels, 0, "")
	}
	for k := range labels {
		if k == c || k < c && end > c {
			labels[k] = ""
		}
	}
	if l.columnOf, err = t.locateColumns(header, labels); err != nil {
		return l, err
	}
	l.width = len(slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return label == "" }))
	return l, t.checkWidth(l, c, len(labels))
}

func (t *table) columnsLabelled(h, first, last int) (l layout, err error) {
	header := &t.rows[h]
	labels := header.cells[:header.filled]
	from := slices.IndexFunc(labels, func(label string) bool { return label != "" })
	l = t.body(first, last, none)
	l.width = len(labels) - from
	if l.columnOf, err = t.locateColumns(header, labels); err != nil {
		return l, err
	}
	if c := t.strayLabels(l, from); c != none {
		return l, t.unlabelled("row", t.rows[l.last].Position, t.column(c, l.first, l.last))
	}
	following, inOrder := l, l
	count := l.last - l.first + 1
	if count == l.width {
		following.rowOf = shifted(l.columnOf, l.first-from)
	}
	if count == t.n {
		inOrder.rowOf = shifted(identity(t.n), l.first)
	}
	if count != l.width && count != t.n {
		return l, t.wrongRows(l)
	}
	if l, err = t.choose(following, inOrder, "rows", t.wrongRows(l)); err != nil {
		return l, err
	}
	return l, t.checkWidth(l, none, len(labels))
}

func (t *table) rowsLabelled(c int) (layout, error) {
	body := t.body(0, len(t.rows)-1, c)
	for r := range body.first {
		// A title that names some of the stops is a header that lacks the others.
		if title := &t.rows[r]; title.filled >= t.n && slices.ContainsFunc(title.cells, func(cell string) bool { return t.names.Find(cell) >= 0 }) {
			return body, t.unlabelled("column", title.Position, title.cells)
		}
	}
	l, err := t.followRows(c, body.first, body.last)
	// The first or the last row of a triangle may have no time, and so look like a remark.
	for _, rows := range [][2]int{{body.first - 1, body.last}, {body.first, body.last + 1}} {
		if (err != nil || !t.isClean(l)) && rows[0] >= 0 && rows[1] < len(t.rows) {
			if longer, failure := t.followRows(c, rows[0], rows[1]); failure == nil && t.isClean(longer) {
				l, err = longer, nil
			}
		}
	}
	return l, err
}

// followRows finds the columns of a table whose rows, from first to last, have their labels in column c.
func (t *table) followRows(c, first, last int) (l layout, err error) {
	l = layout{first: first, last: last, width: last - first + 1}
	if l.rowOf, err = t.locateRows(c, first, last); err != nil {
		return l, err
	}
	from, end := t.timeColumns(shifted(identity(l.width), first), c)
	// A triangle with nothing on its diagonal leaves the column that is farthest from the labels empty.
	fit := func(order []int, width int) layout {
		fitted, start := l, from
		if end <= c {
			start = c - width
		}
		if start >= 0 && (end-from == width || end-from == width-1) {
			fitted.columnOf, fitted.width = shifted(order, start), width
		}
		return fitted
	}
	return t.choose(fit(shifted(l.rowOf, -first), l.width), fit(identity(t.n), t.n), "columns", t.rows[first].Errorf("",
		"found %d times, expected %d, one for each row: label the columns too", end-from, l.width))
}

func (t *table) bare() (layout, error) {
	l := t.body(0, len(t.rows)-1, none)
	l.width = t.n
	for r := range l.first + 1 {
		top := &t.rows[r]
		if times, words := top.count(); top.filled >= t.n && (words > 1 || words > 0 && times == 0) ||
			top.filled > t.n && (top.values[0] == empty || top.values[0] == word) && t.rows[l.last].values[0] != empty && l.last-r >= t.n {
			return l, t.unlabelled("column", top.Position, top.cells)
		}
	}
	if c := t.strayLabels(l, 0); c != none {
		return l, t.unlabelled("row", t.rows[l.last].Position, t.column(c, l.first, l.last))
	}
	l.rowOf = shifted(identity(min(t.n, l.last-l.first+1)), l.first)
	_, end := t.timeColumns(l.rowOf, none)
	margin := 0
	for margin < end-t.n && !slices.ContainsFunc(l.rowOf, func(r int) bool { return t.rows[r].value(margin) != empty }) {
		margin++
	}
	l.columnOf = shifted(identity(t.n), margin)
	if err := t.checkWidth(l, none, margin+t.n); err != nil {
		return l, err
	}
	if l.last-l.first+1 != t.n {
		return l, t.wrongRows(l)
	}
	return l, nil
}

// body leaves out the titles above the times and the remarks below them. c is the column of labels, or none.
func (t *table) body(first, last, c int) layout {
	isRemark := func(r *row) bool {
		times, words := r.count()
		if c == none {
			return words > 0 && (times == 0 || r.filled < t.n) || isSum(r.text(0))
		}
		label := r.text(c)
		return t.names.Find(label) < 0 && (label == "" || times == 0 || r.filled <= t.n/2+1 && r.filled < t.n || isSum(label))
	}
	// A title may be a stop's name, or a word such as x.
	isTitle := func(r *row) bool {
		if 2*r.filled > t.n+1 || slices.ContainsFunc(r.cells, scan.IsNumber) {
			return false
		}
		return c == none && first == 0 && last-first >= t.n || c != none && slices.Contains(t.column(c, first+1, last), r.text(c))
	}
	for first < last && (isRemark(&t.rows[first]) || isTitle(&t.rows[first])) {
		first++
	}
	for first < last && isRemark(&t.rows[last]) {
		last--
	}
	return layout{first: min(first, last), last: last}
}

func isSum(label string) bool {
	return slices.Contains([]string{"total", "grand total", "sum"}, scan.Fold(label))
}

// timeColumns returns the columns, from and up to, in which some rows have their times. c is that of their labels.
func (t *table) timeColumns(rows []int, c int) (from, end int) {
	isTime := func(k int) bool {
		return k != c && slices.ContainsFunc(rows, func(r int) bool { return t.rows[r].value(k) >= 0 || t.rows[r].value(k) == marked })
	}
	for _, r := range rows {
		end = max(end, t.rows[r].filled)
	}
	for end > 0 && !isTime(end-1) {
		end--
	}
	if end <= c {
		for from < end && !isTime(from) {
			from++
		}
		return from, c
	}
	for from = c + 1; from < end && !isTime(from) && t.rows[rows[0]].value(from) == word; {
		from++
	}
	return from, end
}

// strayLabels returns a column that holds labels, although they do not name every stop, or none. Times begin at from.
func (t *table) strayLabels(l layout, from int) int {
	for c := range labelColumns {
		words, filled := 0, 0
		for r := l.first; r <= l.last; r++ {
			if v := t.rows[r].value(c); v == word {
				words++
			} else if v >= 0 {
				filled++
			}
		}
		if 2*words > l.last-l.first+1 || c < from && words+filled > 0 {
			return c
		}
	}
	return none
}

// choose decides the order of the side that has no labels: that of the labels on the other side, or that of the stops.
// A layout that the shape rules out lacks that side. The order of the stops must be borne out by the diagonal.
func (t *table) choose(following, inOrder layout, side string, neither error) (layout, error) {
	follows := following.rowOf != nil && following.columnOf != nil
	ordered := inOrder.rowOf != nil && inOrder.columnOf != nil && t.isClean(inOrder)
	switch {
	case !follows && !ordered:
		return following, neither
	case !follows, ordered && (!t.isClean(following) || t.checkCells(following) != nil):
		return inOrder, nil
	case !t.isClean(following) && inOrder.rowOf != nil && inOrder.columnOf != nil && t.undercuts(inOrder) < t.undercuts(following):
		return inOrder, nil // The diagonal earns its warning.
	case ordered && !t.agree(following, inOrder):
		following.doubt = "taking the " + side + ", which have no labels, to be in the order of the labels on the other side: " +
			"they could also be in the order of the stops, so label them too"
	}
	return following, nil
}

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
	missing := t.d.ID(max(0, slices.Index(places, none)))
	hint := draft.SuggestID(missing.Text, slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return label == "" || t.names.Find(label) >= 0 }))
	if heading := t.noteThatNames(labels); heading != "" {
		hint = ": they match the stops' column " + scan.Quote(heading) + ", so add " + sheet.ColumnFlag("id", heading)
	}
	return at.Errorf("", "found no %s labelled %s, expected the id of every stop, or no labels%s", side, missing.Quote(), hint)
}

// noteThatNames returns the heading of one of the stops' other columns whose cells are all among the labels, or "".
func (s day) noteThatNames(labels []string) string {
	names := draft.NewNames(labels, scan.Fold)
	for k, note := range s.d.Nodes[0].Notes {
		if !slices.ContainsFunc(s.d.Nodes, func(node draft.Node) bool { return node.Notes[k].Text == "" || names.Find(node.Notes[k].Text) < 0 }) {
			return note.Heading
		}
	}
	return ""
}
