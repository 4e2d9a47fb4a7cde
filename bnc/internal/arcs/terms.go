package arcs

import "github.com/topstmin/topstmin/simplex"

// terms collects sparse vectors end to end.
type terms struct {
	index []int32
	value []float64
	place []int32 // by column, where it is in the open row, plus 1

	rows    []simplex.Row
	columns []simplex.Column
	ends    []int
}

func (t *terms) reset() {
	t.index, t.value, t.rows, t.columns, t.ends = t.index[:0], t.value[:0], t.rows[:0], t.columns[:0], t.ends[:0]
}

func (t *terms) add(index int32, value float64) {
	if value != 0 && index >= 0 {
		t.index, t.value = append(t.index, index), append(t.value, value)
	}
}

func (t *terms) closeRow(lower, upper float64) {
	t.rows, t.ends = append(t.rows, simplex.Row{Lower: lower, Upper: upper}), append(t.ends, len(t.index))
}

// closedRows returns the rows. They get their terms only now, because the arrays may have moved.
func (t *terms) closedRows() []simplex.Row {
	start := 0
	for k, end := range t.ends {
		t.rows[k].Index, t.rows[k].Value = t.index[start:end], t.value[start:end]
		start = end
	}
	return t.rows
}
