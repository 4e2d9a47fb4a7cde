package tables

import (
	"encoding/csv"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/topstmin/topstmin/bench/internal/record"
)

// Table is a grid of cells. Its first TextColumns columns hold text, which may be the user's, and
// the others numbers.
type Table struct {
	Title, Note string
	Header      []string
	Rows        [][]string
	TextColumns int
}

func (t *Table) add(cells ...string) { t.Rows = append(t.Rows, cells) }

// Renderer returns the function that writes tables in a format.
func Renderer(format string) (func([]Table) string, error) {
	var one func(*strings.Builder, Table)
	switch format {
	case "text":
		one = text
	case "markdown":
		one = markdown
	case "csv":
		one = commas
	case "latex":
		one = latex
	default:
		return nil, fmt.Errorf("unknown format %q: expected text, markdown, csv or latex", format)
	}
	return func(list []Table) string {
		var out strings.Builder
		for i, t := range list {
			if i > 0 {
				out.WriteByte('\n')
			}
			one(&out, t)
		}
		return out.String()
	}, nil
}

// aligned returns the header and the rows, escaped and padded to the width of their columns.
func (t *Table) aligned(escape func(string) string) [][]string {
	var grid [][]string
	widths := make([]int, len(t.Header))
	for _, row := range append([][]string{t.Header}, t.Rows...) {
		cells := make([]string, len(row))
		for c, cell := range row {
			cells[c] = escape(cell)
			widths[c] = max(widths[c], utf8.RuneCountInString(cells[c]))
		}
		grid = append(grid, cells)
	}
	for _, cells := range grid {
		for c, cell := range cells {
			padding := strings.Repeat(" ", widths[c]-utf8.RuneCountInString(cell))
			if c < t.TextColumns {
				cells[c] = cell + padding
			} else {
				cells[c] = padding + cell
			}
		}
	}
	return grid
}

func text(out *strings.Builder, t Table) {
	fmt.Fprintf(out, "%s\n\n", record.Printable(t.Title))
	for _, cells := range t.aligned(record.Printable) {
		fmt.Fprintln(out, strings.TrimRight(strings.Join(cells, "  "), " "))
	}
	if t.Note == "" {
		return
	}
	const width = 110
	used := width
	for word := range strings.FieldsSeq(record.Printable(t.Note)) {
		if used += 1 + len(word); used > width {
			out.WriteByte('\n')
			used = len(word)
		} else {
			out.WriteByte(' ')
		}
		out.WriteString(word)
	}
	out.WriteByte('\n')
}

var markdownEscapes = strings.NewReplacer(`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "<", "&lt;", "&", "&amp;", "~", `\~`,
	"]", `\]`, "$", `\$`, "#", `\#`)

func markdown(out *strings.Builder, t Table) {
	escape := func(s string) string { return markdownEscapes.Replace(record.Printable(s)) }
	fmt.Fprintf(out, "### %s\n\n", escape(t.Title))
	for r, cells := range t.aligned(escape) {
		fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | "))
		if r > 0 {
			continue
		}
		for c, cell := range cells {
			end := ":"
			if c < t.TextColumns {
				end = "-"
			}
			fmt.Fprintf(out, "|%s%s", strings.Repeat("-", len(cell)+1), end)
		}
		out.WriteString("|\n")
	}
	if t.Note != "" {
		fmt.Fprintf(out, "\n%s\n", escape(t.Note))
	}
}

// commas puts the title in a first column, so that a row of several tables says where it is from.
func commas(out *strings.Builder, t Table) {
	// A spreadsheet would run text that starts like a formula.
	defuse := func(s string) string {
		if s = record.Printable(s); s != "" && strings.ContainsAny(s[:1], "=+-@") {
			return "'" + s
		}
		return s
	}
	records := [][]string{append([]string{"table"}, t.Header...)}
	for _, row := range t.Rows {
		cells := []string{defuse(t.Title)}
		for c, cell := range row {
			if c < t.TextColumns {
				cell = defuse(cell)
			} else if cell == none {
				cell = ""
			}
			cells = append(cells, cell)
		}
		records = append(records, cells)
	}
	_ = csv.NewWriter(out).WriteAll(records) // a strings.Builder cannot fail
}

// Brackets and stars are braced because, at the start of a row, \\ would take them as its arguments.
var latexEscapes = strings.NewReplacer(`\`, `\textbackslash{}`, "&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`, "{", `\{`, "}", `\}`,
	"~", `\textasciitilde{}`, "^", `\textasciicircum{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`, "[", "{[}", "*", "{*}")

// latex needs the package booktabs.
func latex(out *strings.Builder, t Table) {
	escape := func(s string) string { return latexEscapes.Replace(record.Printable(s)) }
	fmt.Fprintf(out, "\\begin{table}\n\\centering\\small\n\\begin{tabular}{%s%s}\n\\toprule\n",
		strings.Repeat("l", t.TextColumns), strings.Repeat("r", len(t.Header)-t.TextColumns))
	for r, cells := range t.aligned(escape) {
		fmt.Fprintf(out, "%s \\\\\n", strings.Join(cells, " & "))
		if r == 0 {
			out.WriteString("\\midrule\n")
		}
	}
	fmt.Fprintf(out, "\\bottomrule\n\\end{tabular}\n\\caption{%s}\n\\end{table}\n", strings.TrimSpace(escape(t.Title)+". "+escape(t.Note)))
}
