package tables

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/topstmin/topstmin/bench/internal/record"
)

// palette holds Okabe and Ito's colours, which the colour-blind can tell apart.
var palette = [...]color.RGBA{
	{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
	{230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255},
}

// Plot draws the number of instances that each label proved within a time.
func (d *Data) Plot(w io.Writer, format string) error {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = "Seconds", "Instances proven"
	p.X.Scale, p.X.Tick.Marker, p.Y.Tick.Marker = plot.LogScale{}, plot.TickerFunc(decades), plot.TickerFunc(counts)
	p.Legend.Top, p.Legend.Left = true, true
	p.Legend.Padding, p.Legend.XOffs, p.Legend.YOffs = vg.Points(3), vg.Points(6), vg.Points(-4)
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)

	first, last, most := 1.0, 10*shortest, 1
	for _, r := range d.log.Runs {
		first, last = min(first, max(r.Charged(), shortest)), max(last, r.Charged())
		most = max(most, len(d.runs[r.Label]))
	}
	first = math.Pow(10, math.Floor(math.Log10(first)))
	last = max(last, 10*first)
	for i, label := range d.labels {
		line, err := plotter.NewLine(d.runs[label].steps(first, last))
		if err != nil {
			return err
		}
		line.StepStyle, line.Width = plotter.PostStep, vg.Points(1.8)
		line.Color, line.Dashes = palette[i%len(palette)], plotutil.Dashes(i/len(palette))
		p.Add(line)
		p.Legend.Add(fmt.Sprintf("%s (%d of %d)", record.Printable(label), len(d.runs[label].proven()), len(d.runs[label])), line)
	}
	// The room on top is the legend's.
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = first, last, 0, float64(most)*(1.03+0.06*float64(len(d.labels)))
	picture, err := draw.NewFormattedCanvas(20*vg.Centimeter, 13*vg.Centimeter, format)
	if err != nil {
		return err
	}
	if format == "pdf" {
		picture = tracedText{picture}
	}
	p.Draw(draw.New(picture))
	_, err = picture.WriteTo(w)
	return err
}

// steps returns the corners of a label's curve, which ends at its time limit.
func (list runs) steps(first, last float64) plotter.XYs {
	var times []float64
	for _, r := range list.proven() {
		times = append(times, max(r.Charged(), first))
	}
	slices.Sort(times)
	points := plotter.XYs{{X: first}}
	for i, t := range times {
		points = append(points, plotter.XY{X: t, Y: float64(i + 1)})
	}
	if limit := list[0].TimeLimit; limit > 0 {
		last = max(first, min(last, limit))
	}
	return append(points, plotter.XY{X: last, Y: float64(len(times))})
}

func decades(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		ticks = append(ticks, plot.Tick{Value: math.Pow10(power), Label: strconv.FormatFloat(math.Pow10(power), 'f', -1, 64)})
		for k := 2.0; k < 10 && k*math.Pow10(power) <= high; k++ {
			ticks = append(ticks, plot.Tick{Value: k * math.Pow10(power)})
		}
	}
	return ticks
}

// counts marks whole numbers only.
func counts(_, high float64) []plot.Tick {
	step := 1
	for i := 0; high > 10*float64(step); i++ {
		step = step * [...]int{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10, ...
	}
	var ticks []plot.Tick
	for v := 0; float64(v) <= high; v += step {
		ticks = append(ticks, plot.Tick{Value: float64(v), Label: strconv.Itoa(v)})
	}
	return ticks
}
