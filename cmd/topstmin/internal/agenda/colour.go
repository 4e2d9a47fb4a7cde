package agenda

import (
	"fmt"
	"image/color"
)

// A Colour is the number, from 0, of a vehicle's look: a hue, and a pattern of dashes once the hues have run out.
type Colour int

// hues begin with Okabe and Ito's, which colour-blind readers can tell apart, without the yellow that fades on white.
// The others differ from them in lightness too.
var hues = [...]color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0x56, 0xb4, 0xe9, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x33, 0x22, 0x88, 0xff}, {0x99, 0x99, 0x33, 0xff},
	{0x88, 0x22, 0x55, 0xff}, {0x11, 0x5c, 0x33, 0xff}, {0x9b, 0x6b, 0xf2, 0xff}, {0x7a, 0x52, 0x2b, 0xff},
}

var dashes = [...][]float64{nil, {6, 3}, {2, 2}, {8, 2, 2, 2}}

// Hue returns the colour itself.
func (c Colour) Hue() color.RGBA { return hues[int(c)%len(hues)] }

// Hex returns the hue as RRGGBB.
func (c Colour) Hex() string {
	hue := c.Hue()
	return fmt.Sprintf("%02x%02x%02x", hue.R, hue.G, hue.B)
}

// Light reports whether black lettering reads better on the hue than white does.
func (c Colour) Light() bool {
	hue := c.Hue()
	return 299*int(hue.R)+587*int(hue.G)+114*int(hue.B) > 100_000
}

// Dashes returns the lengths, in points, of the strokes and gaps of a route's line. A solid line has none.
func (c Colour) Dashes() []float64 { return dashes[int(c)/len(hues)%len(dashes)] }
