package picture

import (
	"fmt"
	"io"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/topstmin/topstmin/instance"
)

// Lengths are in points.
const (
	margin      vg.Length = 14
	titleHeight vg.Length = 40
	legendWidth vg.Length = 195
)

// Supports reports whether Draw knows the extension, which has its dot and is in lower case.
func Supports(extension string) bool { return canvases[extension] != nil }

// Draw writes the picture in the format that the extension names. With no plan it shows the stops alone.
// Route r belongs to vehicle r, and must have a finite duration.
func Draw(w io.Writer, extension string, in *instance.Instance, plan instance.Plan, title string) error {
	if !Supports(extension) {
		return fmt.Errorf("cannot draw a %s file", extension)
	}
	s := newScene(in, plan)
	mapWidth, mapHeight := s.mapSize()
	width := mapWidth + legendWidth + 2*margin
	timelineHeight := s.timelineHeight()

	canvas := canvases[extension](width, titleHeight+mapHeight+timelineHeight+2*margin)
	page := draw.New(canvas)
	fillRectangle(page, paper, page.Rectangle)
	page = draw.Crop(page, margin, -margin, margin, -margin)
	heading := lettering(14, ink)
	heading.YAlign = text.YTop
	page.FillText(heading, vg.Point{X: page.Min.X, Y: page.Max.Y}, shorten(title, 120))

	if len(s.routes) > 0 {
		travel := 0.0
		for _, route := range s.routes {
			travel += route.Travel
		}
		page.FillText(lettering(10, faint), vg.Point{X: page.Min.X, Y: page.Max.Y - 25}, "total travel "+figure(travel))
	}

	if mapHeight > 0 {
		upper := draw.Crop(page, 0, 0, timelineHeight, -titleHeight)
		s.drawMap(draw.Crop(upper, 0, -legendWidth, 0, 0))
		s.drawLegend(draw.Crop(upper, mapWidth+margin, 0, 0, 0))
	}
	if timelineHeight > 0 {
		s.drawTimeline(draw.Crop(page, 0, 0, 0, -titleHeight-mapHeight-margin))
	}
	_, err := canvas.WriteTo(w)
	return err
}
