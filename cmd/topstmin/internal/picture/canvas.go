package picture

import (
	"bytes"
	"io"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// dotsPerInch makes the smallest lettering legible in a PNG.
const dotsPerInch = 132

var canvases = map[string]func(width, height vg.Length) vg.CanvasWriterTo{
	".svg": func(width, height vg.Length) vg.CanvasWriterTo { return svgCanvas{vgsvg.New(width, height)} },
	".pdf": func(width, height vg.Length) vg.CanvasWriterTo { return pdfCanvas{vgpdf.New(width, height)} },
	".png": func(width, height vg.Length) vg.CanvasWriterTo {
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
	},
}

// svgCanvas names stand-ins of the same widths for viewers that lack the font.
type svgCanvas struct{ *vgsvg.Canvas }

func (c svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var document bytes.Buffer
	if _, err := c.Canvas.WriteTo(&document); err != nil {
		return 0, err
	}
	const family = `style="font-family:Liberation Sans` // no user's text holds this, as quotes are escaped there
	n, err := w.Write(bytes.ReplaceAll(document.Bytes(), []byte(family), []byte(family+",Arial,Helvetica,sans-serif")))
	return int64(n), err
}

// pdfCanvas mends text outside ASCII. The canvas that it wraps embeds fonts as Windows-1252, and passes bytes through.
type pdfCanvas struct{ *vgpdf.Canvas }

func (c pdfCanvas) FillString(face font.Face, at vg.Point, s string) {
	if encoded, err := charmap.Windows1252.NewEncoder().String(s); err == nil {
		c.Canvas.FillString(face, at, encoded)
		return
	}
	for _, letter := range s {
		c.Fill(outline(face, at, letter))
		at.X += face.Width(string(letter))
	}
}

// outline returns the shape of a letter, which is a box if the font lacks it.
func outline(face font.Face, at vg.Point, letter rune) vg.Path {
	const em = 1000
	glyph, err := face.Face.GlyphIndex(nil, letter)
	if err != nil {
		return nil
	}
	segments, err := face.Face.LoadGlyph(nil, glyph, fixed.I(em), nil)
	if err != nil {
		return nil
	}
	point := func(p fixed.Point26_6) vg.Point {
		return at.Add(vg.Point{X: vg.Length(p.X), Y: -vg.Length(p.Y)}.Scale(face.Font.Size / vg.Length(fixed.I(em))))
	}
	var path vg.Path
	for _, segment := range segments {
		switch p := segment.Args; segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(point(p[0]))
		case sfnt.SegmentOpLineTo:
			path.Line(point(p[0]))
		case sfnt.SegmentOpQuadTo:
			path.QuadTo(point(p[0]), point(p[1]))
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(point(p[0]), point(p[1]), point(p[2]))
		}
	}
	return path
}
