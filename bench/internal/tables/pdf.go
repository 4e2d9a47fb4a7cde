package tables

import (
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	pixel "golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// tracedText draws text that is not ASCII as outlines, because the PDF canvas would show each byte as a letter.
type tracedText struct{ vg.CanvasWriterTo }

func (c tracedText) FillString(face font.Face, at vg.Point, text string) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		c.CanvasWriterTo.FillString(face, at, text)
		return
	}
	var path vg.Path
	for k, letter := range text {
		// A letter that the font lacks has the glyph 0, which is a box.
		glyph, _ := face.Face.GlyphIndex(nil, letter)
		segments, _ := face.Face.LoadGlyph(nil, glyph, pixel.I(1024), nil)
		left, unit := at.X+face.Width(text[:k]), face.Font.Size/vg.Length(pixel.I(1024))
		for _, segment := range segments {
			var points [3]vg.Point
			for i, p := range segment.Args {
				points[i] = vg.Point{X: left + unit*vg.Length(p.X), Y: at.Y - unit*vg.Length(p.Y)}
			}
			path = append(path, component(segment.Op, points))
		}
	}
	c.Fill(path)
}

func component(op sfnt.SegmentOp, p [3]vg.Point) vg.PathComp {
	switch op {
	case sfnt.SegmentOpMoveTo:
		return vg.PathComp{Type: vg.MoveComp, Pos: p[0]}
	case sfnt.SegmentOpLineTo:
		return vg.PathComp{Type: vg.LineComp, Pos: p[0]}
	case sfnt.SegmentOpQuadTo:
		return vg.PathComp{Type: vg.CurveComp, Control: p[:1], Pos: p[1]}
	}
	return vg.PathComp{Type: vg.CurveComp, Control: p[:2], Pos: p[2]}
}
