// The four kinds of layout: labels on both the rows and the columns, on the columns, on the rows, and on neither.

package matrix

import (
	"slices"

	"github.com/topstmin/topstmin/internal/scan"
)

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
