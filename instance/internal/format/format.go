// Package format tells the formats of instances apart by their content, and hands a file to its reader.
package format

import (
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/chao"
	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/jsonfile"
	"github.com/topstmin/topstmin/instance/internal/oplib"
	"github.com/topstmin/topstmin/instance/internal/sheet"
	"github.com/topstmin/topstmin/instance/internal/toptw"
	"github.com/topstmin/topstmin/internal/scan"
)

// Read recognises the format from the head of the text, and fills a draft from the text. A sheet is only opened.
func Read(text *scan.Text, d *draft.Draft, day *sheet.Day) error {
	head := text.Head()
	first := strings.TrimLeft(head, " \t\n")
	if first == "" && text.Buffered() < text.Size() {
		return scan.Position{}.Errorf("", "the file is empty, expected an instance")
	}
	if first == "" || jsonfile.Opens(first) || strings.HasPrefix(first, "```json") {
		return jsonfile.Read(text, d)
	}
	lines := scan.Preamble(head)
	if slices.ContainsFunc(lines, oplib.Shows) {
		return oplib.Read(text, d)
	}
	header, byPosition := sheet.FindHeader(text, lines, d.Options.Columns)
	if byPosition && header.Found() {
		return day.OpenStops(text, header)
	}
	// Above a sure header, a line such as "M 25 round" is a title, unless the rest of Chao's header is there too.
	for i := range lines {
		switch {
		case header.Sure() && i == header.Line && !chao.HasLimit(lines):
			return day.OpenStops(text, header)
		case toptw.Opens(lines[i:]):
			return toptw.Read(text, lines[:i], d)
		case chao.Opens(lines, i, sheet.AreHeadings) && (!header.Sure() || chao.HasLimit(lines) || strings.Contains(lines[header.Line], "#")):
			return chao.Read(text, lines[:i], d)
		}
	}
	switch {
	case first[0] == '{' || first[0] == '[' || first[0] == '/':
		return jsonfile.Read(text, d)
	case header.Found():
		return day.OpenStops(text, header)
	}
	line, _, _ := strings.Cut(first, "\n")
	advice := sheet.AdviceByPosition(text, line)
	if advice != "" {
		advice = "; with no header, name the columns by position, as in " + advice
	}
	return scan.Line(1+strings.Count(head[:len(head)-len(first)], "\n")).Errorf("",
		"found %s, expected JSON, Chao's text, OPLib, TOPTW's text, or CSV with a header row such as id,x,y,profit "+
			"(separated by commas, semicolons or tabs)%s", scan.Quote(line), advice)
}
