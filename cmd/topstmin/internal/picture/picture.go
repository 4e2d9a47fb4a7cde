package picture

import (
	"fmt"
	"io"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
)

// Lengths are in points.
const (
	margin      vg.Length = 14
	titleHeight vg.Length = 40
	legendWidth vg.Length = 195
)

// Supports reports whether Draw knows the extension, which has its dot and is in lower case.
func Supports(extension string) bool { return canvases[extension] != nil }

// Draw writes the picture in the format that the extension names. A day with no routes shows the stops alone.
func Draw(w io.Writer, extension string, d *agenda.Day) error {
	if !Supports(extension) {
		return fmt.Errorf("cannot draw a %s file", extension)
	}
	s := newScene(d)
	mapWidth, mapHeight := s.mapSize()
	width := mapWidth + legendWidth + 2*margin
	timelineHeight := s.timelineHeight()

	canvas := canvases[extension](width, titleHeight+mapHeight+timelineHeight+2*margin)
	page := draw.New(canvas)
	fillRectangle(page, paper, page.Rectangle)
	page = draw.Crop(page, margin, -margin, margin, -margin)
	heading := lettering(14, ink)
	heading.YAlign = text.YTop
	page.FillText(heading, vg.Point{X: page.Min.X, Y: page.Max.Y}, shorten(d.Title(), 120))

	if len(s.Routes) > 0 {
		page.FillText(lettering(10, faint), vg.Point{X: page.Min.X, Y: page.Max.Y - 25}, s.subtitle())
	}

	switch upper := draw.Crop(page, 0, 0, timelineHeight, -titleHeight); {
	case s.tangled:
		s.drawPanels(upper)
	case mapHeight > 0:
		s.drawMap(draw.Crop(upper, 0, -legendWidth, 0, 0))
		s.drawLegend(draw.Crop(upper, mapWidth+margin, 0, 0, 0))
	}
	if timelineHeight > 0 {
		s.drawTimeline(draw.Crop(page, 0, 0, 0, -titleHeight-mapHeight-margin))
	}
	_, err := canvas.WriteTo(w)
	return err
}

func (s *scene) subtitle() string {
	travel := 0.0
	for _, route := range s.Routes {
		travel += route.Travel
	}
	if c := s.File.Changes; c != nil {
		return "total travel " + figure(travel) + ". " + agenda.ChangeCounts(c)
	}
	return "total travel " + figure(travel)
}
