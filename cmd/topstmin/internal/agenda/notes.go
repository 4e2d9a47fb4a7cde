package agenda

import (
	"fmt"
	"strings"
)

// A Note is one of the planner's own columns, such as an address.
type Note struct {
	Heading string
	texts   []string
}

// Of returns the text for a visit, which may have several lines.
func (n Note) Of(v *Visit) string {
	if v.Index == Gone {
		return ""
	}
	return n.texts[v.Index]
}

var lineBreaks = strings.NewReplacer("\r\n", "\n", "\t", " ")

// Notes returns the planner's own columns. One whose heading is taken, in any letter case, gets a number.
func (d *Day) Notes(headings ...string) []Note {
	var notes []Note
	taken := map[string]bool{}
	for _, heading := range headings {
		taken[strings.ToLower(heading)] = true
	}
	// A heading may stand more than once in a sheet, so a note is known by its heading and by how many like it precede.
	type key struct {
		heading string
		repeat  int
	}
	texts := map[key][]string{}
	for i, node := range d.In.Nodes {
		repeats := map[string]int{}
		for _, note := range node.Notes {
			k := key{note.Heading, repeats[note.Heading]}
			repeats[note.Heading]++
			if texts[k] == nil {
				heading := note.Heading
				for n := 2; taken[strings.ToLower(heading)]; n++ {
					heading = fmt.Sprintf("%s (%d)", note.Heading, n)
				}
				texts[k], taken[strings.ToLower(heading)] = make([]string, len(d.In.Nodes)), true
				notes = append(notes, Note{heading, texts[k]})
			}
			texts[k][i] = lineBreaks.Replace(note.Text)
		}
	}
	return notes
}
