package formulation

import (
	"bufio"
	"fmt"
	"io"

	"github.com/topstmin/topstmin/instance"
)

// WriteMPS writes the model in free MPS format, whose numbers keep all their digits. Readers
// disagree on how to ask for a maximum, so the file minimises the negated profit of in, the instance
// behind the model's network.
func (m *Model) WriteMPS(w io.Writer, in *instance.Instance) error {
	out := bufio.NewWriter(w)
	for _, line := range m.legend(in, "The objective is minimised, and is minus the profit.") {
		fmt.Fprintf(out, "* %s\n", line)
	}
	// The word FREE keeps CBC from reading fields by their position.
	fmt.Fprint(out, "NAME topstmin FREE\nROWS\n N loss\n")
	rows := make([]string, len(m.Rows))
	for i := range m.Rows {
		rows[i] = m.rowName(i)
		sense, _ := m.Rows[i].relation()
		fmt.Fprintf(out, " %c %s\n", "LEG"[sense+1], rows[i])
	}

	names := m.columnNames()
	start, entries := m.byColumn()
	fmt.Fprint(out, "COLUMNS\n")
	integer := false
	mark := func(want bool) {
		switch {
		case want && !integer:
			fmt.Fprint(out, " marker 'MARKER' 'INTORG'\n")
		case integer && !want:
			fmt.Fprint(out, " marker 'MARKER' 'INTEND'\n")
		}
		integer = want
	}
	mark(true)
	fmt.Fprintf(out, " %s loss %s\n", baseColumn, number(0-m.net.BaseProfit()))
	for j, c := range m.Columns {
		mark(c.Integer)
		if c.Profit != 0 || start[j] == start[j+1] {
			fmt.Fprintf(out, " %s loss %s\n", names[j], number(0-c.Profit))
		}
		for _, e := range entries[start[j]:start[j+1]] {
			fmt.Fprintf(out, " %s %s %s\n", names[j], rows[e.row], number(e.value))
		}
	}
	mark(false)

	fmt.Fprint(out, "RHS\n")
	for i := range m.Rows {
		// The first is written even if it is 0: CBC fails on an empty section.
		if _, side := m.Rows[i].relation(); side != 0 || i == 0 {
			fmt.Fprintf(out, " rhs %s %s\n", rows[i], number(side))
		}
	}
	fmt.Fprintf(out, "BOUNDS\n FX bound %s 1\n", baseColumn)
	for j, c := range m.Columns {
		if c.Lower != 0 {
			fmt.Fprintf(out, " LO bound %s %s\n", names[j], number(c.Lower))
		}
		fmt.Fprintf(out, " UP bound %s %s\n", names[j], number(c.Upper))
	}
	fmt.Fprint(out, "ENDATA\n")
	return out.Flush()
}

type entry struct {
	row   int
	value float64
}

// byColumn transposes the rows: column j holds entries[start[j]:start[j+1]].
func (m *Model) byColumn() (start []int, entries []entry) {
	start = make([]int, len(m.Columns)+2)
	for i := range m.Rows {
		for _, j := range m.Rows[i].Index {
			start[j+2]++
		}
	}
	for j := 1; j < len(start); j++ {
		start[j] += start[j-1]
	}
	entries = make([]entry, start[len(start)-1])
	for i := range m.Rows {
		for k, j := range m.Rows[i].Index {
			entries[start[j+1]] = entry{i, m.Rows[i].Value[k]}
			start[j+1]++
		}
	}
	return start, entries
}
