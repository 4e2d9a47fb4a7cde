// A CSV table of travel times, from the stop of each row to the stop of each column. Its rows, its columns, both or
// neither may be labelled with ids. Labelled ones come in any order and may include stops that are not in the instance;
// bare ones are in the order of the instance.

package matrix

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/scan"
)

// Cells of both kinds forbid an arc. The second kind may be an oversight, and so earns a warning.
var (
	noRoad  = []string{"null", "inf", "+inf", "infinity"}
	noValue = []string{"", "-", "x", "na", "n/a"}
)

func isOneOf(words []string, cell string) bool { return slices.Contains(words, strings.ToLower(cell)) }

func isNoRoad(cell string) bool { return isOneOf(noRoad, cell) || isOneOf(noValue, cell) }

func isTimeCell(cell string) bool { return scan.IsNumber(cell) || isNoRoad(cell) }

// labelIndex finds the node that a label names: by its exact id, or else whatever the letter case and the Unicode form
// of its accents, where that leaves one node.
type labelIndex struct{ exact, folded map[string]int }

func fold(label string) string { return strings.ToLower(norm.NFC.String(label)) }

func newLabelIndex(in *draft.Draft) labelIndex {
	index := labelIndex{exact: in.Indices, folded: map[string]int{}}
	for i := range in.Nodes {
		label := fold(in.ID(i).Text)
		if _, shared := index.folded[label]; shared {
			i = -1
		}
		index.folded[label] = i
	}
	return index
}

func (index labelIndex) find(label string) (int, bool) {
	i, ok := index.exact[label]
	if !ok {
		i, ok = index.folded[fold(label)]
	}
	return i, ok && i >= 0
}

type tableReader struct {
	draft.Warner
	in      *draft.Draft
	labels  labelIndex
	records *scan.Records
	ahead   []scan.Record // read, and not yet used
	numbers scan.Numbers

	columns   []int // the node of each column of times, or -1
	rowLabels bool
	times     [][]float64
	empty     [2]int // cells with no value below and above the diagonal
}

func readTable(text *scan.Text, lines []string, in *draft.Draft, w draft.Warner) ([][]float64, error) {
	delimiter := tableDelimiter(lines)
	title := 0
	for title < len(lines)-1 && isTableTitle(lines[title], delimiter, len(in.Nodes)) {
		title++
	}
	if title == len(lines)-1 {
		title = 0
	}
	w.WarnOfTitle(lines[:title])
	r := tableReader{
		Warner: w, in: in, labels: newLabelIndex(in), times: make([][]float64, len(in.Nodes)),
		records: scan.NewRecords(text, delimiter, title), numbers: scan.Numbers{Delimiter: delimiter},
	}
	for _, step := range []func() error{r.lookAhead, r.findLabels, r.readRows, r.checkCells} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	w.WarnOfNumbers(&r.numbers)
	return r.times, nil
}

var quotedCell = regexp.MustCompile(`"[^"]*"`)

// tableDelimiter returns the first of tab, semicolon and comma that at least half of the lines hold, or else a space.
// Commas come last since they may be decimal ones.
func tableDelimiter(lines []string) rune {
	var bare []string
	for _, line := range lines {
		if !scan.IsBlank(line) {
			bare = append(bare, quotedCell.ReplaceAllString(line, ""))
		}
	}
	for _, delimiter := range "\t;," {
		count := 0
		for _, line := range bare {
			if strings.ContainsRune(line, delimiter) {
				count++
			}
		}
		if 2*count >= len(bare) {
			return delimiter
		}
	}
	return ' '
}

// isTableTitle reports whether a line has no number, and too few cells to label n columns.
func isTableTitle(line string, delimiter rune, n int) bool {
	cells := slices.DeleteFunc(scan.SplitLine(line, delimiter), func(cell string) bool { return cell == "" })
	return len(cells) == 0 || len(cells) <= n/2 && !slices.ContainsFunc(cells, scan.IsNumber) ||
		strings.HasPrefix(line, "sep=") || strings.HasPrefix(line, "# ")
}

// lookAhead reads the first rows, from which the layout and the decimal mark are recognised.
func (r *tableReader) lookAhead() error {
	const enoughCells = 100_000
	for cells := 0; cells < enoughCells || len(r.ahead) < 2; {
		row, err := r.records.Next()
		if err != nil {
			return err
		}
		if row.Cells == nil {
			break
		}
		if len(row.Filled()) > draft.MaxNodes+1 {
			return draft.TooManyNodes("", row.Position)
		}
		r.ahead, cells = append(r.ahead, row), cells+len(row.Cells)
	}
	if len(r.ahead) == 0 {
		return scan.Position{}.Errorf("", "the file is empty, expected a table of travel times")
	}
	return nil
}

// findLabels works out the layout, and consumes the row of labels if there is one.
func (r *tableReader) findLabels() error {
	n, top := len(r.in.Nodes), r.ahead[0]
	labels := top.Filled()
	second := r.ahead[min(1, len(r.ahead)-1)].Filled()
	switch {
	case r.unlabelled(labels[1:]) < 0:
		r.rowLabels, labels = true, labels[1:]
	case r.unlabelled(labels) < 0 && !r.looksBare(labels):
		r.rowLabels = len(second) > len(labels)
	case labels[0] == "" && len(labels) > n, slices.ContainsFunc(labels[1:], r.isLabel):
		missing := r.in.ID(r.unlabelled(labels[min(1, max(0, len(labels)-n)):]))
		return top.Errorf("", "found no column labelled %s, expected the id of every stop, or no labels%s",
			missing.Quote(), draft.SuggestID(missing.Text, labels))
	default:
		_, isID := r.labels.find(labels[0])
		r.rowLabels = r.isLabel(labels[0]) || isID && len(labels) == n+1
		for j := range n {
			r.columns = append(r.columns, j)
		}
		return nil
	}
	r.ahead = r.ahead[1:]
	taken := make([]bool, n)
	for _, label := range labels {
		j, ok := r.labels.find(label)
		switch {
		case !ok:
			j = -1
		case taken[j]:
			return top.Errorf("", "found two columns labelled %s, expected one", scan.Quote(label))
		default:
			taken[j] = true
		}
		r.columns = append(r.columns, j)
	}
	return nil
}

// isLabel reports whether a cell of the first row can only be a label. Text in a row that is mostly times is a
// mistyped time instead.
func (r *tableReader) isLabel(cell string) bool {
	if isTimeCell(cell) {
		return false
	}
	if _, isID := r.labels.find(cell); isID {
		return true
	}
	cells := r.ahead[0].Filled()
	return len(cells) > len(r.in.Nodes) || !slices.ContainsFunc(cells, scan.IsNumber)
}

// unlabelled returns the first node whose id is not among the labels, or -1.
func (r *tableReader) unlabelled(labels []string) int {
	found := make([]bool, len(r.in.Nodes))
	for _, label := range labels {
		if i, ok := r.labels.find(label); ok {
			found[i] = true
		}
	}
	return slices.Index(found, false)
}

// looksBare tells a first row of times that happen to spell the ids, such as 0,1,2, from a row of labels: under
// labels, the diagonal's zero is the first time of the second row.
func (r *tableReader) looksBare(first []string) bool {
	if slices.ContainsFunc(first, func(cell string) bool { return !scan.IsNumber(cell) }) || len(first) != len(r.in.Nodes) {
		return false
	}
	if len(r.ahead) >= len(first) {
		return len(r.ahead) == len(first)
	}
	second := r.ahead[min(1, len(r.ahead)-1)].Filled()
	return first[0] == "0" && second[0] != "0"
}

func (r *tableReader) next() (row scan.Record, err error) {
	if len(r.ahead) == 0 {
		return r.records.Next()
	}
	row, r.ahead = r.ahead[0], r.ahead[1:]
	return row, nil
}

// timeCells returns the cells of a row without its label.
func (r *tableReader) timeCells(row scan.Record) []string {
	if r.rowLabels {
		return row.Cells[1:]
	}
	return row.Cells
}

func (r *tableReader) readRows() error {
	for _, row := range r.ahead {
		for _, cell := range r.timeCells(row) {
			r.numbers.Observe(cell)
		}
	}
	var last scan.Position
	for count := 0; ; count++ {
		row, err := r.next()
		switch {
		case err != nil:
			return err
		case row.Cells == nil:
			return r.checkRows(count, last)
		case count == draft.MaxNodes:
			return draft.TooManyNodes("", row.Position)
		case count == len(r.columns) && !r.rowLabels:
			return row.Errorf("", "found more than %d rows of times, expected a square table", count)
		}
		last = row.Position
		i, wanted := r.labels.find(row.Cells[0])
		if !r.rowLabels {
			i, wanted = r.columns[count], r.columns[count] >= 0
		}
		if wanted {
			if err := r.readRow(i, row); err != nil {
				return err
			}
		}
	}
}

func (r *tableReader) readRow(i int, row scan.Record) error {
	if r.times[i] != nil {
		return row.Errorf("", "found a second row labelled %s, expected one", r.in.ID(i).Quote())
	}
	cells := r.timeCells(row)
	if filled := len(scan.Record{Cells: cells}.Filled()); len(cells) < len(r.columns) || filled > len(r.columns) {
		return row.Errorf("", "found %d times, expected %d, one for each stop", filled, len(r.columns))
	}
	r.times[i] = make([]float64, len(r.in.Nodes))
	for k, j := range r.columns {
		if j < 0 {
			continue
		}
		t, err := r.numbers.Parse(cells[k])
		switch {
		case err == nil && t >= 0:
			r.times[i][j] = t
		case err == nil:
			return draft.NotATime(r.arcKey(i, j), t, row.Position)
		case !isNoRoad(cells[k]):
			return row.Errorf(r.arcKey(i, j), "%v", err)
		case i != j:
			r.times[i][j] = math.Inf(1)
			if isOneOf(noValue, cells[k]) {
				r.empty[min(1, max(0, j-i))]++
			}
		}
	}
	return nil
}

func (r *tableReader) arcKey(i, j int) string {
	return "from " + r.in.ID(i).Quote() + " to " + r.in.ID(j).Quote()
}

func (r *tableReader) checkRows(count int, last scan.Position) error {
	i := slices.IndexFunc(r.times, func(row []float64) bool { return row == nil })
	switch {
	case i < 0 && (r.rowLabels || count == len(r.columns)):
		return nil
	case r.rowLabels:
		return last.Errorf("", "found no row labelled %s, expected the id of every stop, or no labels", r.in.ID(i).Quote())
	}
	return last.Errorf("", "found %d rows of times, expected %d: a square table, with any labels above and to the left", count, len(r.columns))
}

// checkCells looks for signs that the table does not mean what it was read as.
func (r *tableReader) checkCells() error {
	n := len(r.times)
	if triangle := n * (n - 1) / 2; triangle > 1 && max(r.empty[0], r.empty[1]) == triangle {
		return scan.Position{}.Errorf("", "found times on one side of the diagonal only, expected both directions: fill in the other half, "+
			"with null where there is no road")
	}
	if empty := r.empty[0] + r.empty[1]; empty > 0 {
		r.Warnf(scan.Position{}, "taking the cells with no time (%d of them) as forbidden arcs", empty)
	}
	for i, row := range r.times {
		if row[i] != 0 {
			r.Warnf(scan.Position{}, "the time %s is %v rather than 0: check the order of the rows and columns", r.arcKey(i, i), row[i])
			break
		}
	}
	return nil
}
