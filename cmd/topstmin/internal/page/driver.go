package page

import (
	"math"
	"unicode/utf8"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
)

// A handout is one driver's page.
type handout struct {
	*agenda.Route
	Steps []step
	Chart *chart
	paper
}

type step struct {
	agenda.Step
	Place                  int
	Time, Length, Progress string
	// Facts are the visit's window and load, and Then is how the time until the next step is spent.
	Facts, Then string
	Remarks     []remark
}

// Handouts returns one for each route.
func (b *board) Handouts() []handout {
	handouts := make([]handout, len(b.Routes))
	for k, r := range b.Routes {
		h := handout{Route: r, Chart: b.routeChart(r)}
		for n, s := range b.Steps(r) {
			if n > 0 && b.Progress(s.Visit) != agenda.Done {
				h.Steps[n-1].Then = joined(labelled("travel ", b.Length(s.Drive), s.Drive > 0), b.WaitText(s))
			}
			h.Steps = append(h.Steps, b.step(s))
		}
		h.paper = h.fit()
		handouts[k] = h
	}
	return handouts
}

func (b *board) step(s agenda.Step) step {
	v := s.Visit
	shown := step{Step: s, Place: b.PlaceOf(v), Time: b.Time(s.From), Progress: b.Progress(v)}
	if s.Until > s.From {
		shown.Length = b.Length(s.Until - s.From)
	}
	if s.Activity == agenda.Resting || shown.Progress == agenda.Done {
		return shown
	}
	if v.Status == agenda.Start {
		shown.Time = b.Time(b.Deadline(s.From))
	}
	window, load := b.WindowText(v), b.DemandText(v)
	shown.Facts = joined(labelled("window ", window, window != ""), labelled("load ", load, load != ""))
	shown.Remarks = b.Remarks(v)
	return shown
}

func labelled(label, text string, shown bool) string {
	if shown {
		return label + text
	}
	return ""
}

func joined(a, b string) string {
	if a != "" && b != "" {
		return a + ", " + b
	}
	return a + b
}

// paper is how a driver's page is set in print.
type paper struct {
	// Points is the size of its lettering.
	Points  float64
	Columns int
	WithMap bool
}

// fit returns the most legible setting that fits one sheet, of A4 or of Letter. No style sheet can ask for that, and
// scripts may be off, so the height is estimated here from the layout of print.css.
func (h *handout) fit() paper {
	const sheet, mapHeight = 640.0, 215.0 // in points, below the heading
	const largest, leastWithMap, leastInOneColumn, least = 11, 9, 6.5, 5.5
	for points := float64(largest); points >= leastWithMap && h.Chart != nil; points -= 0.5 {
		if h.height(points, 1) <= sheet-mapHeight {
			return paper{points, 1, true}
		}
	}
	for points := float64(largest); points >= least; points -= 0.5 {
		if h.height(points, 1) <= sheet {
			return paper{points, 1, false}
		}
		if points <= leastInOneColumn && h.height(points, 2) <= sheet {
			return paper{points, 2, false}
		}
	}
	return paper{leastInOneColumn, 2, false} // It takes several sheets in any case.
}

// height estimates, in points, that of the changes and the steps.
func (h *handout) height(points float64, columns int) float64 {
	const sheetWidth, letter, leading = 520.0, 0.58, 1.25 // in points, and in ems
	lines := func(text string, ems float64) float64 {
		return math.Ceil(float64(utf8.RuneCountInString(text)) * letter / ems)
	}
	whole, changes := sheetWidth/points, 0.0
	for _, change := range h.Changes {
		changes += leading*lines(change.String(), whole-2) + 0.5
	}
	// The time, the number and the length take 12 ems. The visit and what follows it share the rest, over the remarks.
	rest, steps := whole/float64(columns)-12, 0.0
	for _, s := range h.Steps {
		name, remarks := s.Visit.ID.String()+" with "+s.Visit.Company()+s.Progress+s.Visit.Change+s.Facts, ""
		for _, r := range s.Remarks {
			remarks += r.Heading + ": " + r.Text + "  "
		}
		steps += leading*(max(lines(name, 0.6*rest), lines("then "+s.Then, 0.4*rest/0.85))+lines(remarks, rest+3)) + 0.5
	}
	return points * (changes + steps/float64(columns))
}
