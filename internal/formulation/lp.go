package formulation

import (
	"bufio"
	"fmt"
	"io"
	"math"

	"github.com/topstmin/topstmin/instance"
)

// WriteLP writes the model in CPLEX's LP format. Its optimum is the profit of the best plan for in,
// the instance behind the model's network.
func (m *Model) WriteLP(w io.Writer, in *instance.Instance) error {
	file := bufio.NewWriter(w)
	out := lpWriter{file: file}
	for _, line := range m.legend(in, "The objective is the profit.") {
		fmt.Fprintf(file, "\\ %s\n", line)
	}
	names := m.columnNames()

	fmt.Fprint(file, "Maximize\n")
	out.word("profit:")
	out.term(m.net.BaseProfit(), baseColumn)
	for j, c := range m.Columns {
		if c.Profit != 0 {
			out.term(c.Profit, names[j])
		}
	}
	out.endLine()

	fmt.Fprint(file, "Subject To\n")
	for i := range m.Rows {
		row := &m.Rows[i]
		out.word(m.rowName(i) + ":")
		for k, j := range row.Index {
			out.term(row.Value[k], names[j])
		}
		if len(row.Index) == 0 {
			out.term(0, baseColumn)
		}
		sense, side := row.relation()
		out.word([...]string{"<= ", "= ", ">= "}[sense+1] + number(side))
		out.endLine()
	}

	fmt.Fprintf(file, "Bounds\n %s = 1\n", baseColumn)
	for j, c := range m.Columns {
		fmt.Fprintf(file, " %s <= %s <= %s\n", number(c.Lower), names[j], number(c.Upper))
	}
	// Not "Binary", which would reset the lower bound of a mandatory customer.
	fmt.Fprint(file, "General\n")
	out.word(baseColumn)
	for j, c := range m.Columns {
		if c.Integer {
			out.word(names[j])
		}
	}
	out.endLine()
	fmt.Fprint(file, "End\n")
	return file.Flush()
}

func (m *Model) columnNames() []string {
	names := make([]string, len(m.Columns))
	for j := range names {
		names[j] = m.ColumnName(j)
	}
	return names
}

// lpWriter folds long expressions. Its buffer keeps the first error for Flush.
type lpWriter struct {
	file *bufio.Writer
	used int
}

func (w *lpWriter) word(text string) {
	const width = 100
	if w.used+len(text) >= width {
		w.endLine()
	}
	fmt.Fprint(w.file, " ", text)
	w.used += len(text) + 1
}

func (w *lpWriter) term(value float64, name string) {
	text := "+ "
	if value < 0 {
		text = "- "
	}
	if size := math.Abs(value); size != 1 {
		text += number(size) + " "
	}
	w.word(text + name)
}

func (w *lpWriter) endLine() {
	fmt.Fprintln(w.file)
	w.used = 0
}
