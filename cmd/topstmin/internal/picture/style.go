package picture

import (
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
)

var (
	paper color.Color = color.White
	ink   color.Color = color.Gray{Y: 0x20}
	faint color.Color = color.Gray{Y: 0x70}
	rule  color.Color = color.Gray{Y: 0xb0}
	shade color.Color = color.Gray{Y: 0xec}

	conflictLine = draw.LineStyle{Color: faint, Width: 0.8, Dashes: []vg.Length{1, 2.5}}
	waitingLine  = draw.LineStyle{Color: faint, Width: 1.2, Dashes: []vg.Length{1.2, 2}}
)

func routeLine(r *agenda.Route) draw.LineStyle {
	style := draw.LineStyle{Color: r.Driver.Colour.Hue(), Width: 1.6}
	for _, length := range r.Driver.Colour.Dashes() {
		style.Dashes = append(style.Dashes, vg.Length(length))
	}
	return style
}

// paler returns the colour of what is done.
func paler(c color.RGBA) color.RGBA {
	towardsWhite := func(x uint8) uint8 { return 0xff - (0xff-x)/3 }
	return color.RGBA{towardsWhite(c.R), towardsWhite(c.G), towardsWhite(c.B), 0xff}
}

// numeral writes the number of a visit on the colour of its route.
func numeral(c draw.Canvas, at vg.Point, v *agenda.Visit) {
	style := lettering(7, paper)
	if v.Route.Driver.Colour.Light() || v.Done {
		style.Color = color.Black
	}
	style.XAlign = text.XCenter
	c.FillText(style, at, strconv.Itoa(v.Number))
}

// fillOf returns the colour of a visit.
func fillOf(v *agenda.Visit) color.Color {
	if v.Done {
		return paler(v.Route.Driver.Colour.Hue())
	}
	return v.Route.Driver.Colour.Hue()
}

// middleOfLetters centres text on its capitals, where text.YCenter sets it a little low.
const middleOfLetters text.YAlignment = -0.4

func lettering(size vg.Length, colour color.Color) text.Style {
	return text.Style{
		Color: colour, YAlign: middleOfLetters, Handler: plot.DefaultTextHandler,
		Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
	}
}

// shorten makes a user's text safe to draw, and at most so many characters long.
func shorten(s string, most int) string {
	letters := []rune(plain.Line(s))
	if len(letters) > most {
		letters = append(letters[:most-1], '…')
	}
	return string(letters)
}

// figure writes a travel time in few characters.
func figure(x float64) string {
	if x >= 1 && x < 1e9 {
		return strconv.FormatFloat(x, 'f', 1, 64)
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

// newAxes returns an empty plot with quiet axes.
func newAxes() *plot.Plot {
	p := plot.New()
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Color, axis.Tick.Color, axis.Tick.Length, axis.Padding = rule, rule, 4, 0
		axis.Tick.Marker = plot.TickerFunc(roundTicks)
		for _, style := range []*text.Style{&axis.Label.TextStyle, &axis.Tick.Label} {
			style.Font, style.Color = lettering(9, faint).Font, faint
		}
	}
	return p
}

// roundTicks marks multiples of 1, 2 or 5 times a power of ten. The default ticks would label the latitudes of one
// town all alike.
func roundTicks(low, high float64) []plot.Tick {
	step := agenda.RoundStep(high-low, 9)
	// Labels of a hundred digits would leave no room for the picture.
	const longest = 1e12
	place := int(math.Floor(math.Log10(1.01 * step)))
	format, decimals := byte('f'), max(0, -place)
	if largest := max(-low, high); largest > longest {
		format, decimals = 'g', int(math.Log10(largest))-place+1
	}
	var ticks []plot.Tick
	for k := int64(math.Ceil(low / step)); float64(k)*step <= high; k++ {
		ticks = append(ticks, plot.Tick{Value: float64(k) * step, Label: strconv.FormatFloat(float64(k)*step, format, decimals, 64)})
	}
	return ticks
}

// plotterFunc draws in the data area of a plot.
type plotterFunc func(draw.Canvas, *plot.Plot)

func (f plotterFunc) Plot(c draw.Canvas, p *plot.Plot) { f(c, p) }

func fillRectangle(c draw.Canvas, colour color.Color, r vg.Rectangle) {
	c.SetColor(colour)
	c.Fill(r.Path())
}

// A marker is the symbol of a stop: a regular polygon with a corner at the top, or a disc if it has no corners.
type marker struct {
	corners      int
	turn         float64 // clockwise, in radians
	radius       vg.Length
	fill, border color.Color
	ringed       bool
}

// homeMarker is a triangle for a start and a square for any other end, in the colour of the one route that uses it.
func homeMarker(home agenda.Role, route *agenda.Route) marker {
	m := marker{corners: 3, radius: 9, fill: ink, border: paper}
	if home == agenda.IsEnd {
		m.corners, m.turn, m.radius = 4, math.Pi/4, 8
	}
	if route != nil {
		m.fill, m.border = routeLine(route).Color, ink
	}
	return m
}

// customerMarker is a diamond if mandatory, hollow if on no route, and ringed if in conflict.
func customerMarker(radius vg.Length, route *agenda.Route, mandatory, conflicting bool) marker {
	m := marker{radius: radius, fill: paper, border: faint, ringed: conflicting}
	if route != nil {
		m.fill = routeLine(route).Color
		m.border = m.fill
	}
	if mandatory {
		m.corners, m.radius, m.border = 4, 1.7*radius, ink
	}
	return m
}

// reach is the radius of all that the marker draws.
func (m marker) reach() vg.Length {
	if m.ringed {
		return m.radius + 2.2
	}
	return m.radius
}

func (m marker) draw(c draw.Canvas, at vg.Point) {
	if m.ringed {
		c.SetLineStyle(draw.LineStyle{Color: faint, Width: 0.6})
		c.Stroke(circle(at, m.reach()))
	}
	outline := circle(at, m.radius)
	if m.corners > 0 {
		outline = nil
		for k := range m.corners {
			sin, cos := math.Sincos(m.turn + 2*math.Pi*float64(k)/float64(m.corners))
			outline.Line(at.Add(vg.Point{X: vg.Length(sin), Y: vg.Length(cos)}.Scale(m.radius)))
		}
		outline[0].Type = vg.MoveComp
		outline.Close()
	}
	c.SetColor(m.fill)
	c.Fill(outline)
	c.SetLineStyle(draw.LineStyle{Color: m.border, Width: 0.9})
	c.Stroke(outline)
}

func circle(centre vg.Point, radius vg.Length) vg.Path {
	var path vg.Path
	path.Move(centre.Add(vg.Point{X: radius}))
	path.Arc(centre, radius, 0, 2*math.Pi)
	path.Close()
	return path
}
