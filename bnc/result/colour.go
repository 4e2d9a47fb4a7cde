package result

// keepColours gives each vehicle of a fleet the colour that it has in an earlier result, wherever it now stands in the
// fleet. A vehicle that had no route keeps its own colour if that is free, and else takes the next that is.
func (f *File) keepColours(old *File) {
	had, taken := map[string]int{}, map[int]bool{}
	for _, route := range old.Routes {
		if route.Colour > 0 && !taken[route.Colour] {
			had[route.Vehicle.String()], taken[route.Colour] = route.Colour, true
		}
	}
	for r := range f.Routes {
		route := &f.Routes[r]
		if colour, known := had[route.Vehicle.String()]; known {
			route.Colour = colour
			continue
		}
		for taken[route.Colour] {
			route.Colour++
		}
		taken[route.Colour] = route.Colour > 0
	}
}
