package page

import (
	"cmp"
	"crypto/sha256"
	_ "embed" // for the template, the style and the script
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
)

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style string
	//go:embed print.css
	printStyle string
	//go:embed page.js
	script string
)

var layout = sync.OnceValue(func() *template.Template {
	// Indents would be a third of a large page.
	lines := strings.Split(markup, "\n")
	for k := range lines {
		lines[k] = strings.TrimSpace(lines[k])
	}
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"text": func(value any) string { return plain.Lines(fmt.Sprint(value)) }, "number": plain.Number,
		"anchor": anchor, "changeCounts": agenda.ChangeCounts, "beforeAndAfter": agenda.BeforeAndAfter,
	}).Parse(strings.Join(lines, "\n")))
})

// A board is what the template is filled from.
type board struct {
	*agenda.Day
	notes   []agenda.Note
	places  []agenda.Place
	placeOf []int
}

// Write writes the page.
func Write(w io.Writer, d *agenda.Day) error {
	b := &board{Day: d, notes: d.Notes()}
	b.places, b.placeOf = d.Places()
	return layout().Execute(w, b)
}

// Scripts returns one for the head, which spares the browser laying out what the other hides. A checkout on Windows
// adds carriage returns, which browsers would not hash.
func (b *board) Scripts() [2]template.JS {
	return [2]template.JS{`document.documentElement.classList.add("js")`, template.JS(strings.ReplaceAll(script, "\r", ""))}
}

// Policy lets the page load nothing, and run no script but its own.
func (b *board) Policy() string {
	policy := "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src"
	for _, text := range b.Scripts() {
		hash := sha256.Sum256([]byte(text))
		policy += " 'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) + "'"
	}
	return policy
}

// Style ends in a class for each colour that the page uses.
func (b *board) Style() template.CSS {
	used := map[agenda.Colour]bool{}
	for _, r := range b.Routes {
		used[r.Driver.Colour] = true
	}
	var out strings.Builder
	out.WriteString(style + printStyle)
	for _, c := range slices.Sorted(maps.Keys(used)) {
		lettering := "#fff"
		if c.Light() {
			lettering = "#000"
		}
		fmt.Fprintf(&out, ".c%d{--hue:#%s;--on:%s;--dashes:%s}\n", c, c.Hex(), lettering, cmp.Or(strings.Trim(fmt.Sprint(c.Dashes()), "[]"), "none"))
	}
	return template.CSS(out.String())
}

// anchor spells a vehicle's id in the letters of a link, so that the link to a driver's page outlasts a re-plan.
func anchor(v agenda.Vehicle) string {
	var out strings.Builder
	for _, c := range []byte(v.ID.String()) {
		if c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' || c == '-' {
			out.WriteByte(c)
		} else {
			fmt.Fprintf(&out, "_%02x", c)
		}
	}
	return out.String()
}

// PlaceOf returns the number of a visit's place, or -1 if it has left the instance.
func (b *board) PlaceOf(v *agenda.Visit) int {
	if v.Index == agenda.Gone {
		return -1
	}
	return b.placeOf[v.Index]
}

// Customers counts them, visited or not.
func (b *board) Customers() int { return b.Served() + len(b.Left) }
