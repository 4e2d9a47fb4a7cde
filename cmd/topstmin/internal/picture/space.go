package picture

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// What a square point of the map holds. A name may lie over a line, but over nothing that is taken.
const (
	free uint8 = iota
	crossed
	taken
)

// space records what is drawn where, to find room for names.
type space struct {
	area    vg.Rectangle
	columns int
	cells   []uint8
}

func newSpace(area vg.Rectangle) *space {
	columns, rows := int(area.Size().X)+1, int(area.Size().Y)+1
	return &space{area, columns, make([]uint8, columns*rows)}
}

// cell returns nil for a point outside the area.
func (s *space) cell(x, y vg.Length) *uint8 {
	if x >= s.area.Min.X && x < s.area.Max.X && y >= s.area.Min.Y && y < s.area.Max.Y {
		return &s.cells[int(y-s.area.Min.Y)*s.columns+int(x-s.area.Min.X)]
	}
	return nil
}

func (s *space) each(box vg.Rectangle, visit func(cell *uint8)) {
	for y := box.Min.Y; y <= box.Max.Y; y++ {
		for x := box.Min.X; x <= box.Max.X; x++ {
			visit(s.cell(x, y))
		}
	}
}

func (s *space) cross(from, to vg.Point) {
	length := distance(from, to)
	for step := vg.Length(0); step < length; step++ {
		p := from.Add(to.Sub(from).Scale(step / length))
		if cell := s.cell(p.X, p.Y); cell != nil {
			*cell = max(*cell, crossed)
		}
	}
}

func (s *space) takeAround(centre vg.Point, reach vg.Length) {
	corner := vg.Point{X: reach, Y: reach}
	s.take(vg.Rectangle{Min: centre.Sub(corner), Max: centre.Add(corner)})
}

func (s *space) take(box vg.Rectangle) {
	s.each(box, func(cell *uint8) {
		if cell != nil {
			*cell = taken
		}
	})
}

// sides are the directions in which a name may lie from its stop, the most readable first.
var sides = []vg.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {X: 1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: 1}, {X: -1, Y: -1}}

// place takes the box of that size beside a marker that lies over the fewest lines.
func (s *space) place(centre vg.Point, reach vg.Length, size vg.Point) (best vg.Rectangle, ok bool) {
	const clearance = 2
	fewest := math.Inf(1)
	for _, side := range sides {
		gap := vg.Point{X: reach + clearance, Y: reach + clearance}
		if side.X != 0 && side.Y != 0 {
			gap.Y = reach / 3
		}
		middle := centre.Add(vg.Point{X: side.X * (gap.X + size.X/2), Y: side.Y * (gap.Y + size.Y/2)})
		box := vg.Rectangle{Min: middle.Sub(size.Scale(0.5)), Max: middle.Add(size.Scale(0.5))}
		crossings := 0.0
		s.each(box, func(cell *uint8) {
			if cell == nil || *cell == taken {
				crossings = math.Inf(1)
			} else if *cell == crossed {
				crossings++
			}
		})
		if crossings < fewest {
			best, fewest, ok = box, crossings, true
		}
	}
	if ok {
		// Names side by side would read as one.
		s.take(vg.Rectangle{Min: best.Min.Sub(vg.Point{X: 3}), Max: best.Max.Add(vg.Point{X: 3})})
	}
	return best, ok
}
