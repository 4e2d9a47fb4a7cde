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

// A remark is a cell of one of the planner's own columns.
type remark struct{ Heading, Text string }

func (b *board) Remarks(v *agenda.Visit) []remark {
	var remarks []remark
	for _, note := range b.notes {
		if text := note.Of(v); text != "" {
			remarks = append(remarks, remark{note.Heading, text})
		}
	}
	return remarks
}

// A card shows a place with all its calls, in the order of time.
type card struct {
	Number int
	Name   string
	// Remarks are those that all its calls share.
	Remarks []remark
	Calls   []call
}

type call struct {
	*agenda.Visit
	Crew    []agenda.Vehicle
	Remarks []remark
}

// Cards returns one for each place that has customers.
func (b *board) Cards() []card {
	var cards []card
	for p, place := range b.places {
		c := card{Number: p, Name: place.Name}
		for _, i := range place.Nodes {
			if len(b.Calls[i]) == 0 {
				continue
			}
			first := call{Visit: b.Calls[i][0], Remarks: b.Remarks(b.Calls[i][0])}
			if first.Route != nil {
				first.Crew = append([]agenda.Vehicle{first.Route.Driver}, first.With...)
			}
			c.Calls = append(c.Calls, first)
		}
		if len(c.Calls) > 0 {
			c.shareRemarks()
			slices.SortStableFunc(c.Calls, func(a, b call) int { return cmp.Compare(a.time(), b.time()) })
			cards = append(cards, c)
		}
	}
	return cards
}

// time returns when the call begins or, if it is left out, when it could have.
func (c call) time() float64 {
	if windows := agenda.Windows(c.Node); c.Route == nil && windows != nil {
		return windows[0].Earliest
	}
	return c.Begin()
}

func (c *card) shareRemarks() {
	for _, r := range c.Calls[0].Remarks {
		if !slices.ContainsFunc(c.Calls, func(other call) bool { return !slices.Contains(other.Remarks, r) }) {
			c.Remarks = append(c.Remarks, r)
		}
	}
	for k := range c.Calls {
		c.Calls[k].Remarks = slices.DeleteFunc(c.Calls[k].Remarks, func(r remark) bool { return slices.Contains(c.Remarks, r) })
	}
}

// LeftOut returns the customers on no route: those that a re-plan dropped, and then the most profitable.
func (b *board) LeftOut() []*agenda.Visit {
	return slices.SortedStableFunc(slices.Values(b.Left), func(a, b *agenda.Visit) int {
		return cmp.Or(cmp.Compare(b.Change, a.Change), cmp.Compare(b.Node.Profit, a.Node.Profit))
	})
}

// Customers counts them, visited or not.
func (b *board) Customers() int { return b.Served() + len(b.Left) }
